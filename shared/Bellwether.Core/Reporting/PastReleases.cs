using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Reporting;

/// <summary>A signal as one source had it after a past release, beside what has become of those values.</summary>
/// <param name="Newest">The newest period of that release.</param>
/// <param name="Then">A location's value for a period, as it stood then.</param>
internal sealed record PastRelease(
    DateOnly Newest,
    Func<string, DateOnly, double> Then,
    IReadOnlyDictionary<string, Series> Now
);

/// <summary>
/// Chooses the past releases that a reporting correction learns from, out of every source that has any.
/// </summary>
internal sealed class PastReleases(Snapshot snapshot, string signal, Step step)
{
    private const double PeriodsUsed = 18.6;

    private const int MostUsed = 12;

    private readonly IReadOnlyDictionary<string, Series> _now = snapshot.Reviewed(signal, step);

    private readonly HashSet<string> _sourcesInUse =
    [
        .. snapshot
            .Observe(signal, step)
            .Values.Where(observed => !observed.Revised)
            .Select(observed => observed.Source),
    ];

    private readonly List<ReleaseStamp> _dated =
    [
        .. snapshot
            .DatedReleasesOf(signal, stream => stream.Signal == signal && stream.Step == step)
            .Where(release => release.Newest is not null),
    ];

    /// <summary>How far back releases are used: reporting habits change, so older ones mislead.</summary>
    public static int DaysUsed(Step step) => (int)(PeriodsUsed * step.Rules().UsualDays);

    /// <summary>
    /// One for each newest period, oldest first. A source in use comes before any other. Where a period had a
    /// preliminary and a final release, the one taken was as old as today's newest is, so that like corrects like.
    /// </summary>
    public List<PastRelease> Choose()
    {
        if (snapshot.Catalog[signal].Measure == Measure.Total || _dated.LastOrDefault(IsInUse) is not { } current)
        {
            return [];
        }

        var settled = _dated.GroupBy(release => release.Source).ToDictionary(source => source.Key, SettledValues);
        var newest = settled.ToDictionary(
            source => source.Key,
            source => source.Value.Values.Max(series => series.Newest)
        );
        var superseded = _dated.Where(release =>
            release.Newest < newest[release.Source] && snapshot.AsOf.DaysSince(release.Date!.Value) <= DaysUsed(step)
        );
        return
        [
            .. superseded
                .GroupBy(release => release.Newest)
                .OrderBy(period => period.Key)
                .Select(period =>
                    period.MinBy(release => (!IsInUse(release), Math.Abs(DelayOf(release) - DelayOf(current))))!
                )
                .TakeLast(MostUsed)
                .Select(release => new PastRelease(
                    release.Newest!.Value,
                    ValuesAfter(release),
                    settled[release.Source]
                )),
        ];
    }

    private static int DelayOf(ReleaseStamp release) => release.Date!.Value.DaysSince(release.Newest!.Value);

    private bool IsInUse(ReleaseStamp release) => _sourcesInUse.Contains(release.Source);

    // A source that is not in use is held against its own later releases: a difference between sources is no revision.
    private IReadOnlyDictionary<string, Series> SettledValues(IGrouping<string, ReleaseStamp> source) =>
        _sourcesInUse.Contains(source.Key)
            ? _now
            : source
                .First()
                .Stream.Overlay.Series.Where(pair => _now.ContainsKey(pair.Key))
                .ToDictionary(pair => pair.Key, pair => WhereStillUsed(pair.Key, pair.Value));

    // What has been excluded from the source in use teaches nothing in another.
    private Series WhereStillUsed(string location, Series values) =>
        values.Map((date, value) => double.IsNaN(_now[location][date]) ? double.NaN : value);

    // An archive may list only the values that a release changed, so the others are those of the releases before it.
    private static Func<string, DateOnly, double> ValuesAfter(ReleaseStamp release)
    {
        var then = release.Stream.OverlayAfter(release.Index).Series;
        return (location, date) => then.GetValueOrDefault(location)?[date] ?? double.NaN;
    }
}
