using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Pipeline.Forecasting;

/// <summary>A run, or a page of one, as the routes and the command line give it in JSON.</summary>
/// <param name="Levels">The quantile levels, in the order of each forecast's values.</param>
/// <param name="AgeDays">For a stored run, days from its as-of date to today.</param>
/// <param name="Next">The address of the next page.</param>
internal sealed record RunView(
    string Run,
    DatasetName Dataset,
    TargetName Target,
    ModelName Model,
    string ModelVersion,
    Step Step,
    DateOnly AsOf,
    DateOnly ReferenceDate,
    DateOnly? NewestRelease,
    DateOnly? NewestDatum,
    bool Simulated,
    bool RevisedData,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<Withheld> Withheld,
    IReadOnlyList<double>? Levels,
    IReadOnlyList<LocationForecast>? Forecasts,
    IReadOnlyList<Explanation>? Explanations,
    int? AgeDays = null,
    string? Next = null
)
{
    /// <summary>From <c>explain</c>, what changed since the last forecast.</summary>
    public ChangesView? Changes { get; init; }

    public static RunView Of(Run run) => Of(run.Header, run.Forecasts, run.Explanations);

    public static RunView Of(
        RunHeader run,
        IReadOnlyList<LocationForecast>? forecasts,
        IReadOnlyList<Explanation>? explanations
    ) =>
        new(
            run.Id,
            run.Dataset,
            run.Target,
            run.Model,
            run.ModelVersion,
            run.Step,
            run.AsOf,
            run.ReferenceDate,
            run.NewestRelease,
            run.NewestDatum,
            run.Simulated,
            run.RevisedData,
            run.Warnings,
            run.Withheld,
            forecasts is null ? null : Quantiles.Levels,
            forecasts,
            explanations
        );
}
