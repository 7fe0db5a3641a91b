using Bellwether.Core;

namespace Bellwether.Training.DeepCovidNet;

internal enum NetSize
{
    /// <summary>Trains in under a minute on two cores.</summary>
    Small,

    /// <summary>The authors' layer sizes, batch and learning rate.</summary>
    Paper,
}

/// <summary>Every setting of the model, with its default and range.</summary>
internal sealed class DeepCovidNetSettings(Settings settings, NetSize size, bool weekly = false)
{
    /// <summary>
    /// Each as <c>NAME:FEATURE+FEATURE</c>. Static values, signals, or a flow and then signals; <c>PREFIX*</c> takes
    /// every static value that begins so.
    /// </summary>
    public IReadOnlyList<string>? Groups { get; } = settings.Names("groups");

    /// <summary>By default the 33rd, 67th and 90th percentiles of the training labels.</summary>
    public IReadOnlyList<string>? Boundaries { get; } = settings.Names("boundaries");

    /// <summary>Whether skewed features enter logarithmically. The paper's enter as they are.</summary>
    public bool Log { get; } = settings.Flag("log", true);

    /// <summary>The periods of each series that are read.</summary>
    public int Days { get; } = settings.Whole(weekly ? "weeks" : "days", weekly ? 4 : 13, 1, 56);

    /// <summary>How many of each county's largest flows are kept.</summary>
    public int Sources { get; } = settings.Whole("sources", 8, 1, 200);

    public int FlowDays { get; } = settings.Whole("flow-days", 1, 1, 56);

    public int Embedding { get; } = settings.Whole("embedding", size == NetSize.Paper ? 408 : 32, 2, 1024);

    public int DeepWidth { get; } = settings.Whole("deep-width", size == NetSize.Paper ? 468 : 64, 2, 2048);

    public int DeepOutput { get; } = settings.Whole("deep-output", size == NetSize.Paper ? 362 : 32, 2, 2048);

    public int DeepLayers { get; } = settings.Whole("deep-layers", 2, 2, 6);

    public int Head { get; } = settings.Whole("head", size == NetSize.Paper ? 256 : 64, 2, 2048);

    public double Dropout { get; } = settings.Number("dropout", weekly ? 0 : 0.1, 0, 0.95);

    public double AlphaDropout { get; } = settings.Number("alpha-dropout", weekly ? 0 : 0.1, 0, 0.95);

    public int Batch { get; } =
        settings.Whole(
            "batch",
            size == NetSize.Paper ? 71
                : weekly ? 64
                : 128,
            4,
            4096
        );

    public double LearningRate { get; } =
        settings.Number("learning-rate", size == NetSize.Paper ? 2.375e-4 : 0.002, 1e-6, 1);

    public double Decay { get; } = settings.Number("weight-decay", weekly ? 0.01 : 0.1, 0, 10);

    public int Epochs { get; } =
        settings.Whole(
            "epochs",
            size == NetSize.Paper ? 40
                : weekly ? 3
                : 6,
            1,
            1000
        );

    /// <summary>By day, the learning rate falls to 0.6 of itself after each so many epochs.</summary>
    public int DecayEvery { get; } =
        weekly ? 1 : settings.Whole("decay-every", size == NetSize.Paper ? 10 : 1, 1, 1000);

    /// <summary>By week, the most that an example's wave is raised or lowered in training, on the log scale.</summary>
    public double Shift { get; } = weekly ? settings.Number("shift", 0.8, 0, 3) : 0;

    /// <summary>How many days of labels are learnt from, the validation days included.</summary>
    public int History { get; } = settings.Whole("history", weekly ? 1500 : 68, 2, 10_000);

    public int ValidationDays { get; } = settings.Whole("validation-days", weekly ? 56 : 10, 1, 365);

    /// <summary>
    /// The last days to leave out of training altogether, and report the accuracy on. The paper's split has 17.
    /// </summary>
    public int TestDays { get; } = settings.Whole("test-days", 0, 0, 365);

    public static DeepCovidNetSettings From(Settings settings, bool weekly = false) =>
        new(settings, settings.Choice("size", NetSize.Small), weekly);

    /// <summary>By week the rate falls straight to zero, since so few epochs leave it no other way to settle.</summary>
    /// <param name="epochsDone">With the part of the present one.</param>
    public double RateAfter(double epochsDone, int epochs) =>
        LearningRate * (weekly ? 1 - epochsDone / epochs : Math.Pow(0.6, (int)epochsDone / DecayEvery));
}
