using Bellwether.Core.Calendar;

namespace Bellwether.Models.DeepCovid;

internal enum Transform
{
    /// <summary>The paper's: signals and target as they are.</summary>
    None,

    /// <summary>The target as its log change from its recent level, and each signal as its own recent change.</summary>
    Change,
}

/// <summary>What removing one group of signals and retraining did to a region's forecasts.</summary>
/// <param name="ErrorChange">
/// The mean absolute error without the group less that with it, in the target's units.
/// </param>
/// <param name="T">Welch's t statistic for that difference.</param>
/// <param name="Rank">1 for the group whose removal costs most; null if the test finds no difference.</param>
internal sealed record GroupEffect(string Group, double ErrorChange, double T, double P, int? Rank);

/// <param name="RealTime">
/// Errors are distances from the full model's mean forecast, held against those of a refit with nothing
/// dropped, so they show which groups move the forecast.
/// </param>
/// <param name="Retrospective">
/// Errors are against what happened after the last few origins, so they show which groups help or harm.
/// </param>
internal sealed record Ablations(
    DateOnly AsOf,
    IReadOnlyList<GroupEffect> RealTime,
    IReadOnlyList<GroupEffect> Retrospective
);

/// <param name="Signals">
/// Those of the design's signals that this region has, in the order of its graph's inputs.
/// </param>
/// <param name="Noise">
/// For each step ahead, the spread of errors on rows that a replica did not see, on the transformed scale; 0 with no
/// residual term.
/// </param>
internal sealed record RegionDesign(
    string File,
    IReadOnlyList<string> Signals,
    IReadOnlyList<double> Noise,
    Ablations? Ablations
);

/// <summary>All of a trained model that is not in its ONNX graphs.</summary>
/// <param name="Lags">How many of the target's own last values are inputs.</param>
/// <param name="Horizon">How many days a daily forecast covers.</param>
/// <param name="Groups">The signals, by the groups that explanations remove together.</param>
/// <param name="Refused">The regions that could not be trained, with the reason.</param>
internal sealed record DeepCovidDesign(
    string Signal,
    Step Step,
    Transform Transform,
    int Lags,
    int Horizon,
    IReadOnlyDictionary<string, IReadOnlyList<string>> Groups,
    IReadOnlyDictionary<string, RegionDesign> Regions,
    IReadOnlyDictionary<string, string> Refused
)
{
    public const string File = "design.json";
}
