using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Pooled;

internal sealed class PooledForecaster(PooledBlend blend) : IForecaster
{
    /// <summary>The fewest weeks of a location's own history that it is forecast from.</summary>
    public const int FewestWeeks = 4;

    public int DailyHorizon => 0;

    public IEnumerable<Outcome> Forecast(ForecastTask task) =>
        task.Locations.AsParallel().AsOrdered().Select(location => Forecast(task, location));

    private Outcome Forecast(ForecastTask task, string location)
    {
        var (snapshot, calendar, design) = (task.Snapshot, task.Calendar, blend.Design);
        var signal = SignalNames.CountOf(task.Target);
        var target = snapshot.Clean(task.Target, Step.Week)[location].Series;
        var week = target.Newest!.Value;
        if (
            Panel.Of(snapshot, signal, design.Corrected).Tracks.GetValueOrDefault(location) is not { } track
            || double.IsNaN(track.Z[week])
            || track.Z.Known.Count() < FewestWeeks
        )
        {
            return new Refusal(
                location,
                $"The pooled model needs at least {FewestWeeks} weeks of {signal}, the newest among them."
            );
        }

        var companion = design.UsesCompanion ? Panel.CompanionOf(signal) : null;
        var start = StartOf(design.Corrected);
        int[] steps = [.. Enumerable.Range(1, calendar.StepsToLast(week))];
        List<Quantiles> path =
        [
            .. blend
                .Changes([start.Row], steps)[0]
                .Select(changes => new Quantiles(changes.Select(change => track.FromZ(start.Z + change)))),
        ];
        var forecast = signal == task.Target ? path : Quantiles.RunningTotal(target[week], path);
        var horizons = calendar.AtHorizons(forecast, week);
        var lacksCompanion =
            companion is not null
            && start.Row[PooledFeatures.Companion.Start] == 0
            && Panel.Of(snapshot, companion).Tracks.ContainsKey(location);
        return new Prediction(
            location,
            horizons,
            task.Explain
                ? new PooledExplainer(blend, task, location, track, week).Explain(start, StartOf(false), horizons[^1])
                : null
        )
        {
            Warnings = lacksCompanion
                ? [$"{companion} has no value for the week to {week.Iso()}, so it was not used."]
                : [],
        };

        Start StartOf(bool corrected)
        {
            var (panel, row) = (Panel.Of(snapshot, signal, corrected), new float[PooledFeatures.Count]);
            PooledFeatures.Write(
                panel,
                companion is null ? null : Panel.Of(snapshot, companion, corrected),
                location,
                week,
                row
            );
            return new(row, panel.Tracks[location].Z[week]);
        }
    }
}

/// <summary>Where a forecast starts: its inputs, and the newest week on the pooled scale.</summary>
internal sealed record Start(float[] Row, double Z);
