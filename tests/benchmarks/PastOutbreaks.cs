using System.IO.Compression;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Models.Prior;

namespace Bellwether.Benchmarks;

/// <summary>
/// Scores <c>prior</c> beside the baseline on IDOBE's real outbreaks, each forecast alone from its first 4, 8, 12 and
/// 16 weeks. It shows what the simulator lacks.
/// </summary>
internal static class PastOutbreaks
{
    private const int OneIn = 8;

    public static void Run(string path)
    {
        using var text = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        var outbreaks = text.ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(cells => cells[0])
            .Where((_, index) => index % OneIn == 0);
        var tasks = outbreaks.AsParallel().AsOrdered().SelectMany(outbreak => TasksOf([.. outbreak])).ToList();
        foreach (var part in tasks.GroupBy(task => task.Disease).Concat(tasks.GroupBy(_ => "all")))
        {
            var ratio = part.Sum(task => task.Prior.LogWis) / part.Sum(task => task.Baseline.LogWis);
            Console.WriteLine(
                $"{part.Key}: {part.Count()} tasks, {Text.Readable(ratio)} of the baseline, 95% held "
                    + $"{Text.Percent(part.Average(task => task.Prior.In95 ? 1 : 0))}"
            );
        }
    }

    private static IEnumerable<(string Disease, Score Prior, Score Baseline)> TasksOf(List<string[]> rows)
    {
        var series = new Series(
            new(2000, 1, 1),
            Step.Week,
            [.. rows.Select(cells => double.TryParse(cells[^1], provider: null, out var value) ? value : double.NaN)]
        );
        var signal = new Signal(
            "outbreak",
            rows[0][2].StartsWith("percent", StringComparison.Ordinal) ? Measure.Rate : Measure.Count
        );
        var release = new SeriesRelease(
            Sources.Table,
            new(BackdateDays: 1),
            signal.Name,
            Step.Week,
            new Dictionary<string, Series> { ["all"] = series }
        );
        var history = History.Of(new(new("outbreak"), Profile.None, [signal]), [release]);
        return from weeks in Enumerable.Range(1, 4)
            let snapshot = history.AsOf(series.DateAt(4 * weeks - 1).AddDays(1))
            from pair in HorizonsOf(PriorModel.Id, snapshot).Zip(HorizonsOf(BaselineModel.Id, snapshot))
            let truth = series[pair.First.TargetEndDate]
            where truth >= 0
            select (rows[0][1], Score.Of(pair.First.Quantiles, truth), Score.Of(pair.Second.Quantiles, truth));
    }

    private static IEnumerable<HorizonForecast> HorizonsOf(string model, Snapshot snapshot) =>
        LoadedModel
            .Untrained("outbreak", model, "outbreak", Step.Week)
            .Run(snapshot, explain: false)
            .Forecasts.SelectMany(forecast => forecast.Horizons);
}
