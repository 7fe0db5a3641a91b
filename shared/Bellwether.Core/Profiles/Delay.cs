using MathNet.Numerics;

namespace Bellwether.Core.Profiles;

/// <summary>The time from one event to another, taken to follow a gamma distribution.</summary>
internal sealed record Delay(double MeanDays, double SdDays)
{
    /// <summary>
    /// The chance that the second event falls 0, 1, 2, … periods after the first, which may lie anywhere in its own. It
    /// is the second difference of H(x) = ∫F, as in EpiEstim.
    /// </summary>
    public double[] Weights(int periodDays)
    {
        var count = (int)((MeanDays + 6 * SdDays) / periodDays) + 2;
        double[] weights =
        [
            .. from period in Enumerable.Range(0, count)
            let days = period * periodDays
            select Math.Max(0, Integral(days + periodDays) - 2 * Integral(days) + Integral(days - periodDays)),
        ];
        var sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    private double Integral(double days)
    {
        var (shape, scaled) = (Math.Pow(MeanDays / SdDays, 2), days * MeanDays / (SdDays * SdDays));
        return days <= 0
            ? 0
            : days * SpecialFunctions.GammaLowerRegularized(shape, scaled)
                - MeanDays * SpecialFunctions.GammaLowerRegularized(shape + 1, scaled);
    }
}
