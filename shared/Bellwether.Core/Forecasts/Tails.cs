namespace Bellwether.Core.Forecasts;

/// <summary>A whole distribution from its 23 quantiles.</summary>
internal static class Tails
{
    /// <summary>
    /// The value at a standard normal score. The fourth root of the value is linear in the score between quantiles, and
    /// beyond the outermost it goes on as between those at 95% and 99%.
    /// </summary>
    public static double AtScore(this Quantiles quantiles, double score)
    {
        var scores = Quantiles.NormalScores;
        var above = 0;
        while (above < scores.Length && scores[above] <= score)
        {
            above++;
        }

        var (from, to) = above switch
        {
            0 => (0, 2),
            Quantiles.Count => (Quantiles.Count - 3, Quantiles.Count - 1),
            _ => (above - 1, above),
        };
        var way = (score - scores[from]) / (scores[to] - scores[from]);
        var root = Math.Max(0, double.Lerp(quantiles.Roots[from], quantiles.Roots[to], way));
        return root * root * root * root;
    }

    /// <summary>The normal score of a value: the inverse of <see cref="AtScore"/>, within ±3.</summary>
    public static double ScoreOf(this Quantiles quantiles, double value)
    {
        var chance = (quantiles.ChanceBelow(value * (1 - 1e-9) - 1e-12) + quantiles.ChanceBelow(value)) / 2;
        return Math.Clamp(
            MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Math.Clamp(chance, 1e-6, 1 - 1e-6)),
            -3,
            3
        );
    }

    /// <summary>The standard deviation of its logarithm, going by the 80% interval.</summary>
    public static double LogDeviation(this Quantiles quantiles, double offset)
    {
        const double WidthInDeviations = 2.563;
        var (lower, upper) = quantiles.Interval(80);
        return Math.Log((upper + offset) / (lower + offset)) / WidthInDeviations;
    }

    /// <summary>The same with an independent error of its logarithm added.</summary>
    /// <param name="offset">It keeps the logarithm finite.</param>
    public static Quantiles Widened(this Quantiles quantiles, double deviation, double offset)
    {
        var median = Math.Log(quantiles.Median + offset);
        return new(quantiles.Values.Zip(Quantiles.NormalScores, (value, score) =>
            {
                var spread = double.Hypot(Math.Log(value + offset) - median, deviation * score);
                return Math.Exp(median + Math.Sign(score) * spread) - offset;
            }));
    }
}
