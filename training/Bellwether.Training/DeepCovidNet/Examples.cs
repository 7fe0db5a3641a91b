using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.DeepCovidNet;

/// <summary>A county, the newest date of its inputs, and what followed.</summary>
/// <param name="Outcome">Its rise in the week to eight days later, or by week the number of its level.</param>
/// <param name="Last">The same on the newest date.</param>
internal sealed record Example(string Location, DateOnly Newest, double Outcome, double Last, int WeeksAhead = 0)
{
    public DateOnly Date => Newest.AddDays(WeeksAhead > 0 ? 7 * WeeksAhead : DeepCovidNetDesign.Lead);
}

/// <summary>
/// The labelled rows, split by the date of their labels, so that no county's neighbour gives its label away. Every
/// label is in the snapshot, so none postdates a forecast made from it.
/// </summary>
internal sealed record Examples(Example[] Training, Example[] Validation, Example[] Test)
{
    private const int MostWeeklyRows = 60_000;

    /// <summary>
    /// A falling total is no label. As in the paper, the test days leave out counties with no case yet.
    /// </summary>
    public static Examples OfRises(TrainingTask task, DeepCovidNetSettings settings)
    {
        if (task.Target != SignalCatalog.CaseRise)
        {
            throw BellwetherException.BadData(
                $"By day, DeepCOVIDNet forecasts only {SignalCatalog.CaseRise}, the class of a week's new cases."
            );
        }

        var rises = task.Snapshot.Reviewed(task.Target, Step.Day);
        var catalog = task.Snapshot.Catalog;
        var totals = task.Snapshot.Reviewed(catalog.TotalOf(catalog.Find(Role.Cases)?.Name ?? task.Target), Step.Day);
        var rows =
            from pair in rises
            from point in pair.Value.Known
            let newest = point.Date.AddDays(-DeepCovidNetDesign.Lead)
            where point.Value >= 0 && !double.IsNaN(pair.Value[newest])
            select new Example(pair.Key, newest, point.Value, pair.Value[newest]);
        var all = Split(rows, task, settings, "location-days of cases");
        return all with { Test = [.. all.Test.Where(row => totals.GetValueOrDefault(row.Location)?[row.Date] > 0)] };
    }

    /// <summary>The counties of one reporting area are one observation, so only one of them gives rows.</summary>
    public static Examples OfLevels(TrainingTask task, DeepCovidNetSettings settings, Random random)
    {
        var snapshot = task.Snapshot;
        var series = snapshot.Reviewed(task.Target, Step.Week);
        var rows =
            from location in snapshot.Places.OnePerArea(series.Keys)
            let levels = series[location]
                .Map((week, _) => (int?)Thresholds.LevelIn(snapshot, task.Target, location, week) ?? double.NaN)
            from now in levels.Known
            from ahead in Enumerable.Range(1, ForecastCalendar.StepsNeeded(task.Horizon))
            where levels.After(now.Date, ahead) >= 0
            select new Example(location, now.Date, levels.After(now.Date, ahead), now.Value, ahead);
        var all = Split(rows, task, settings, "location-weeks with a level, for which ingest a table of thresholds,");
        var kept = Math.Min(1, (double)MostWeeklyRows / all.Training.Length);
        return new(Thinned(all.Training), Thinned(all.Validation), all.Test);

        Example[] Thinned(Example[] part) => [.. part.Where((_, index) => index == 0 || random.NextDouble() < kept)];
    }

    private static Examples Split(
        IEnumerable<Example> rows,
        TrainingTask task,
        DeepCovidNetSettings settings,
        string unit
    )
    {
        var newest = task.Snapshot.Reviewed(task.Target, task.Step).Values.Max(series => series.Newest);
        var last = (newest ?? task.Snapshot.AsOf).AddDays(-settings.TestDays);
        var parts = rows.Where(row => last.DaysSince(row.Date) < settings.History)
            .ToLookup(row => (IsTest: row.Date > last, IsRecent: last.DaysSince(row.Date) < settings.ValidationDays));
        Examples examples = new([.. parts[(false, false)]], [.. parts[(false, true)]], [.. parts[(true, true)]]);
        return examples is { Training.Length: >= 100, Validation.Length: > 0 }
            ? examples
            : throw BellwetherException.BadData(
                $"DeepCOVIDNet needs at least 100 {unit} to learn from, "
                    + $"and {settings.ValidationDays} later days to validate on."
            );
    }
}
