using Bellwether.Core;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;

namespace Bellwether.Pipeline.Detecting;

/// <summary>What is unusual in a dataset.</summary>
/// <param name="Judged">How many values were held against what was expected.</param>
/// <param name="ByChance">The most that chance alone should flag among so many, on average.</param>
/// <param name="Sentences">Those numbers in words, and what could not be judged.</param>
/// <param name="Findings">The unusual first, then likely missed reports, then the rest; each by its chance.</param>
internal sealed record UnusualView(
    DatasetName Dataset,
    DateOnly AsOf,
    bool Simulated,
    DetectionSettings Settings,
    int Judged,
    int Unusual,
    double ByChance,
    IReadOnlyList<string> Sentences,
    IReadOnlyList<Finding> Findings
)
{
    /// <param name="caveats">Sentences on what was not judged.</param>
    public static UnusualView Of(
        Snapshot snapshot,
        IReadOnlyList<Finding> findings,
        IEnumerable<string> caveats,
        Language language
    )
    {
        var settings = snapshot.Dataset.DetectionOrUsual();
        var unusual = findings.Count(finding => finding.Unusual);
        var byChance = Text.Significant(settings.FalseAlarms * findings.Count, 2);
        return new(
            snapshot.Dataset.Name,
            snapshot.AsOf,
            snapshot.Dataset.Simulated,
            settings,
            findings.Count,
            unusual,
            byChance,
            [Tally(findings.Count, unusual, byChance, language), .. caveats],
            [
                .. Ranked(findings)
                    .Select(finding =>
                        language.IsEnglish
                            ? finding
                            : finding.In(
                                language,
                                snapshot.Catalog[finding.Signal],
                                snapshot.StepsOf(finding.Signal)[0]
                            )
                    ),
            ]
        );
    }

    private static IEnumerable<Finding> Ranked(IEnumerable<Finding> findings) =>
        findings
            .OrderBy(finding => (!finding.Unusual, finding.Surprise != Surprise.MissedReport, finding.Chance))
            .ThenByDescending(finding => finding.Observed / finding.Expected)
            .ThenBy(finding => finding.Location.Value, StringComparer.Ordinal);

    private static string Tally(int judged, int unusual, double byChance, Language language)
    {
        if (unusual == 0)
        {
            return judged switch
            {
                0 => language.Say("No value could be held against what was expected."),
                1 => language.Say("The one value that was checked is not unusually high."),
                _ => language.Say($"None of the {judged:count} values that were checked is unusually high."),
            };
        }

        var values = language.Say(judged, $"{judged:count} value", $"{judged:count} values");
        return Phrases.Joined(
            language.Say(
                unusual,
                $"{unusual:count} of {values} is unusually high.",
                $"{unusual:count} of {values} are unusually high."
            ),
            byChance >= 0.95
                ? language.Say($"Chance alone would flag up to about {Math.Round(byChance):count}.")
                : language.Say($"Chance alone would flag any at most {language.Percent(byChance):share} of the time.")
        );
    }
}
