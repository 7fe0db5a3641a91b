using Bellwether.Core.Numerics;

namespace Bellwether.Models.Panels;

/// <summary>The course that a panel's logarithms share. With one location, it is its own.</summary>
internal sealed class SharedCourse
{
    private const int MostValuesForRoughness = 100;

    public SharedCourse(IReadOnlyList<LogSeries> locations, int length)
    {
        var parts = locations
            .Select(part =>
                (
                    Series: part,
                    Weight: Math.Pow(RoughnessOf(part.Logs), -2),
                    Last: Array.FindLastIndex(part.Logs, double.IsFinite)
                )
            )
            .ToList();

        // Summed from changes, so that a location which joins or leaves makes no step. The smoother count for more.
        var sums = new double[length];
        for (var i = 1; i < length; i++)
        {
            var change = new Moments();
            foreach (var (series, weight, _) in parts.Where(part => part.Series.First < i && i <= part.Last))
            {
                change.Add(series[i] - series[i - 1], weight);
            }

            sums[i] = sums[i - 1] + change.Mean.Or(0);
        }

        Logs = Centred(sums);
    }

    /// <summary>About their mean.</summary>
    public double[] Logs { get; }

    public static double[] Centred(double[] logs)
    {
        var mean = Sample.Mean(logs);
        return Array.ConvertAll(logs, log => log - mean);
    }

    /// <summary>The root mean square of a series' changes, kept above zero.</summary>
    public static double RoughnessOf(double[] logs)
    {
        double[] squares = [.. logs.Zip(logs.Skip(1), (before, after) => Math.Pow(after - before, 2))];
        return Math.Sqrt(Sample.Mean(squares).Or(1) + 0.1 / Math.Min(logs.Length, MostValuesForRoughness));
    }

    /// <summary>From its first value on, and about its mean.</summary>
    public double[] DeviationOf(LogSeries series) =>
        Centred([.. series.Logs.Zip(Logs, (own, shared) => own - shared).Skip(series.First)]);
}
