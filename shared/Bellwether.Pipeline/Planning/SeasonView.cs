using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Models.Planning;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Planning;

/// <summary>Each period to the season's end, and what follows from them.</summary>
/// <param name="Model">That of the short forecast which it goes on from.</param>
/// <param name="Levels">The quantile levels, in the order of each period's values.</param>
internal sealed record SeasonView(
    DatasetName Dataset,
    TargetName Target,
    ModelName Model,
    Step Step,
    DateOnly AsOf,
    bool Simulated,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<Withheld> Withheld,
    IReadOnlyList<double> Levels,
    IReadOnlyList<LocationSeason> Seasons,
    string? Next = null
)
{
    /// <summary>The target's saved scenarios, where one location was asked for.</summary>
    public IReadOnlyList<NamedImpact>? Scenarios { get; init; }

    /// <param name="today">The dataset as it stands now.</param>
    public static SeasonView Of(PlannedRun plan, IReadOnlyList<string> locations, Snapshot today, Language language)
    {
        var run = Retelling.Of(plan.Run.Header, language);
        return new(
            run.Dataset,
            run.Target,
            run.Model,
            run.Step,
            run.AsOf,
            run.Simulated,
            [
                .. today.StaleWarnings(run.Target, run.Step, run.NewestDatum, language),
                .. run.Warnings,
                .. Paused(plan, locations, language),
            ],
            [
                .. run.Withheld.IntersectBy(locations.Where(location => !plan.Has(location)), place =>
                    place.Location.Value
                ),
            ],
            Quantiles.Levels,
            plan.SeasonsOf(locations, language)
        );
    }

    public void WriteCsv(TextWriter output) =>
        OutbreakCsv.WriteQuantiles(
            output,
            Target,
            Seasons.SelectMany(
                season => season.Periods,
                (season, period) => (season.Location.Value, period.Date, period.Quantiles)
            )
        );

    private static IEnumerable<string> Paused(PlannedRun plan, IReadOnlyList<string> locations, Language language) =>
        plan.Run.Header.Withheld.Select(place => place.Location.Value).Intersect(locations).Where(plan.Has).ToList()
            is [_, ..] paused
            ?
            [
                language.Say(
                    $"With no recent report, these rest on earlier years alone: {language.Some(paused):locations}."
                ),
            ]
            : [];
}
