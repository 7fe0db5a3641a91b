using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Simlr;

/// <param name="Direction">+1 stricter, −1 relaxed.</param>
internal sealed record PolicyChange(DateOnly Date, string Policy, int Direction);

/// <summary>
/// A region's policy changes up to an origin, the chances of the next, and from them the chance that its trend holds in
/// each week ahead.
/// </summary>
internal sealed class PolicyOutlook
{
    private const int WeeksSeen = 8;

    private readonly PolicyTables _tables;
    private readonly Dictionary<int, int> _known = [];
    private readonly Dictionary<int, int> _acting;

    /// <param name="urgency">The urgency network's answer for the origin's week.</param>
    /// <param name="supposed">A scenario's changes, which count as known.</param>
    public PolicyOutlook(
        Snapshot snapshot,
        string location,
        PolicyTables tables,
        DateOnly origin,
        IReadOnlyList<double> urgency,
        IEnumerable<CovariateChange> supposed,
        bool supposedEndTrend = true
    )
    {
        _tables = tables;
        var tracked = tables
            .Policies!.Select(name =>
                (Name: name, Levels: snapshot.Published(name, Step.Day).GetValueOrDefault(location))
            )
            .Where(policy => policy.Levels?.Newest >= origin.AddDays(-7 * WeeksSeen))
            .ToList();
        HasData = tracked.Count > 0;
        var (first, levels) = (
            origin.AddDays(-7 * WeeksSeen),
            tracked
                .Select(policy => policy.Levels!.Until(origin.AddDays(-7 * WeeksSeen)).Known.LastOrDefault().Value)
                .ToArray()
        );
        List<PolicyChange> changes = [];
        for (var day = first.AddDays(1); day <= origin; day = day.AddDays(1))
        {
            foreach (var (i, (name, series)) in tracked.Index())
            {
                var level = series![day].Or(levels[i]);
                changes.AddRange(level == levels[i] ? [] : [new(day, name, Math.Sign(level - levels[i]))]);
                levels[i] = level;
            }
        }

        // A week's change is its first day's; if that day both tightens and relaxes, it tightens. Weeks past the policy
        // data stay unknown.
        Changes = changes;
        var reported = tracked.Max(policy => policy.Levels!.Newest);
        for (var week = 1 - WeeksSeen; week <= 0 && origin.AddDays(7 * week - 6) <= reported; week++)
        {
            _known[week] = changes
                .Where(change => WeekOf(change.Date) == week)
                .GroupBy(change => change.Date)
                .FirstOrDefault()
                ?.Max(change => change.Direction)
                ?? 0;
        }

        WeeksSinceChange = -_known
            .Where(week => week.Value != 0)
            .Select(week => week.Key)
            .DefaultIfEmpty(1 - WeeksSeen)
            .Max();
        Next = HasData ? tables.NextPolicy(WeeksSinceChange, urgency) : [0, 1, 0];
        _acting = supposedEndTrend ? _known : new(_known);
        foreach (var change in supposed)
        {
            _acting[WeekOf(change.From!.Value)] = (int)change.Value!;
        }

        int WeekOf(DateOnly date) => date.EndOfWeek(origin.DayOfWeek).DaysSince(origin) / 7;
    }

    public bool HasData { get; }

    public IReadOnlyList<PolicyChange> Changes { get; }

    public int WeeksSinceChange { get; }

    /// <summary>π: the chances that a week not yet seen relaxes, keeps or tightens policy.</summary>
    public double[] Next { get; }

    /// <summary>
    /// ω for each week ahead: the chance of no change of trend, given the changes four, three and two weeks before it,
    /// unknown ones drawn from π. Once a change of trend is as good as certain, the trend is not followed again.
    /// </summary>
    public double[] TrendHolds(int weeks)
    {
        var holds = new double[weeks];
        for (var ahead = 1; ahead <= weeks; ahead++)
        {
            var chance = (
                from oldest in Chances(ahead - 4)
                from middle in Chances(ahead - 3)
                from latest in Chances(ahead - 2)
                select oldest.Chance
                    * middle.Chance
                    * latest.Chance
                    * _tables.Trend([oldest.Change, middle.Change, latest.Change])[1]
            ).Sum();
            holds[ahead - 1] = ahead > 1 && holds[ahead - 2] < 0.001 ? Math.Min(chance, holds[ahead - 2]) : chance;
        }

        return holds;
    }

    /// <summary>
    /// For each week ahead, the weeks of growth up to it that tightenings act on, less those of relaxations.
    /// </summary>
    public double[] WeeksRestrained(int weeks) =>
        [
            .. Enumerable
                .Range(1, weeks)
                .Select(ahead =>
                    (double)
                        _acting.Sum(change =>
                            change.Value
                            * PolicyEffect.WeeksAfter.Count(after =>
                                change.Key + after >= 1 && change.Key + after <= ahead
                            )
                        )
                ),
        ];

    private IEnumerable<(int Change, double Chance)> Chances(int week) =>
        _known.TryGetValue(week, out var change) ? [(change, 1)] : Next.Select((chance, i) => (i - 1, chance));
}
