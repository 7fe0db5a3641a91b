using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Nowcasting;

/// <summary>A signal as one source had it after a past release, beside what has become of those values.</summary>
/// <param name="Newest">The newest period of that release.</param>
/// <param name="Age">How many periods have come since.</param>
/// <param name="Changed">Each location's values as they stood then, from the first that has changed since.</param>
internal sealed record PastRelease(
    string Source,
    DateOnly Released,
    DateOnly Newest,
    int Age,
    IReadOnlyDictionary<string, Series> Changed,
    IReadOnlyDictionary<string, Series> Now
)
{
    public double Then(string location, DateOnly period) =>
        Changed.TryGetValue(location, out var then) && period >= then.Start ? then[period] : Now[location][period];
}

/// <summary>Chooses the past releases that a nowcast learns from, out of every source that has any.</summary>
/// <param name="now">The signal's values as they stand.</param>
internal sealed class PastReleases(Snapshot snapshot, string signal, Step step, IReadOnlyDictionary<string, Series> now)
{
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

    /// <summary>
    /// How many periods back releases are used at first. Reporting habits change, so older ones mislead.
    /// </summary>
    public static int UsualPeriods(Step step) => step == Step.Day ? 84 : 20;

    /// <summary>The delay of today's newest release; null if there is none with a date.</summary>
    public ReleaseStamp? Current => _dated.LastOrDefault(IsInUse);

    /// <summary>
    /// One for each newest period, oldest first. A source in use comes before any other. Where a period had a
    /// preliminary and a final release, the one taken was as old as today's newest is, so that like corrects like.
    /// </summary>
    public List<PastRelease> Choose(int periods)
    {
        if (Current is not { } current)
        {
            return [];
        }

        var settled = _dated.GroupBy(release => release.Source).ToDictionary(source => source.Key, SettledValues);
        var newest = settled.ToDictionary(source => source.Key, source => source.Value.Values.Max(each => each.Newest));
        var chosen =
            from release in _dated
            where release.Newest < newest[release.Source] && release.Date >= step.Add(snapshot.AsOf, -periods)
            group release by release.Newest into period
            select period.MinBy(release => (!IsInUse(release), Math.Abs(DelayOf(release) - DelayOf(current))));
        return
        [
            .. from stream in chosen.OrderBy(release => release.Index).GroupBy(release => release.Stream)
            from each in stream.Zip(stream.Key.OverlaysAfter(stream.Select(release => release.Index)))
            let release = each.First
            let values = settled[release.Source]
            let past = new PastRelease(
                release.Source,
                release.Date!.Value,
                release.Newest!.Value,
                step.Between(release.Newest!.Value, newest[release.Source]!.Value),
                ChangesSince(each.Second, values, release.Newest!.Value, periods),
                values
            )
            orderby past.Newest
            select past,
        ];
    }

    private static int DelayOf(ReleaseStamp release) => release.Date!.Value.DaysSince(release.Newest!.Value);

    private bool IsInUse(ReleaseStamp release) => _sourcesInUse.Contains(release.Source);

    // A source that is not in use is held against its own later releases: a difference between sources is no revision.
    private IReadOnlyDictionary<string, Series> SettledValues(IGrouping<string, ReleaseStamp> source) =>
        _sourcesInUse.Contains(source.Key)
            ? now
            : source
                .First()
                .Stream.Overlay.Series.Where(pair => now.ContainsKey(pair.Key))
                .ToDictionary(pair => pair.Key, pair => WhereStillUsed(pair.Key, pair.Value));

    // What has been excluded from the source in use teaches nothing in another.
    private Series WhereStillUsed(string location, Series values) =>
        values.Map((date, value) => double.IsNaN(now[location][date]) ? double.NaN : value);

    private Dictionary<string, Series> ChangesSince(
        Overlay then,
        IReadOnlyDictionary<string, Series> settled,
        DateOnly newest,
        int periods
    )
    {
        var absent = snapshot.Catalog[signal] is { Absent: Absent.Zero, IsAbsentChosen: true } ? 0 : double.NaN;
        Dictionary<string, Series> changed = [];
        foreach (var (location, values) in settled)
        {
            var old = then.Series.GetValueOrDefault(location);
            var lag = periods - 1;
            while (lag >= 0 && IsUnchanged(step.Add(newest, -lag)))
            {
                lag--;
            }

            if (lag >= 0)
            {
                changed[location] = Series.Build(step.Add(newest, -lag), newest, step, ValueThen);
            }

            bool IsUnchanged(DateOnly period) => double.IsNaN(values[period]) || ValueThen(period) == values[period];

            double ValueThen(DateOnly period) => old?[period] is { } value && !Series.IsAbsent(value) ? value : absent;
        }

        return changed;
    }
}
