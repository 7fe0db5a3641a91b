using Bellwether.Core.Languages;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Measures;

/// <summary>What a scenario changes, and what it rests on.</summary>
internal static class ScenarioWords
{
    /// <summary>Such as "coverage -10 points; transmission -20% from 2026-01-05".</summary>
    public static string TitleOf(IEnumerable<CovariateChange> changes, Language language) =>
        string.Join("; ", changes.Select(change => Of(change, language)));

    public static IEnumerable<string> AssumptionsOf(
        SeasonScenario scenario,
        IEnumerable<string> locations,
        Language language
    )
    {
        if (scenario.Vaccine is { } vaccine)
        {
            var places = locations.SelectMany(scenario.SmallestPartsOf).Distinct().ToList();
            var (coverage, effectiveness) = (
                RangeOf(places.Select(vaccine.FinalCoverageIn)),
                RangeOf(places.Select(vaccine.EffectivenessIn))
            );
            yield return language.Say(
                $"Unchanged, coverage reaches {coverage} and effectiveness is {effectiveness}. "
                    + $"Both are taken as exact, and a dose protects after 14 days."
            );
            yield return vaccine.Start is { } start
                ? language.Say(
                    $"Where coverage has no dates, doses follow the pace of US flu campaigns from {start}: "
                        + $"59% of them within three months."
                )
                : language.Say("Where coverage has no dates, it is taken to stand all year.");
        }

        if (scenario.Generation is not { } generation)
        {
            yield return language.Say(
                "Only the direct effect is given, since the disease's generation interval is not known."
            );
            yield break;
        }

        var (immunity, imported) = (Within(Spread.ImmunityRange), Within(Spread.ImportedRange));
        yield return language.Say(
            $"Spread is worked out with compartments, for a generation of {generation.MeanDays:days} days. One "
                + $"series cannot show the rest, so each path supposes that a wave leaves {immunity} of the "
                + $"immunity that would turn it unaided, and that {imported} of infections come from elsewhere."
        );
        if (scenario.Vaccine is not null)
        {
            var blocking = scenario.Blocking is { } given ? language.Percent(given) : Within(Spread.BlockingRange);
            yield return language.Say($"Of the vaccine's protection, {blocking} is taken to stop infection too.");
        }

        string Within((double Least, double Most) range) => RangeOf([range.Least, range.Most]);

        string RangeOf(IEnumerable<double> shares)
        {
            var written = shares.Order().Select(language.Percent).ToList();
            return written[0] == written[^1] ? written[0] : language.Range(written[0], written[^1]);
        }
    }

    private static string Of(CovariateChange change, Language language)
    {
        var isPercent = change.Covariate is Levers.Coverage or Levers.Effectiveness;
        var lever = change.Covariate switch
        {
            Levers.Transmission => language.Say("transmission"),
            Levers.Coverage => language.Say("coverage"),
            Levers.Effectiveness => language.Say("effectiveness"),
            Levers.Campaign => language.Say("campaign"),
            var other => other,
        };
        var amount = change switch
        {
            { Value: { } value } => language.Say(
                $"held at {(isPercent ? language.Percent(value / 100) : language.Number(value)):value}"
            ),
            { Scale: { } scale } => (scale >= 1 ? "+" : "") + language.Percent(scale - 1),
            { Covariate: Levers.Campaign, Shift: { } days } => days < 0
                ? language.Say($"{language.Days(-days):periods} earlier")
                : language.Say($"{language.Days(days):periods} later"),
            _ when isPercent => language.Say(
                Math.Abs(change.Shift!.Value),
                $"{Signed():amount} point",
                $"{Signed():amount} points"
            ),
            _ => Signed(),
        };
        return Phrases.Joined(
            lever,
            change.Group is { } group ? $"({group})" : null,
            amount,
            change.From is { } from ? language.Say($"from {from}") : null,
            change.To is { } to ? language.Say($"until {to}") : null
        );

        string Signed() => (change.Shift >= 0 ? "+" : "") + language.Number(change.Shift!.Value);
    }
}
