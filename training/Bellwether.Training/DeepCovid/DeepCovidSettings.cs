using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models.DeepCovid;

namespace Bellwether.Training.DeepCovid;

/// <summary>Every setting of the model, with its default and range. The paper gives none of the numbers.</summary>
internal sealed class DeepCovidSettings(Settings settings, Step step, int? lastWeek = null)
{
    /// <summary>Each as <c>NAME:SIGNAL+SIGNAL</c>, or a signal alone.</summary>
    public IReadOnlyList<string>? Groups { get; } = settings.Names("groups");

    /// <summary>The locations to train; by default all.</summary>
    public IReadOnlyList<string>? Locations { get; } = settings.Names("locations");

    public Transform Transform { get; } = settings.Choice("transform", Transform.Change);

    /// <summary>Whether the intervals add the errors on unseen rows to the spread of the replicas.</summary>
    public bool Residual { get; } = settings.Flag("residual", true);

    /// <summary>
    /// The ridge penalty of each replica's linear term, which its network then corrects. 0 leaves the term out, as the
    /// paper does.
    /// </summary>
    public double Ridge { get; } = settings.Number("ridge", 2, 0, 1e6);

    /// <summary>
    /// Whether each replica draws its own labels for the rows whose truth is still to come; the paper draws once.
    /// </summary>
    public bool FreshLabels { get; } = settings.Flag("fresh-labels", true);

    public int Horizon { get; } = step == Step.Day ? settings.Whole("horizon", 28, 1, 90) : 0;

    /// <summary>The steps trained beyond the last horizon, so that it is still reached when data are late.</summary>
    public int Slack { get; } = settings.Whole("slack", step == Step.Day ? 3 : 2, 0, 14);

    public int Steps => (step == Step.Day ? Horizon : (lastWeek ?? ForecastCalendar.UsualLastHorizon) + 1) + Slack;

    public int Lags { get; } = settings.Whole("lags", step == Step.Day ? 7 : 3, 1, 28);

    /// <summary>The most rows, counted back from the newest.</summary>
    public int History { get; } = settings.Whole("history", step == Step.Day ? 98 : 104, 8, 10_000);

    public int Bootstraps { get; } = settings.Whole("bootstraps", step == Step.Day ? 32 : 100, 2, 1000);

    public int Restarts { get; } = settings.Whole("restarts", step == Step.Day ? 1 : 3, 1, 20);

    public int Epochs { get; } = settings.Whole("epochs", 30, 1, 10_000);

    public double LearningRate { get; } = settings.Number("learning-rate", 0.01, 1e-6, 1);

    public double Penalty { get; } = settings.Number("l2", 1, 0, 100);

    /// <summary>How many past origins the retrospective explanation retrains at; 0 trains no explanations.</summary>
    public int ExplainOrigins { get; } = settings.Whole("explain-origins", step == Step.Day ? 1 : 3, 0, 100);

    public int ExplainBootstraps { get; } = settings.Whole("explain-bootstraps", 16, 2, 1000);
}
