using Bellwether.Core;
using Bellwether.Core.Releases;

namespace Bellwether.Training.DeepCovid;

internal static class SignalGroups
{
    private const int MostSignals = 40;

    /// <summary>
    /// The user's groups; or else every other signal, in its topic's group or in one of its own. A disease's
    /// target takes that disease's signals, and those such as mobility that bear on any.
    /// </summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<string>> For(
        Snapshot snapshot,
        string signal,
        IReadOnlyList<string>? given
    )
    {
        var pairs = given is null
            ? snapshot
                .Catalog.WithoutTotals.Where(other => other.Name != signal)
                .Where(other =>
                    other.Disease == snapshot.Catalog[signal].Disease || other is { Disease: null, IsOutcome: false }
                )
                .Take(MostSignals)
                .Select(other => (Group: other.Topic ?? other.Name, Signal: other.Name))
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
