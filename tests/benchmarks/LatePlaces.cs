using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Prior;

namespace Bellwether.Benchmarks;

/// <summary>
/// Holds back a fifth of the locations by some weeks, and scores <c>prior</c> on them beside the baseline.
/// </summary>
internal static class LatePlaces
{
    public static void Run(Snapshot truth, string target)
    {
        var all = truth.Published(target, Step.Week);
        var newest = all.Values.Max(series => series.Newest)!.Value;
        foreach (var weeks in new[] { 4, 6, 8 })
        {
            var tasks = Enumerable
                .Range(2, 20)
                .SelectMany(round => TasksOf(truth, target, newest.AddDays(-14 * round), weeks, round))
                .ToList();
            var ratio = tasks.Sum(task => task.Prior.LogWis) / tasks.Sum(task => task.Baseline.LogWis);
            var held = tasks.Average(task => task.Prior.In95 ? 1 : 0);
            Console.WriteLine(
                $"{target}, {weeks} weeks late: {Text.Readable(ratio)} of the baseline, 95% held {Text.Percent(held)}"
            );
        }
    }

    private static IEnumerable<(Score Prior, Score Baseline)> TasksOf(
        Snapshot truth,
        string target,
        DateOnly last,
        int weeks,
        int round
    )
    {
        var all = truth.Published(target, Step.Week);
        var lateEnd = last.AddDays(-7 * weeks);
        List<string> late =
        [
            .. all.Keys.Where((location, index) => (index + round) % 5 == 0 && all[location][lateEnd] >= 0),
        ];
        var known = all.ToDictionary(
            pair => pair.Key,
            pair => pair.Value.Until(late.Contains(pair.Key) ? lateEnd : last)
        );
        var described = truth.Described with { Signals = [truth.Catalog[target]] };
        var snapshot = History
            .Of(described, [new SeriesRelease(Sources.Table, new(last), target, Step.Week, known)])
            .AsOf(last);
        var task = new ForecastTask(
            snapshot,
            target,
            ForecastCalendar.Of(Step.Week, last, truth.Dataset.WeekEnd),
            late,
            [],
            Explain: false
        );
        return from pair in OutcomesOf(PriorModel.Id).Zip(OutcomesOf(BaselineModel.Id))
            where pair is { First: Prediction, Second: Prediction }
            from horizon in task.Calendar.Horizons
            let value = all[pair.First.Location][task.Calendar.DateOf(horizon)]
            where value >= 0
            select (
                Score.Of(((Prediction)pair.First).Horizons[horizon], value),
                Score.Of(((Prediction)pair.Second).Horizons[horizon], value)
            );

        IEnumerable<Outcome> OutcomesOf(string model) =>
            LoadedModel.Untrained(truth.Dataset.Name, model, target, Step.Week).Forecaster.Forecast(task);
    }
}
