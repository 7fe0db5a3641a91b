global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using Bellwether.Core;
using Bellwether.Core.Calendar;

namespace Bellwether.Training.Seir;

internal enum Structure
{
    /// <summary>All ten compartments.</summary>
    Full,

    /// <summary>No intensive care or ventilators: the county variant.</summary>
    County,

    /// <summary>No undocumented infections and no hospital: the paper's plain SEIR.</summary>
    Plain,
}

internal enum LossKind
{
    /// <summary>Errors relative to each location's size, growing linearly once large.</summary>
    Robust,

    /// <summary>The paper's squared errors.</summary>
    Squared,
}

/// <summary>
/// Every setting of the model, with its default and range. Defaults differ between daily and weekly data, and for
/// counties.
/// </summary>
internal sealed class SeirSettings(Settings settings, bool weekly, bool counties, int? lastWeek = null)
{
    public Structure Structure { get; } = settings.Choice("compartments", counties ? Structure.County : Structure.Full);

    /// <summary>False leaves each rate a constant for each location.</summary>
    public bool Encoders { get; } = settings.Flag("encoders", true);

    public IReadOnlyList<string>? Covariates { get; } = settings.Names("covariates");

    public IReadOnlyList<string>? Statics { get; } = settings.Names("statics");

    /// <summary>Covariates that can only raise transmission; by default, mobility.</summary>
    public IReadOnlyList<string>? Raising { get; } = settings.Names("raising");

    /// <summary>Covariates that can only lower it; by default, the policies.</summary>
    public IReadOnlyList<string>? Lowering { get; } = settings.Names("lowering");

    public bool OwnCovariates { get; } = settings.Flag("own-covariates", true);

    public double TrendFade { get; } = settings.Number("trend-fade", weekly ? 0.95 : 0.93, 0, 1);

    public int Horizon { get; } =
        weekly ? 7 * ForecastCalendar.StepsNeeded(lastWeek) : settings.Whole("horizon", 14, 7, 56);

    public int BurnIn { get; } = settings.Whole("burn-in", 42, 14, 3650);

    /// <summary>How many days back the origins of training steps reach.</summary>
    public int History { get; } =
        settings.Whole(
            "history",
            weekly ? 900
                : counties ? 35
                : 90,
            14,
            10_000
        );

    public double Forcing { get; } = settings.Number("forcing", weekly ? 0.9 : 1, 0, 1);

    /// <summary>Whether a weekly run starts with the immunity that the earlier reports imply.</summary>
    public bool Immunity { get; } = weekly && settings.Flag("immunity", true);

    /// <summary>The weekly count that is forced in at half weight, being mostly chance.</summary>
    public double NoisyCount { get; } = weekly ? settings.Number("noisy-count", 6, 0, 1000) : 0;

    /// <summary>
    /// A new season can outgrow every one that the folds have seen, so the upper tail gets this much more.
    /// </summary>
    public double TailWidening { get; } = weekly ? settings.Number("tail-widening", 0.25, 0, 2) : 0;

    public int Steps { get; } =
        settings.Whole(
            "steps",
            weekly ? 750
                : counties ? 600
                : 1500,
            1,
            100_000
        );

    public int Patience { get; } = settings.Whole("patience", 1000, 1, 100_000);

    /// <summary>By week they are few, or the last months would wipe out what earlier seasons taught.</summary>
    public int FineTuneSteps { get; } =
        settings.Whole(
            "fine-tune-steps",
            weekly ? 80
                : counties ? 300
                : 600,
            0,
            100_000
        );

    /// <summary>How many days back the origins of fine-tuning steps reach.</summary>
    public int FineTuneHistory { get; } =
        settings.Whole(
            "fine-tune-history",
            weekly ? 120
                : counties ? 21
                : 42,
            7,
            10_000
        );

    public int OriginsPerStep { get; } =
        settings.Whole(
            "origins-per-step",
            weekly ? 4
                : counties ? 1
                : 2,
            1,
            64
        );

    public double LearningRate { get; } = settings.Number("learning-rate", counties ? 0.012 : 0.004, 1e-6, 1);

    public double Momentum { get; } = settings.Number("momentum", 0.1, 0, 0.99);

    public LossKind Loss { get; } = settings.Choice("loss", LossKind.Robust);

    /// <summary>With the robust loss, 0 weighs all locations alike and 1 weighs them by their counts.</summary>
    public double SizeWeight { get; } =
        settings.Number(
            "size-weight",
            weekly ? 0.8
                : counties ? 1
                : 0.5,
            0,
            1
        );

    /// <summary>z: each day's errors count exp(z) times the day before's.</summary>
    public double Recency { get; } =
        settings.Number(
            "recency",
            weekly ? 0.002
                : counties ? 0.05
                : 0.02,
            0,
            1
        );

    /// <summary>
    /// λ for each fitted series, in the order of the channels. A series with weight 0 is neither fitted nor steered by.
    /// </summary>
    public IReadOnlyList<double> SeriesWeights { get; } =
        weekly
            ? [1, 1, 1, 0, 0, 0, 0]
            :
            [
                settings.Number("weight-cases", 0.3, 1e-6, 100),
                settings.Number("weight-deaths", 1, 0, 100),
                settings.Number("weight-admissions", 0.05, 0, 100),
                settings.Number("weight-recovered", 0.001, 0, 100),
                settings.Number("weight-hospitalized", 0.2, 0, 100),
                settings.Number("weight-icu", 0.05, 0, 100),
                settings.Number("weight-ventilated", 0.02, 0, 100),
            ];

    public double LocalPenalty { get; } = settings.Number("local-penalty", weekly ? 10 : 0.1, 0, 1000);

    public double WeightPenalty { get; } =
        settings.Number(
            "weight-penalty",
            weekly ? 0.3
                : counties ? 0.002
                : 0.01,
            0,
            1000
        );

    public double ReproductionPenalty { get; } = settings.Number("reproduction-penalty", 0.1, 0, 1000);

    public double SmoothnessPenalty { get; } = settings.Number("smoothness-penalty", 0.1, 0, 1000);
}
