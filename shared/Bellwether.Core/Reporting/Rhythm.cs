using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Core.Reporting;

/// <summary>When a signal's next release is overdue, going by how its releases have come.</summary>
internal static class Rhythm
{
    private const int FewestWaits = 1;
    private const int WaitsRemembered = 12;

    // One holiday's delay does not become the rule.
    private const double UsualShare = 0.8;

    private static readonly SnapshotCache<(string Signal, Step), int> Cache = new();

    /// <summary>
    /// The age in days at which the newest datum is stale: the age that it usually has on the day that a newer one
    /// comes, and some days' grace. Until there have been two such releases, the step decides.
    /// </summary>
    public static int StaleAfterDays(this Snapshot snapshot, string signal, Step step) =>
        Cache.Get(snapshot, (signal, step), () => Measure(snapshot, signal, step));

    private static int Measure(Snapshot snapshot, string signal, Step step)
    {
        var rules = step.Rules();
        var sources = snapshot.Observe(signal, step).Values.Select(observed => observed.Source).ToHashSet();
        var releases = snapshot.DatedReleasesOf(signal, IsInUse);
        var waits = Waits(releases, step, snapshot.Dataset.WeekEnd).TakeLast(WaitsRemembered).Order().ToList();
        if (waits.Count >= FewestWaits)
        {
            return waits[(int)(UsualShare * (waits.Count - 1))] + rules.GraceDays;
        }

        var delay = snapshot
            .StreamsOf(signal)
            .Select(stream => stream.Key)
            .Where(IsInUse)
            .Max(stream => stream.BackdateDays)
            ?? 0;
        return Math.Max(rules.UsualStaleDays, delay + rules.UsualDays + rules.GraceDays);

        bool IsInUse(StreamKey stream) => sources.Contains(stream.Source) && step.CanBeMadeFrom(stream.Step);
    }

    // For each release that brought a new period, the age that the newest period had reached by then.
    private static IEnumerable<int> Waits(IEnumerable<ReleaseStamp> releases, Step step, DayOfWeek weekEnd)
    {
        DateOnly? newest = null;
        foreach (var release in releases)
        {
            if (release is not { Date: { } released, Newest: { } last })
            {
                continue;
            }

            var lastWholePeriod = step.Add(step.EndOf(last.AddDays(1), weekEnd), -1);
            if (lastWholePeriod > newest)
            {
                yield return released.DaysSince(newest.Value);
            }

            newest = lastWholePeriod <= newest ? newest : lastWholePeriod;
        }
    }
}
