using Bellwether.Core.Calendar;

namespace Bellwether.Core.Forecasts;

/// <summary>What a model version is, and how to make it again.</summary>
/// <param name="AsOf">The date of the snapshot it was trained on.</param>
/// <param name="Inputs">The signals it reads.</param>
/// <param name="Checksums">The SHA-256 of each of its files.</param>
/// <param name="Validation">
/// Scores on data held out of training; <c>loss</c> is the one that tuning minimises, and <c>baseline-loss</c> the same
/// for a forecast of no change.
/// </param>
/// <param name="Notes">What training went without, repeated as warnings on every forecast.</param>
/// <param name="RevisedData">Whether it was trained on backdated values.</param>
internal sealed record Manifest(
    DatasetName Dataset,
    ModelName Model,
    TargetName Target,
    Step Step,
    DateOnly AsOf,
    int Seed,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyList<string> Inputs,
    IReadOnlyDictionary<string, string> Checksums,
    IReadOnlyDictionary<string, double> Validation,
    IReadOnlyList<string> Notes,
    bool RevisedData
)
{
    public const string Loss = "loss";
    public const string BaselineLoss = "baseline-loss";

    /// <summary>By how much chance alone could put the loss above the baseline's.</summary>
    public const string LossMargin = "loss-margin";

    /// <summary>For each ONNX file, some of its outputs for a fixed input.</summary>
    public IReadOnlyDictionary<string, double[]>? Samples { get; init; }

    /// <summary>
    /// The panel's columns that it reads, in order. Null for a model that reads none, and in formats 1 and 2.
    /// </summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Those of its settings that the user gave. Null in formats 1 and 2, which kept no such list.</summary>
    public IReadOnlyDictionary<string, string>? Given { get; init; }

    /// <summary>The last horizon that it was trained for, by week or month; null for the usual one.</summary>
    public int? Horizon { get; init; }

    /// <summary>The dataset's edition that it was trained on. In format 1 it is 0.</summary>
    public int Edition { get; init; }

    /// <summary>The day on which it was stored. A version of format 1 does not say.</summary>
    public DateOnly? StoredOn { get; init; }

    /// <summary>The training date and a digest of all that decides the model's answers.</summary>
    public string Version
    {
        get
        {
            string[] subject = [Dataset, Model, Target, Step.Name(), Text.Exact(Seed)];
            string[] horizon = Horizon is { } last ? [$"horizon {last}"] : [];
            var digest = Text.Digest([.. subject, .. Pairs(Settings), .. Pairs(Checksums), .. horizon]);
            return $"{AsOf.Iso()}-{digest[..8]}";
        }
    }

    private static IEnumerable<string> Pairs(IReadOnlyDictionary<string, string> pairs) =>
        pairs.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal);
}

/// <summary>A trained model: its manifest and its files, ONNX graphs among them. It is never changed.</summary>
internal sealed record ModelVersion(Manifest Manifest, IReadOnlyDictionary<string, byte[]> Files);
