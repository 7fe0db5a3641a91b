using Bellwether.Core.Forecasts;
using Bellwether.Models.Columns;

namespace Bellwether.Models.Pooled;

/// <summary>
/// What past errors say about one step's raw quantiles: the median change is multiplied by <paramref name="Trust"/>,
/// and each quantile's distance from it by a width that runs from <paramref name="Centre"/> near the median to
/// <paramref name="Tail"/> at the outermost levels.
/// </summary>
internal sealed record Calibration(double Trust, double Centre, double Tail)
{
    public static Calibration None { get; } = new(1, 1, 1);

    public double[] Apply(double[] changes) => [.. changes.Select((_, level) => Apply(changes, level))];

    public double Apply(ReadOnlySpan<double> changes, int level) =>
        Trust * changes[Quantiles.MedianIndex]
        + double.Lerp(Centre, Tail, Math.Abs(Quantiles.NormalScores[level]) / Quantiles.NormalScores[^1])
            * (changes[level] - changes[Quantiles.MedianIndex]);
}

/// <summary>All of a trained model that is not in its ONNX graphs.</summary>
/// <param name="Corrected">Whether it reads the newest weeks after the reporting correction.</param>
/// <param name="UsesCompanion">Whether it learnt from a signal that leads the target.</param>
/// <param name="TreeWeight">The share of its trees, which only a version of format 1 or 2 can have.</param>
/// <param name="Neutral">
/// Each input's mean in training, which stands in for it when an explanation leaves its group out.
/// </param>
/// <param name="Calibrations">One for each step ahead.</param>
internal sealed record PooledDesign(
    bool Corrected,
    bool UsesCompanion,
    double TreeWeight,
    IReadOnlyList<float> Neutral,
    IReadOnlyList<Calibration> Calibrations
)
{
    public const string File = "design.json";

    /// <summary>Null in a design of format 1, whose inputs were fixed.</summary>
    public ColumnContext? Layout { get; init; }
}
