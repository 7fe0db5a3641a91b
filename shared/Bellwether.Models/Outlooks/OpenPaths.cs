using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Reporting;
using MathNet.Numerics.Distributions;

namespace Bellwether.Models.Outlooks;

/// <summary>
/// Deals a nowcast's draws to a forecast's paths, so that a path which starts high tends to go on high.
/// </summary>
internal static class OpenPaths
{
    private const double MostCorrelation = 0.8;

    /// <summary>For each open period, its value in each path.</summary>
    public static Dictionary<DateOnly, double[]> Of(
        IReadOnlyList<OpenPeriod> open,
        IReadOnlyList<PathValues> paths,
        Step step,
        string location
    )
    {
        if (open.Count == 0)
        {
            return [];
        }

        // The nowcast's error is a part of the forecast's, so they correlate by the ratio of their spreads. By week and
        // month the paths' first period is itself the nowcast's last.
        var length = step == Step.Day ? 7 : 1;
        var starts = SumsOf([.. open.TakeLast(length).Select(period => period.Draws)]);
        var sequels = SumsOf([.. paths.Take(length).Select(period => period.Values)]);
        var correlation =
            paths[0].TargetEndDate == open[^1].Date
                ? 1
                : Math.Min(MostCorrelation, (SpreadOf(starts) / SpreadOf(sequels)).Or(0));

        var random = Randomness.For(0, $"starts of {location}");
        var scores = new double[sequels.Length];
        foreach (var (rank, path) in LowestFirst(sequels).Index())
        {
            var own = Normal.InvCDF(0, 1, (rank + 0.5) / scores.Length);
            scores[path] = correlation * own + Math.Sqrt(1 - correlation * correlation) * random.NextNormal();
        }

        var draws = LowestFirst(scores)
            .Zip(LowestFirst(starts))
            .OrderBy(pair => pair.First)
            .Select(pair => pair.Second)
            .ToArray();
        return open.ToDictionary(period => period.Date, period => Array.ConvertAll(draws, draw => period.Draws[draw]));
    }

    private static double[] SumsOf(List<double[]> periods) =>
        [.. Enumerable.Range(0, periods[0].Length).Select(path => periods.Sum(values => values[path]))];

    private static IEnumerable<int> LowestFirst(double[] values) =>
        Enumerable.Range(0, values.Length).OrderBy(index => values[index]);

    private static double SpreadOf(double[] values) =>
        (Sample.Quantile(values, 0.9) - Sample.Quantile(values, 0.1)) / Sample.Median(values);
}
