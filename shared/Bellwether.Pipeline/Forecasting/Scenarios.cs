using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models.Forecasting;

namespace Bellwether.Pipeline.Forecasting;

/// <summary>The medians of both runs for one location and date, and the scenario's less the unchanged run's.</summary>
internal sealed record ScenarioDifference(
    LocationCode Location,
    int Horizon,
    DateOnly TargetEndDate,
    double Unchanged,
    double Scenario,
    double Difference
);

internal sealed record ScenarioResult(
    IReadOnlyList<CovariateChange> Changes,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<ScenarioDifference> Differences,
    RunView Unchanged,
    RunView Scenario
);

/// <summary>What a scenario can change.</summary>
internal sealed record ScenarioOptions(
    DatasetName Dataset,
    TargetName Target,
    ModelName Model,
    Step Step,
    DateOnly AsOf,
    IReadOnlyList<string> Covariates
)
{
    public static ScenarioOptions Of(PreparedForecast prepared) =>
        new(
            prepared.Model.Manifest.Dataset,
            prepared.Model.Manifest.Target,
            prepared.Model.Manifest.Model,
            prepared.Model.Manifest.Step,
            prepared.Snapshot.AsOf,
            prepared.Model.Levers
        );
}

/// <summary>Runs a forecast twice, as it is and with covariates changed. Nothing is stored.</summary>
internal static class Scenarios
{
    public const int MostChanges = 20;

    public const string Caveat =
        "The model's weights are associations in past data, not measured effects of an intervention. "
        + "A scenario shows what follows if those associations hold.";

    public static ScenarioResult Run(PreparedForecast prepared, IReadOnlyList<CovariateChange> asked)
    {
        if (asked.Count is 0 or > MostChanges)
        {
            throw BellwetherException.WrongCall(
                "changes",
                $"A scenario takes 1 to {MostChanges} changes. This model can change: "
                    + $"{string.Join(", ", prepared.Model.Levers)}."
            );
        }

        List<CovariateChange> changes = [.. asked.Select(change => Checked(change, prepared))];
        var (unchanged, scenario) = (prepared.WithinLimit().Run(), prepared.Run(changes));
        var differences =
            from pair in unchanged.Forecasts.Zip(scenario.Forecasts)
            from horizon in pair.First.Horizons.Zip(pair.Second.Horizons)
            let medians = (Unchanged: horizon.First.Median, Scenario: horizon.Second.Median)
            select new ScenarioDifference(
                pair.First.Location,
                horizon.First.Horizon,
                horizon.First.TargetEndDate,
                medians.Unchanged,
                medians.Scenario,
                Math.Round(medians.Scenario - medians.Unchanged, 8)
            );
        var added = scenario
            .Forecasts.SelectMany(forecast => forecast.Warnings)
            .Except(unchanged.Forecasts.SelectMany(forecast => forecast.Warnings));
        return new(changes, [Caveat, .. added], [.. differences], RunView.Of(unchanged), RunView.Of(scenario));
    }

    private static CovariateChange Checked(CovariateChange? change, PreparedForecast prepared)
    {
        var (model, asOf) = (prepared.Model, prepared.Snapshot.AsOf);
        if (model.Levers.Count == 0)
        {
            throw BellwetherException.WrongCall(
                "model",
                $"{model.Manifest.Model} has no covariates to change. Run the scenario with a trained seir model."
            );
        }

        if (change?.Covariate is null || !model.Levers.Contains(change.Covariate))
        {
            throw BellwetherException.Unknown(Fault.WrongCall, "covariate", change?.Covariate ?? "", model.Levers);
        }

        var hasOneAmount =
            change is { Scale: >= 0 and <= 100, Value: null } or { Scale: null, Value: > -1e12 and < 1e12 };
        if (!hasOneAmount)
        {
            throw BellwetherException.WrongCall(
                "changes",
                $"The change to {change.Covariate} needs either a scale from 0 to 100, "
                    + "such as 0.8 for a fifth less, or a value."
            );
        }

        return change.From < asOf
            ? throw BellwetherException.WrongCall(
                "from",
                $"A scenario changes the future: it cannot start before the as-of date, {asOf.Iso()}."
            )
            : change with
            {
                From = change.From ?? asOf.AddDays(1),
            };
    }
}
