using Bellwether.Core.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bellwether.Core.Outlooks;

/// <summary>
/// The Moving Epidemic Method (Vega and others, 2013 and 2015), with the defaults of R's package mem.
/// </summary>
internal static class MovingEpidemic
{
    public const int MostSeasons = 10;

    /// <summary>
    /// Agencies give it weeks 40 to 20. The quiet summer would raise the epidemic threshold by a fifth.
    /// </summary>
    public const int WeeksInSeason = 33;

    // The epidemic ends where one more week would add less than this percentage of the season.
    private const double LeastGain = 2.8;
    private const double ValuesPooled = 30;

    private static readonly double[] Kernel =
    [
        .. Enumerable.Range(0, 10).Select(distance => Math.Exp(-distance * distance / 2.0)),
    ];

    /// <summary>The epidemic threshold, and those of medium, high and very high intensity.</summary>
    /// <param name="seasons">Each one's weekly values. None sums to zero.</param>
    /// <param name="least">What is added before taking logarithms, if there are zeros: one case.</param>
    public static double[] Thresholds(IReadOnlyList<double[]> seasons, double least = 1)
    {
        var each = Math.Max(1, (int)Math.Round(ValuesPooled / seasons.Count));
        var epidemics = seasons.Select(season => (Values: season, Weeks: EpidemicIn(season))).ToList();
        var before = epidemics
            .SelectMany(season => season.Values[..season.Weeks.Start].OrderDescending().Take(each))
            .ToList();
        var within = epidemics.SelectMany(season => season.Values[season.Weeks].OrderDescending().Take(each)).ToList();
        var offset = within.Contains(0) ? least : 0;
        var logs = within.ConvertAll(value => Math.Log(value + offset));
        double[] scores = [ScoreAt(0.4), ScoreAt(0.9), ScoreAt(0.975)];
        return [Bound(before, ScoreAt(0.95)), .. scores.Select(score => Math.Exp(Bound(logs, score)) - offset)];

        static double ScoreAt(double level) => Normal.InvCDF(0, 1, level);

        static double Bound(List<double> values, double score) =>
            values.Mean().Or(0) + score * values.StandardDeviation().Or(0);
    }

    public static Range EpidemicIn(double[] season)
    {
        var sums = new double[season.Length + 1];
        for (var week = 0; week < season.Length; week++)
        {
            sums[week + 1] = sums[week] + season[week];
        }

        // For each length, the share of the season that its best window holds.
        var starts = new int[sums.Length];
        for (var weeks = 0; weeks < sums.Length; weeks++)
        {
            for (var start = 1; start + weeks < sums.Length; start++)
            {
                var best = sums[starts[weeks] + weeks] - sums[starts[weeks]];
                starts[weeks] = sums[start + weeks] - sums[start] > best ? start : starts[weeks];
            }
        }

        double[] shares = [.. starts.Select((start, weeks) => 100 * (sums[start + weeks] - sums[start]) / sums[^1])];
        var tooLong = Enumerable
            .Range(1, season.Length)
            .FirstOrDefault(weeks => Smoothed(shares, weeks) - Smoothed(shares, weeks - 1) < LeastGain, sums.Length);
        var length = Math.Max(1, tooLong - 1);
        return starts[length]..(starts[length] + length);
    }

    // Local linear regression with weights exp(−d²/2).
    private static double Smoothed(double[] values, int at)
    {
        double weights = 0,
            distances = 0,
            squares = 0,
            sum = 0,
            products = 0;
        for (var i = Math.Max(0, at - 9); i < Math.Min(values.Length, at + 10); i++)
        {
            var distance = i - at;
            var weight = Kernel[Math.Abs(distance)];
            weights += weight;
            distances += weight * distance;
            squares += weight * distance * distance;
            sum += weight * values[i];
            products += weight * distance * values[i];
        }

        return Math.Max(0, (squares * sum - distances * products) / (weights * squares - distances * distances));
    }
}
