using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outbreaks;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Panels;
using Bellwether.Models.Prior;

namespace Bellwether.Models.Outlooks;

/// <summary>Says how any model's quantiles are joined into paths.</summary>
/// <param name="own">How the model's own past errors went together, if it knows.</param>
internal sealed class PathMaker(Snapshot snapshot, string target, ForecastCalendar calendar, Dependence? own)
{
    private const int ReplayedOrigins = 12;
    private const int ReplayedLocations = 30;

    // A total follows what its parts share, and a running total mostly what it has reached already.
    private const double NearlyAll = 0.95;

    private static readonly SnapshotCache<(string Signal, Step), Dependence> ReplayedDependence = new();

    private readonly Signal _signal = snapshot.Catalog[target];
    private readonly Surprises _surprises = Surprises.Of(snapshot, target, calendar.Step);
    private readonly Pasts _pasts = new(snapshot, target, calendar.Step);
    private readonly HashSet<string> _totals = snapshot.Places.TotalsAmong(snapshot.Clean(target, calendar.Step).Keys);

    /// <param name="whole">The model's own forecast of the place that this is a part of, if there is one.</param>
    public PathRecipe RecipeFor(LocationForecast forecast, LocationForecast? whole)
    {
        var location = forecast.Location;
        var ceiling = snapshot.CeilingOf(_signal, location, snapshot.Reviewed(target, calendar.Step)[location]);
        var recipe = RecipeFor(forecast, _pasts.PastOf(_pasts.ReadFor(location), location), ceiling);

        // A part shares at least as much of its error as its whole has, or their sum would be surer than the model is.
        var least =
            whole is null || _surprises.HasJumped(whole.Location)
                ? 0
                : (LastingVariance(whole, RecipeFor(whole, null)) / LastingVariance(forecast, recipe)).Or(0);
        var shared = Math.Max(recipe.Dependence.Shared, Math.Round(Math.Min(NearlyAll, least), 3));
        return recipe with
        {
            Dependence = recipe.Dependence with { Shared = shared },
            Ceiling = ceiling < double.MaxValue ? ceiling : null,
        };
    }

    private static double LastingVariance(LocationForecast forecast, PathRecipe recipe) =>
        (1 - recipe.Dependence.Passing)
        * forecast.Horizons.Average(each => Math.Pow(each.Quantiles.LogDeviation(offset: 1), 2));

    private PathRecipe RecipeFor(LocationForecast forecast, Series past, double ceiling)
    {
        var rises = _signal.Measure == Measure.Total;
        var dependence = rises ? new([NearlyAll], Dependence.Usual(calendar.Step).Shared) : own ?? Replayed();
        dependence = _totals.Contains(forecast.Location) ? dependence with { Shared = NearlyAll } : dependence;
        if (calendar.Step == Step.Day)
        {
            return new(null, rises ? dependence : WithOwnNoise(dependence, forecast, past), rises);
        }

        // The error of horizon −1 is a part of that of horizon 0, so they correlate by the ratio of their spreads.
        var (settling, next) = (Settling(forecast, past), forecast.Horizons[0].Quantiles);
        var persistence = Math.Round(Math.Min(0.8, (SpreadOf(settling) / SpreadOf(next)).Or(0)), 3);
        var rounded = settling.Map(value => _signal.Rounded(Math.Min(value, ceiling)));
        return new(
            new(-1, calendar.DateOf(-1), rounded),
            dependence with
            {
                Persistence = [persistence, .. dependence.Persistence],
            },
            rises
        );

        static double SpreadOf(Quantiles quantiles) =>
            (Math.Sqrt(quantiles.Interval(80).Upper) - Math.Sqrt(quantiles.Interval(80).Lower))
            / Math.Sqrt(quantiles.Median + 1e-9);
    }

    // No more of a day's error passes than the series' own noise explains. In a large count that is little.
    private Dependence WithOwnNoise(Dependence dependence, LocationForecast forecast, Series past)
    {
        if (_signal.Measure != Measure.Count)
        {
            return dependence;
        }

        var lastSettled = past.Count - 1 - snapshot.OpenPeriodsOf(target, Step.Day, forecast.Location).Count;
        var dispersion = Dispersion.Of(past.Values.ToArray(), lastSettled, Step.Day);
        var days = forecast.Horizons.Take(14).ToList();
        var noise =
            days.Sum(day => dispersion / (day.Median + 1))
            / days.Sum(day => Math.Pow(day.Quantiles.LogDeviation(offset: 1), 2));
        return dependence with { Passing = Math.Round(Math.Min(dependence.Passing, noise.Or(1)), 3) };
    }

    // If it has been reported, only late reports can move it. If not, it lies on the way to horizon 0.
    private Quantiles Settling(LocationForecast forecast, Series past)
    {
        var (newest, date) = (forecast.NewestDatum, calendar.DateOf(-1));
        if (newest >= date)
        {
            var open = _pasts
                .OpenIn(_pasts.ReadFor(forecast.Location), forecast.Location)
                .Find(period => period.Date == date);
            return Quantiles.Of(open?.Draws ?? [past[date].Or(past[newest])]);
        }

        var way = calendar.StepsTo(-1, newest) / (double)calendar.StepsTo(0, newest);
        var next = forecast.Horizons[0].Quantiles;
        var median = double.Lerp(Math.Sqrt(Math.Max(0, past[newest])), Math.Sqrt(next.Median), way);
        return next.Map(value =>
            Math.Pow(Math.Max(0, median + Math.Sqrt(way) * (Math.Sqrt(value) - Math.Sqrt(next.Median))), 2)
        );
    }

    // A model that keeps no record of its errors takes the dependence of those that prior would have made here.
    private Dependence Replayed() => ReplayedDependence.Get(snapshot, (target, calendar.Step), () =>
        {
            var panel = Panel.Of(_surprises.Without, target, calendar.Step);
            var network = PriorModel.ForecasterFor(calendar.Step);
            var periods = calendar.Step == Step.Day ? 14 : 4;
            var past =
                from location in panel.SpreadOfParts(ReplayedLocations)
                let series = panel.LogsOf(location)
                from back in Enumerable.Range(1, ReplayedOrigins)
                let index = panel.Length - 1 - back * panel.Layout.Unit
                where series?.Has(index) == true && index >= series.First + PriorForecaster.FewestValues - 1
                let path = network.PathAt(panel, location, index, periods, isLate: false)
                let scores = path.Select(
                    (quantiles, step) =>
                        series.Has(index + step + 1) ? quantiles.ScoreOf(series.Values[index + step + 1]) : double.NaN
                )
                select new PastScores(calendar.Step.Add(panel.Start, index), location, [.. scores]);
            return Dependence.Of([.. past], calendar.Step);
        });
}
