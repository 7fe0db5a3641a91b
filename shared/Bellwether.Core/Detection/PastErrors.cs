using System.Numerics.Tensors;

namespace Bellwether.Core.Detection;

/// <summary>
/// How one series' rival expectations of some periods together have fared, and so how to weigh them and how far a
/// count may stray. The variance is μ + κ·μ^1.5: between Farrington's, which grows as μ, and that of a fixed relative
/// error, which grows as μ².
/// </summary>
internal sealed class PastErrors(int periods)
{
    /// <summary>Each baseline alone, and each times what like places share.</summary>
    public const int Rivals = 2 * Baselines.Count;

    /// <summary>Errors fade with a half-life of 104 periods: two years of weeks.</summary>
    public static readonly double Discount = Math.Pow(0.5, 1 / 104.0);

    private const double LeastExcess = 1e-4;

    // Below this a weight is nothing, and its exponential is slow.
    private const double LeastLogWeight = -40;

    // A κ that is common in surveillance counts. It only sets the errors' weights, so that large counts do not decide
    // alone.
    private const double CommonExcess = 0.2;

    private readonly double[] _deviances = new double[Rivals];
    private double _excess;
    private double _excessScale;

    /// <summary>How many errors it holds, less what has faded.</summary>
    public double Count { get; private set; }

    private double Excess => _excessScale > 0 ? Math.Max(LeastExcess, _excess / _excessScale) : LeastExcess;

    /// <summary>Each rival weighs by its quasi-likelihood. Overlapping sums count once.</summary>
    public ExpectedCount Combine(ReadOnlySpan<double> rivals)
    {
        var least = _deviances.Min();
        var dispersion = least / Math.Max(1, Count) + 1e-3;
        Span<double> weights = stackalloc double[Rivals];
        TensorPrimitives.Subtract(least, _deviances, weights);
        TensorPrimitives.Divide(weights, 2 * dispersion * periods, weights);
        TensorPrimitives.Max(weights, LeastLogWeight, weights);
        TensorPrimitives.Exp(weights, weights);
        var mean = TensorPrimitives.Dot(weights, rivals) / TensorPrimitives.Sum<double>(weights);
        return new(mean, mean + Excess * mean * Math.Sqrt(mean), Count / periods);
    }

    public void Learn(ReadOnlySpan<double> rivals, ExpectedCount expected, double count)
    {
        var mean = expected.Mean;
        Span<double> logs = stackalloc double[Rivals];
        TensorPrimitives.Log(rivals, logs);
        var (logCount, perVariance) = (Math.Log(count), mean / expected.Variance);
        for (var rival = 0; rival < Rivals; rival++)
        {
            var surplus = count > 0 ? count * (logCount - logs[rival]) : 0;
            var deviance = 2 * (surplus - (count - rivals[rival]));
            _deviances[rival] = Discount * _deviances[rival] + deviance * perVariance;
        }

        // Weighted least squares of (error² − μ) on μ^1.5.
        var scale = mean * Math.Sqrt(mean);
        var commonVariance = mean + CommonExcess * scale;
        var weight = scale / (commonVariance * commonVariance);
        _excess = Discount * _excess + weight * ((count - mean) * (count - mean) - mean);
        _excessScale = Discount * _excessScale + weight * scale;
        Count = Discount * Count + 1;
    }
}
