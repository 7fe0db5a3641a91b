namespace Bellwether.Core.Numerics;

/// <summary>Statistics of a sample. Missing values (NaN) are left out, and an empty sample gives NaN.</summary>
internal static class Sample
{
    /// <summary>The quantile of sorted values, interpolated linearly at level·(n − 1): R's type 7.</summary>
    public static double QuantileOfSorted(ReadOnlySpan<double> sorted, double level)
    {
        if (sorted.IsEmpty)
        {
            return double.NaN;
        }

        var position = level * (sorted.Length - 1);
        var below = (int)position;
        return below + 1 < sorted.Length
            ? sorted[below] + (position - below) * (sorted[below + 1] - sorted[below])
            : sorted[below];
    }

    public static double Quantile(IEnumerable<double> values, double level) =>
        QuantileOfSorted(Sorted(values as double[] ?? [.. values]), level);

    /// <summary>The finite values, in order.</summary>
    public static ReadOnlySpan<double> Sorted(ReadOnlySpan<double> values)
    {
        var (sorted, count) = (new double[values.Length], 0);
        foreach (var value in values)
        {
            sorted[count] = value;
            count += double.IsFinite(value) ? 1 : 0;
        }

        Array.Sort(sorted, 0, count);
        return sorted.AsSpan(0, count);
    }

    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    public static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0,
            count = 0;
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }

    public static double Max(ReadOnlySpan<double> values)
    {
        var most = double.NaN;
        foreach (var value in values)
        {
            most = value > most || double.IsNaN(most) ? value : most;
        }

        return most;
    }

    /// <summary>This value, or <paramref name="fallback"/> where it is missing.</summary>
    public static double Or(this double value, double fallback) => double.IsFinite(value) ? value : fallback;
}
