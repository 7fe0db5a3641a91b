using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Models.Pooled;

namespace Bellwether.Training.Pooled;

/// <summary>
/// A forecast of the change in z by a network that never saw that season, and the change that followed.
/// </summary>
internal sealed record PastError(double[] Quantiles, double Truth);

/// <summary>Learns from past errors how far to trust the median and how much to widen the intervals.</summary>
internal static class Calibrator
{
    private static readonly int[] Outer = [0, 1, 2, 20, 21, 22];
    private static readonly int[] Inner = [4, 6, 8, 14, 16, 18];

    /// <summary>
    /// Each of the three numbers in turn minimises the pinball loss of the levels that it governs most.
    /// </summary>
    /// <param name="doubtMedian">
    /// Whether the median may be drawn toward no change, as it must be when the networks had too few rows not to
    /// memorise them.
    /// </param>
    /// <param name="widen">Whether the widths are fitted too.</param>
    public static Calibration Fit(IReadOnlyList<PastError> errors, bool doubtMedian, bool widen = true)
    {
        var best = Calibration.None;
        for (var round = 0; round < 2 && errors.Count > 0; round++)
        {
            best = doubtMedian
                ? best with
                {
                    Trust = Minimise(0, 1, trust => Loss(errors, best with { Trust = trust }, [Quantiles.MedianIndex])),
                }
                : best;
            if (!widen)
            {
                break;
            }

            best = best with
            {
                Centre = Minimise(0.7, 8, centre => Loss(errors, best with { Centre = centre }, Inner)),
            };
            best = best with
            {
                Tail = Minimise(Math.Max(0.7, 0.7 * best.Centre), 8, tail =>
                    Loss(errors, best with { Tail = tail }, Outer)
                ),
            };
        }

        return best;
    }

    /// <summary>The weighted interval score on the pooled scale.</summary>
    public static double Score(IReadOnlyList<PastError> errors, Calibration calibration) =>
        2 * Loss(errors, calibration, [.. Enumerable.Range(0, Quantiles.Count)]);

    /// <summary>The same score for no change, with the spread of the changes and their negatives.</summary>
    public static double BaselineScore(IReadOnlyList<PastError> errors)
    {
        double[] changes = [.. errors.SelectMany(error => new[] { error.Truth, -error.Truth }).Order()];
        double[] spread = [.. Quantiles.Levels.Select(level => Sample.QuantileOfSorted(changes, level))];
        return Score([.. errors.Select(error => error with { Quantiles = spread })], Calibration.None);
    }

    private static double Loss(IReadOnlyList<PastError> errors, Calibration calibration, int[] levels)
    {
        var sum = 0.0;
        foreach (var (quantiles, truth) in errors)
        {
            foreach (var level in levels)
            {
                var excess = calibration.Apply(quantiles, level) - truth;
                sum += 0.5 * Math.Abs(excess) + (0.5 - Quantiles.Levels[level]) * excess;
            }
        }

        return sum / errors.Count / levels.Length;
    }

    // The loss is convex in each number, so nearly half the range can be dropped at a time.
    private static double Minimise(double low, double high, Func<double, double> loss)
    {
        while (high - low > 0.02)
        {
            var (left, right) = (double.Lerp(low, high, 0.45), double.Lerp(low, high, 0.55));
            (low, high) = loss(left) < loss(right) ? (low, right) : (left, high);
        }

        return Math.Round((low + high) / 2, 2);
    }
}
