using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;

namespace Bellwether.Training.DeepCovid;

internal static class SignalGroups
{
    private const int MostSignals = 40;

    // The paper's groups, by the words in their signals' names.
    private static readonly (string Group, string[] Words)[] Published =
    [
        ("testing", ["tests", "negatives", "facilities", "providers"]),
        ("mobility", ["mobility", "retail", "grocery", "parks", "transit", "workplaces", "residential", "home"]),
        ("exposure", ["exposure"]),
        ("surveys", ["survey"]),
        ("policies", ["policy"]),
        (
            "line-list",
            [
                "cases",
                "deaths",
                "positives",
                "icu",
                "ventilated",
                "recovered",
                "hospitalized",
                "admissions",
                "admission",
                "cli",
            ]
        ),
    ];

    /// <summary>
    /// The user's groups; or else every other signal, in the paper's group for it or in one of its own. A disease's
    /// target takes only that disease's signals.
    /// </summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<string>> For(
        Snapshot snapshot,
        string signal,
        IReadOnlyList<string>? given
    )
    {
        var pairs = given is null
            ? snapshot
                .Signals.Select(SignalNames.CountOf)
                .Distinct()
                .Where(other => other != signal && SignalNames.DiseaseOf(other) == SignalNames.DiseaseOf(signal))
                .Take(MostSignals)
                .Select(other =>
                    (
                        Group: Published.FirstOrDefault(group => other.Split('-').Any(group.Words.Contains)).Group
                            ?? other,
                        Signal: other
                    )
                )
            : given
                .Select(group => group.Split(':', 2))
                .SelectMany(parts => parts[^1].Split('+'), (parts, other) => (Group: parts[0], Signal: other));
        foreach (var (_, other) in pairs)
        {
            snapshot.Require(
                other != signal
                    ? other
                    : throw BellwetherException.WrongCall(
                        "groups",
                        $"{signal} is the target; its own lags are always inputs."
                    ),
                "signal"
            );
        }

        return pairs
            .GroupBy(pair => pair.Group, pair => pair.Signal)
            .ToDictionary(group => group.Key, IReadOnlyList<string> (group) => [.. group.Distinct()]);
    }
}
