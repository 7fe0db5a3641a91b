using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Forecasting;

/// <summary>A forecasting method, as the serving side knows it.</summary>
internal interface IModel
{
    string Name { get; }

    /// <summary>False for a method that learns nothing, and so can forecast with no stored version.</summary>
    bool NeedsTraining => true;

    bool RunsScenarios => false;

    /// <summary>
    /// Whether it forecasts a location that is well behind the others, from what they have reported since.
    /// </summary>
    bool ServesLateLocations => false;

    /// <summary>
    /// Whether it is run through the allowances for surprises, turns and late reports. The published
    /// methods and the baseline are left as their authors made them.
    /// </summary>
    bool AllowsForSurprises => false;

    /// <summary>The steps it can forecast at, where the data allow.</summary>
    IReadOnlyList<Step> Steps { get; }

    /// <summary>Whether the method is meant for such a target at all, whatever the data.</summary>
    bool Suits(Signal target) => true;

    /// <summary>Whether it is worth running on a dataset unasked.</summary>
    bool IsUsualFor(Snapshot snapshot, Signal target) => Suits(target);

    /// <summary>Whether any version reaches every horizon, and not only those that it was trained for.</summary>
    bool ReachesAnyHorizon(Step step) => false;

    /// <summary>A snapshot with any series that the method works out from others added to it.</summary>
    Snapshot Complete(Snapshot snapshot) => snapshot;

    IForecaster Load(ModelVersion version);
}

/// <summary>A model version ready to run. It is safe to use from several threads.</summary>
internal interface IForecaster
{
    /// <summary>How many days a daily forecast covers.</summary>
    int DailyHorizon { get; }

    /// <summary>What a scenario may change.</summary>
    IReadOnlyList<string> Levers => [];

    /// <summary>Those of its levers that made no forecast of held-out data better.</summary>
    IReadOnlyList<string> UnprovenLevers => [];

    /// <summary>How its own past errors went together; null if it has no record of them.</summary>
    Dependence? Dependence => null;

    /// <summary>Signals that it chooses to read as it runs, beyond those that its manifest lists.</summary>
    IEnumerable<string> OtherInputs(ForecastTask task) => [];

    /// <summary>An outcome for each of the task's locations. One location's must not depend on which others were asked
    /// for.
    /// </summary>
    IEnumerable<Outcome> Forecast(ForecastTask task);

    /// <summary>Slow reading that a forecast needs. It is done side by side, while the target is cleaned.</summary>
    IReadOnlyList<Action> Preparations(Snapshot snapshot, TargetName target) => [];
}

/// <param name="Locations">The locations to forecast. Each has recent data on the target.</param>
/// <param name="Explain">Whether explanations are wanted; a backtest does without.</param>
internal sealed record ForecastTask(
    Snapshot Snapshot,
    TargetName Target,
    ForecastCalendar Calendar,
    IReadOnlyList<string> Locations,
    IReadOnlyList<CovariateChange> Changes,
    bool Explain
)
{
    /// <summary>What the models work on: the target, or the counts of a running total.</summary>
    public Signal Counts => Snapshot.Catalog[Snapshot.Catalog.CountOf(Target)];

    public CancellationToken Cancel { get; init; }

    /// <summary>Does something for each location, side by side, and gives the results in their order.</summary>
    public IEnumerable<T> EachLocation<T>(Func<string, T> work) =>
        Locations.AsParallel().AsOrdered().WithCancellation(Cancel).Select(work);
}

internal abstract record Outcome(string Location);

/// <param name="Horizons">A distribution for each of the calendar's horizons, or none if it forecasts a class.</param>
internal sealed record Prediction(string Location, IReadOnlyList<Quantiles> Horizons, Explanation? Explanation)
    : Outcome(Location)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<double[]>? Samples { get; init; }

    public ClassForecast? Class { get; init; }

    public IReadOnlyList<ClassForecast>? Classes { get; init; }
}

internal sealed record Refusal(string Location, string Reason) : Outcome(Location);
