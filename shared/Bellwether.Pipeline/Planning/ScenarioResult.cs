using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Measures;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Pipeline.Planning;

/// <summary>The medians of both runs for one location and date, and the scenario's less the unchanged run's.</summary>
internal sealed record ScenarioDifference(
    LocationCode Location,
    int Horizon,
    DateOnly TargetEndDate,
    double Unchanged,
    double Scenario,
    double Difference
);

/// <param name="Title">The changes that it shows, in words.</param>
/// <param name="Stale">Whether the data that its forecast starts from are overdue today.</param>
internal sealed record ScenarioResult(
    IReadOnlyList<CovariateChange> Changes,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<ScenarioDifference> Differences,
    RunView Unchanged,
    RunView Scenario,
    string Title,
    ScenarioSpan Over,
    bool Stale,
    IReadOnlyList<string> Assumptions,
    IReadOnlyList<Impact> Impacts
);

/// <summary>What a scenario can change over a model's short forecast.</summary>
/// <param name="Unproven">The covariates that made no forecast of held-out data better.</param>
internal sealed record ScenarioOptions(
    DatasetName Dataset,
    TargetName Target,
    ModelName Model,
    Step Step,
    DateOnly AsOf,
    IReadOnlyList<string> Covariates,
    IReadOnlyList<string> Unproven
)
{
    public static ScenarioOptions Of(PreparedForecast prepared)
    {
        var (model, manifest) = (prepared.Model, prepared.Model.Manifest);
        return new(
            manifest.Dataset,
            manifest.Target,
            manifest.Model,
            manifest.Step,
            prepared.Snapshot.AsOf,
            model.Levers,
            model.Forecaster.UnprovenLevers
        );
    }
}
