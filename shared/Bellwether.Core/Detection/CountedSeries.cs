using Bellwether.Core.Numerics;

namespace Bellwether.Core.Detection;

/// <summary>
/// One location's values as counts, on the axis that all share. A rate is counted in the smallest step that it takes,
/// so nothing depends on its unit.
/// </summary>
/// <param name="Unit">The value that one count stands for.</param>
/// <param name="Counts">NaN where missing.</param>
/// <param name="Ordinary">The same, without those that are left out of the baseline.</param>
/// <param name="KnownShares">The share of each that should have been reported by now.</param>
/// <param name="ShareErrors">How far that share differs from release to release, as a part of itself.</param>
internal sealed record CountedSeries(
    string Location,
    double Unit,
    double[] Counts,
    double[] Ordinary,
    double[] KnownShares,
    double[] ShareErrors
)
{
    // A rate that is not rounded is counted to four digits.
    private const double FinestShareOfMean = 1e-4;

    // A rate that is zero this often is one of single cases, and its least value is one of them.
    private const double OftenZero = 0.1;

    public static double UnitOfRate(IReadOnlyList<double> values)
    {
        double[] positive = [.. values.Where(value => value > 0).Distinct().Order()];
        if (positive.Length == 0)
        {
            return 1;
        }

        var zeros = values.Count(value => value == 0);
        if (zeros > Math.Max(1, OftenZero * values.Count(value => value >= 0)))
        {
            return positive[0];
        }

        var finest = FinestShareOfMean * Sample.Mean(positive);
        var gaps = positive.Skip(1).Zip(positive, (higher, lower) => higher - lower);

        // A few values lie far apart by chance, which shows no rounding.
        var isRounded = positive.Length < values.Count(value => value > 0) / 2.0 && positive.Length > 2;
        return isRounded ? Math.Max(finest, gaps.Min()) : finest;
    }
}
