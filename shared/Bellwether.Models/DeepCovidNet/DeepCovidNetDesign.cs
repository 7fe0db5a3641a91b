using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;

namespace Bellwether.Models.DeepCovidNet;

internal enum GroupKind
{
    Constant,
    Series,

    /// <summary>
    /// A flow into the county, which is the first feature, and series of the counties that it comes from.
    /// </summary>
    CrossCounty,
}

/// <param name="Knee">
/// It enters as asinh(value / knee), which is logarithmic far from zero; 0 leaves it as it is.
/// </param>
/// <param name="Scale">Of the values after that.</param>
internal sealed record Feature(string Name, double Knee, Scale Scale)
{
    public double Bent(double value) => Knee > 0 ? Math.Asinh(value / Knee) : value;
}

/// <summary>
/// Features that share an embedding. Their values lie by day (oldest first), then source county (largest flow first),
/// then feature.
/// </summary>
internal sealed record FeatureGroup(string Name, GroupKind Kind, int Days, int Sources, IReadOnlyList<Feature> Features)
{
    public int Width() => Days * Sources * Features.Count;
}

/// <param name="Drop">The fall in accuracy when it is replaced by noise.</param>
internal sealed record Importance(string Name, double Drop);

/// <param name="Product">
/// The paper's measure: the mean size of the two embeddings' dot product, which also grows with their norms.
/// </param>
/// <param name="Effect">
/// The mean size of what the two groups do to the logits together, beyond what each does alone.
/// </param>
internal sealed record Interaction(string First, string Second, double Product, double Effect);

/// <summary>
/// The paper's three analyses, on the validation days. Features and interactions come largest first; days newest first,
/// named by days before the target (by week, by weeks before the newest).
/// </summary>
internal sealed record Analyses(
    IReadOnlyList<Importance> Features,
    IReadOnlyList<Importance> Days,
    IReadOnlyList<Interaction> Interactions,
    IReadOnlyDictionary<string, double> Norms
);

/// <summary>All of a trained model that is not in its ONNX graph.</summary>
internal sealed record DeepCovidNetDesign(Classes Classes, IReadOnlyList<FeatureGroup> Groups, Analyses? Analyses)
{
    public const string File = "design.json";

    /// <summary>Days from the newest input to the target day, whose week then starts two days after it.</summary>
    public const int Lead = 8;

    /// <summary>Where each group lies in a row of inputs.</summary>
    public Range[] Ranges() =>
        [
            .. Groups.Select(
                (group, i) =>
                    Groups.Take(i).Sum(earlier => earlier.Width())..Groups.Take(i + 1).Sum(each => each.Width())
            ),
        ];

    /// <summary>
    /// From the chances q of exceeding each boundary: p_k = q_k − q_{k+1}. Nothing orders the q, so a negative p is cut
    /// to zero and the rest rescaled.
    /// </summary>
    public static double[] Probabilities(ReadOnlySpan<float> logits)
    {
        double[] exceeds = [1, .. logits.ToArray().Select(logit => 1 / (1 + Math.Exp(-logit))), 0];
        double[] chances = [.. exceeds.Zip(exceeds.Skip(1), (from, above) => Math.Max(0, from - above))];
        var total = chances.Sum();
        return Array.ConvertAll(chances, chance => chance / total);
    }
}
