using Bellwether.Core;
using Bellwether.Core.Calendar;

namespace Bellwether.Training.Pooled;

/// <summary>Every setting of the model, with its default and range.</summary>
internal sealed class PooledSettings(Settings settings, Step step = Step.Week)
{
    public const string WidenKey = "widen";

    public bool Correction { get; } = settings.Flag("reporting-correction", true);

    /// <summary>
    /// Whether the signals that lead the target are inputs.
    /// </summary>
    public bool Companion { get; } = settings.Flag("companion", true);

    /// <summary>
    /// The other signals that lend their rows; by default all that measure a disease.
    /// </summary>
    public IReadOnlyList<string>? Pool { get; } = settings.Names("pool");

    public int Networks { get; } = settings.Whole("networks", 4, 2, 32);

    public int Hidden { get; } = settings.Whole("hidden", step == Step.Month ? 32 : 64, 4, 1024);

    public int Batches { get; } = settings.Whole("batches", step == Step.Month ? 2000 : 1500, 1, 100_000);

    public double LearningRate { get; } = settings.Number("learning-rate", 0.004, 1e-6, 1);

    public double Decay { get; } = settings.Number("weight-decay", step == Step.Month ? 0.3 : 0.2, 0, 10);

    /// <summary>The noise added to the networks' inputs in training, in standard deviations.</summary>
    public double Noise { get; } = settings.Number("noise", step == Step.Month ? 0.4 : 0.55, 0, 2);

    /// <summary>
    /// In training, each row's z is multiplied by a factor whose logarithm is at most this far from 0.
    /// </summary>
    public double Stretch { get; } = settings.Number("stretch", step == Step.Month ? 0 : 0.2, 0, 1);

    /// <summary>The share of each network's median that a ridge regression on the same inputs takes.</summary>
    public double LineWeight { get; } = settings.Number("line-weight", step == Step.Month ? 0.4 : 0, 0, 1);

    public bool Calibrate { get; } = settings.Flag("calibrate", true);

    /// <summary>
    /// Alone, it sets its widths from its own errors. As a member it leaves that to the ensemble's record.
    /// </summary>
    public bool Widen { get; } = settings.Flag(WidenKey, true);

    /// <summary>Whether trees were asked for. Their settings are still accepted, but none are trained.</summary>
    public bool AsksForTrees { get; } = settings.Retired("trees", "tree-rows", "tree-weight");
}
