using Bellwether.Core.Forecasts;
using Bellwether.Models.Pooled.Inputs;

namespace Bellwether.Models.Pooled;

/// <summary>Averages the networks' and the trees' quantiles of the change in z, and calibrates them.</summary>
internal sealed class PooledBlend(
    PooledDesign design,
    PooledInputs inputs,
    Func<float[], float[]> networks,
    Func<float[], float[]> trees
)
{
    public PooledDesign Design => design;

    public PooledInputs Inputs => inputs;

    /// <summary>Those of one network.</summary>
    private int Outputs => design.Calibrations.Count * Quantiles.Count;

    /// <summary>One network's quantiles for one step, sorted, since nothing in training stops them crossing.</summary>
    public static double[] Sorted(ReadOnlySpan<float> outputs, int step)
    {
        var quantiles = new double[Quantiles.Count];
        for (var level = 0; level < quantiles.Length; level++)
        {
            quantiles[level] = outputs[(step - 1) * Quantiles.Count + level];
        }

        Array.Sort(quantiles);
        return quantiles;
    }

    /// <summary>For each row of features, and each of <paramref name="steps"/>, the 23 quantiles.</summary>
    public double[][][] Changes(IReadOnlyList<float[]> rows, IReadOnlyList<int> steps)
    {
        var fromNetworks = networks([.. rows.SelectMany(row => row)]);
        var fromTrees =
            design.TreeWeight > 0
                ? trees([.. rows.SelectMany(_ => steps, (row, step) => row.Append(step)).SelectMany(row => row)])
                : null;
        var (members, width) = (fromNetworks.Length / rows.Count / Outputs, PooledDesign.TreeLevels.Length);
        return
        [
            .. rows.Select(
                (_, row) =>
                    steps
                        .Select(
                            (step, i) =>
                            {
                                var blend = fromTrees is null
                                    ? new double[Quantiles.Count]
                                    : Interpolated(
                                        fromTrees.AsSpan((row * steps.Count + i) * width, width),
                                        design.TreeWeight * Math.Sqrt(step)
                                    );
                                for (var member = 0; member < members; member++)
                                {
                                    foreach (
                                        var (level, change) in Sorted(
                                                fromNetworks.AsSpan((row * members + member) * Outputs, Outputs),
                                                step
                                            )
                                            .Index()
                                    )
                                    {
                                        blend[level] += (1 - design.TreeWeight) / members * change;
                                    }
                                }

                                return blend
                                    .Select((_, level) => design.Calibrations[step - 1].Apply(blend, level))
                                    .ToArray();
                            }
                        )
                        .ToArray()
            ),
        ];
    }

    // Linear in the normal score between the trees' levels, and beyond them.
    private static double[] Interpolated(Span<float> known, double factor)
    {
        known.Sort();
        var (levels, scores, all) = (PooledDesign.TreeLevels, Quantiles.NormalScores, new double[Quantiles.Count]);
        for (var level = 0; level < all.Length; level++)
        {
            var below = Math.Clamp(Array.FindLastIndex(levels, learnt => learnt <= level), 0, levels.Length - 2);
            all[level] =
                factor
                * double.Lerp(
                    known[below],
                    known[below + 1],
                    (scores[level] - scores[levels[below]]) / (scores[levels[below + 1]] - scores[levels[below]])
                );
        }

        return all;
    }
}
