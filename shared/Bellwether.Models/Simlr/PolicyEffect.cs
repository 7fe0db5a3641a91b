using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace Bellwether.Models.Simlr;

/// <summary>
/// How much a tightening lowers, and a relaxation raises, the log growth of the second and third weeks after it.
/// Governments tighten when cases rise, so past changes alone can suggest the wrong sign. The effect is therefore a
/// normal distribution cut off at zero.
/// </summary>
/// <param name="Mean">With <paramref name="Deviation"/>, of that distribution before it is cut.</param>
/// <param name="Changes">How many past changes it was estimated from.</param>
internal sealed record PolicyEffect(double Mean, double Deviation, int Changes)
{
    public static readonly int[] WeeksAfter = [2, 3];

    private const double PriorDeviation = 0.1;

    /// <summary>A measurement, drawn toward a prior that is centred on no effect.</summary>
    public static PolicyEffect Of(double measured, double standardError, int changes)
    {
        var precision = standardError > 0 ? 1 / (standardError * standardError) : 0;
        var variance = 1 / (precision + 1 / (PriorDeviation * PriorDeviation));
        return new(variance * precision * measured.Or(0), Math.Sqrt(variance), precision > 0 ? changes : 0);
    }

    public double Quantile(double level)
    {
        // Counted from the upper tail, which keeps its precision where nearly all of the distribution is cut off.
        var above = Normal.CDF(0, 1, Math.Max(Mean / Deviation, -6));
        return Math.Max(Mean, -6 * Deviation) - Deviation * Normal.InvCDF(0, 1, above * (1 - level));
    }

    /// <summary>The share by which one tightening lowers cases in the end.</summary>
    public Estimate Reduction() => new(At(0.05), At(0.5), At(0.95));

    private double At(double level) => Text.Significant(1 - Math.Exp(-WeeksAfter.Length * Quantile(level)), 3);
}
