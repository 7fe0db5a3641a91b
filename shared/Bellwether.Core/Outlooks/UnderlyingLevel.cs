using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Core.Outlooks;

/// <summary>
/// Where a series stands, less the chance in its newest value. A trend that started from the value itself would call
/// every return to the mean a rise or a fall.
/// </summary>
internal static class UnderlyingLevel
{
    private const int Neighbours = 2;
    private const int PeriodsOfNoise = 26;

    // That of the square root of a Poisson count.
    private const double PoissonVariance = 0.25;

    /// <summary>
    /// The newest value, moved toward the mean of the two periods on either side by the share of the series' movement
    /// that is noise. A smooth series is left as it is. It is all on the scale of square roots.
    /// </summary>
    public static double Of(Course course)
    {
        var (past, newest) = (course.Past, course.Forecast.NewestDatum);
        var around = Enumerable
            .Range(-Neighbours, 2 * Neighbours + 1)
            .Select(periods => course.Step.Add(newest, periods))
            .Where(date => date <= course.Paths[^1].TargetEndDate)
            .Select(date => Root(course.MedianOn(date)));
        var root = double.Lerp(Root(past[newest]), Sample.Mean([.. around]), NoiseShare(course));
        return root * root;
    }

    // Noise of variance σ² adds 2σ² to the variance of changes, and makes successive changes covary by −σ².
    private static double NoiseShare(Course course)
    {
        var (past, newest) = (course.Past, course.Forecast.NewestDatum);
        double[] changes =
        [
            .. Enumerable
                .Range(0, PeriodsOfNoise)
                .Select(back => Root(past.After(newest, -back)) - Root(past.After(newest, -back - 1))),
        ];
        var variance = Sample.Mean([.. changes.Select(change => change * change)]);
        var covariance = Sample.Mean([.. changes.Zip(changes.Skip(1), (later, earlier) => later * earlier)]);
        var noise = Math.Max(-covariance.Or(0), course.Signal.IsAdditive ? PoissonVariance : 0);
        return Math.Min(1, 2 * noise / variance).Or(0);
    }

    private static double Root(double value) => Math.Sqrt(Math.Max(0, value));
}
