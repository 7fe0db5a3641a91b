using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Planning;

/// <summary>
/// Stands in for the short forecast of a location that has paused its reports, as many do between seasons: its usual
/// year, as widely as it has strayed from that.
/// </summary>
internal static class PausedLocation
{
    // A new year strays further than those that the usual one was made from.
    private const double Widening = 1.15;

    /// <summary>
    /// Null if it has been silent for over a year, or its earlier years do not show this time of year.
    /// </summary>
    public static Reconciled? StandIn(Snapshot snapshot, RunHeader run, Withheld place, int lastHorizon)
    {
        if (place is not { NewestDatum: { } newest, ByEditor: null } || newest < run.AsOf.AddYears(-1))
        {
            return null;
        }

        var (signal, past) = (
            snapshot.Catalog[run.Target],
            snapshot.Clean(run.Target, run.Step)[place.Location].Series
        );
        var year = new UsualYear(snapshot.WithoutBreaks(signal.Name, place.Location, past), signal.IsAdditive);
        var spread =
            Widening * Math.Sqrt(Sample.Mean([.. year.Departures().Known.Select(point => point.Value * point.Value)]));
        var periods = Enumerable
            .Range(0, lastHorizon + 1)
            .Select(horizon => (Horizon: horizon, Date: run.Step.Add(run.ReferenceDate, horizon)))
            .ToList();
        if (!periods.TrueForAll(period => double.IsFinite(spread + year.On(period.Date))))
        {
            return null;
        }

        var horizons = periods.ConvertAll(period => new HorizonForecast(
            period.Horizon,
            period.Date,
            new(
                Quantiles.NormalScores.Select(score =>
                    signal.Rounded(
                        Math.Min(
                            signal.CeilingGiven(past),
                            Math.Exp(year.On(period.Date) + spread * score) - year.Offset
                        )
                    )
                )
            )
        ));
        var forecast = new LocationForecast(
            place.Location,
            snapshot.PlaceOf(place.Location).Name,
            newest,
            past[newest],
            run.AsOf.DaysSince(newest),
            Stale: true,
            horizons,
            []
        );
        return new(forecast, new(null, Dependence.Usual(run.Step), Rises: false));
    }
}
