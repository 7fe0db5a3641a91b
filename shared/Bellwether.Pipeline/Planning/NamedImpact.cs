using Bellwether.Core;
using Bellwether.Core.Languages;
using Bellwether.Models.Measures;
using Bellwether.Models.Planning;

namespace Bellwether.Pipeline.Planning;

/// <summary>A saved scenario, as it comes out on one run and location.</summary>
/// <param name="Impact">Null if it could not be run; <paramref name="Warnings"/> then says why.</param>
internal sealed record NamedImpact(
    string Name,
    string Title,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> Assumptions,
    Impact? Impact
)
{
    public static NamedImpact Of(SavedScenario saved, PlannedRun plan, string location, Language language)
    {
        var (asOf, changes) = (plan.Snapshot.AsOf, saved.Scenario.Changes);
        var isPast = changes.Any(change => !change.IsOfVaccine() && change.From < asOf);
        var left = changes
            .Where(change => change.IsOfVaccine() || !(change.To <= asOf))
            .Select(change => !change.IsOfVaccine() && change.From < asOf ? change with { From = null } : change);
        try
        {
            var scenario = saved.Scenario with { Changes = [.. left] };
            var result = scenario.Changes.Count == 0 ? null : Scenarios.OverPaths(plan, [location], scenario, language);
            string[] past = isPast ? [language.Say($"What it would have changed before {asOf} is left out.")] : [];
            return new(
                saved.Name,
                result?.Title ?? ScenarioWords.TitleOf(changes, language),
                [.. result?.Warnings ?? [], .. past],
                result?.Assumptions ?? [],
                result?.Impacts.SingleOrDefault()
            );
        }
        catch (BellwetherException fault)
        {
            return new(
                saved.Name,
                ScenarioWords.TitleOf(changes, language),
                [language.IsEnglish ? fault.Message : language.Say("It does not fit the data as they are now.")],
                [],
                null
            );
        }
    }
}
