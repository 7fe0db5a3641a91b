using Bellwether.Core;
using Bellwether.Core.Forecasts;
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
    public static UnusualView Of(Snapshot snapshot, IReadOnlyList<Finding> findings, IEnumerable<string> caveats)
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
            [Tally(findings.Count, unusual, byChance), .. caveats],
            [.. Ranked(findings)]
        );
    }

    private static IEnumerable<Finding> Ranked(IEnumerable<Finding> findings) =>
        findings
            .OrderBy(finding => (!finding.Unusual, finding.Surprise != Surprise.MissedReport, finding.Chance))
            .ThenByDescending(finding => finding.Observed / finding.Expected)
            .ThenBy(finding => finding.Location.Value, StringComparer.Ordinal);

    private static string Tally(int judged, int unusual, double byChance)
    {
        if (judged == 0)
        {
            return "No value could be held against what was expected.";
        }

        if (unusual == 0)
        {
            return judged == 1
                ? "The one value that was checked is not unusually high."
                : $"None of the {Text.Count(judged, "value")} that were checked is unusually high.";
        }

        var chance =
            byChance >= 0.95
                ? $"up to about {Text.Readable(Math.Round(byChance))}"
                : $"any at most {Text.Percent(byChance)} of the time";
        return $"{Text.Readable(unusual)} of {Text.Count(judged, "value")} {(unusual == 1 ? "is" : "are")} unusually "
            + $"high. Chance alone would flag {chance}.";
    }
}
