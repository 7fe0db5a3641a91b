using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Models;
using Bellwether.Models.Prior;

namespace Bellwether.Training.Ensemble;

/// <summary>What each model forecast for one location and week, and the value that is known now.</summary>
internal sealed record Hindcast(
    IReadOnlyList<Quantiles> Forecasts,
    double Truth,
    DateOnly Origin = default,
    string Location = ""
);

/// <summary>
/// The members' recent forecasts, made again from the snapshots of their days. They come from the training snapshot and
/// not from stored runs, so a version depends on nothing else, and a new store has a record at once.
/// </summary>
internal static class Hindcasts
{
    /// <summary>
    /// The same day in each of the last weeks or months, where the target had data to forecast from. Oldest first. One
    /// spreadsheet has no past releases, so its history is replayed as it now stands.
    /// </summary>
    public static List<Snapshot> Origins(Snapshot snapshot, string target, Step step, int periods)
    {
        var spacing = step == Step.Month ? Step.Month : Step.Week;
        var dates = Enumerable.Range(-periods, periods).Select(ahead => spacing.Add(snapshot.AsOf, ahead)).ToList();
        var released = dates.Select(snapshot.Earlier).Where(CanStart).ToList();
        return 2 * released.Count >= periods ? released : [.. dates.Select(snapshot.BackdatedTo).Where(CanStart)];

        bool CanStart(Snapshot then) =>
            then.Published(target, step)
                .Values.Any(series =>
                    series.Newest >= ForecastCalendar.Of(step, then.AsOf, then.Dataset.WeekEnd).OldestUsable
                    && series.Count >= PriorForecaster.FewestValues
                );
    }

    /// <summary>
    /// The tasks that every model forecast and whose truth is known. As in the hubs, a total is not scored beside its
    /// parts.
    /// </summary>
    /// <param name="models">Trained no later than the first origin.</param>
    public static List<Hindcast> Of(
        Snapshot snapshot,
        string target,
        Step step,
        IReadOnlyList<Snapshot> origins,
        IReadOnlyList<LoadedModel> models
    )
    {
        var truth = snapshot.Comparable(target, step, corrected: step != Step.Day);
        var totals = snapshot.Places.TotalsAmong(truth.Keys);
        return
        [
            .. from then in origins
            from model in models
            from forecast in model.Run(then, explain: false).Forecasts
            where !totals.Contains(forecast.Location)
            from horizon in forecast.Horizons
            group horizon.Quantiles by (then.AsOf, forecast.Location, horizon.TargetEndDate) into task
            let value = truth.GetValueOrDefault(task.Key.Location)?[task.Key.TargetEndDate]
            where task.Count() == models.Count && value >= 0
            select new Hindcast([.. task], value.Value, task.Key.AsOf, task.Key.Location),
        ];
    }
}
