using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Nowcasting;

/// <summary>
/// Where a signal's newest values will settle, at the step at which it is published. The share that is known at each
/// lag is learnt from the longest lag down, each from past counts over what those periods now are expected to come to.
/// That is the chain ladder, in a form that needs no release for every period.
/// </summary>
internal sealed class Nowcaster
{
    // By day, fewer releases or cases than this show nothing of the delays.
    private const int FewestDailyReleases = 3;
    private const int FewestDailyCases = 20;

    // A period of which less is known has not shown where it is going.
    private const double LeastShareToLearnFrom = 0.1;

    // Where falls are under this share of rises, they are slips, and no value is expected to fall.
    private const double NegligibleFalls = 0.05;

    private readonly Snapshot _snapshot;
    private readonly Signal _signal;
    private readonly IReadOnlyDictionary<string, Series> _values;
    private readonly LagFit[] _fits;
    private readonly ReleaseKind _today;
    private readonly ConcurrentDictionary<string, PlaceNowcast> _places = new();

    private Nowcaster(
        Snapshot snapshot,
        Signal signal,
        IReadOnlyDictionary<string, Series> values,
        Triangle triangle,
        DateOnly released,
        bool isAssumed
    )
    {
        (_snapshot, _signal, _values, Triangle, IsAssumed) = (snapshot, signal, values, triangle, isAssumed);
        Step = values.Values.First().Step;
        Newest = values.Values.Max(series => series.Newest)!.Value;
        OpenLags = isAssumed ? signal.LateDays!.Value : triangle.OpenLags;
        _today = KindOf(Newest, released);
        _fits = new LagFit[isAssumed ? 0 : OpenLags];
        for (var lag = _fits.Length - 1; lag >= 0; lag--)
        {
            var releases = triangle.Releases.Sum(RecencyOf);
            _fits[lag] = new([.. SamplesAt(lag)], releases, signal.IsAdditive);
        }

        var changes = _fits.Length > 0 ? triangle.At(0).Select(each => each.Now - each.Then).ToList() : [];
        OnlyRises = -changes.Where(change => change < 0).Sum() <= NegligibleFalls * changes.Sum(Math.Abs);
    }

    public Triangle Triangle { get; }

    public Step Step { get; }

    public DateOnly Newest { get; }

    /// <summary>How many of the newest periods may still change.</summary>
    public int OpenLags { get; }

    /// <summary>Whether they are only taken to be incomplete, since no release shows by how much.</summary>
    public bool IsAssumed { get; }

    public bool OnlyRises { get; }

    /// <summary>Null where nothing shows, or suggests, that values will change.</summary>
    /// <param name="values">As published at that step, less what is excluded.</param>
    public static Nowcaster? Of(Snapshot snapshot, Signal signal, Step step, IReadOnlyDictionary<string, Series> values)
    {
        if (values.Values.Max(series => series.Newest) is not { } newest)
        {
            return null;
        }

        var past = new PastReleases(snapshot, signal.Name, step, values);
        var triangle = Triangle.Of(past, signal, step, values.Values);
        if (step == Step.Day ? ShowsDailyDelays(triangle, signal) : triangle.Releases.Count > 0)
        {
            return new(snapshot, signal, values, triangle, past.Current!.Date!.Value, isAssumed: false);
        }

        // Only a list's own last days are incomplete, and not those at which a backdated one is cut.
        var end = snapshot.StreamsOf(signal.Name).Max(stream => stream.Overlay.Newest.Max());
        return step == Step.Day && signal.LateDays > 0 && newest >= end
            ? new(snapshot, signal, values, triangle, snapshot.AsOf, isAssumed: true)
            : null;
    }

    /// <summary>What to say where the delays are only assumed.</summary>
    public string Warning() =>
        Language.Stored(
            $"The last {Language.English.Days(OpenLags):days} of {_signal.Name:signal} are taken to be "
                + $"incomplete, and no report dates or earlier releases show by how much. "
                + $"They are estimated from the days before, and no trend is read from them."
        );

    public KnownShare ShareOn(string location, DateOnly period) => ShareAt(location, Step.Between(period, Newest));

    public PlaceNowcast For(string location) =>
        _places.GetOrAdd(location, _ => new(this, location, _values[location], _signal.IsAdditive));

    private static bool ShowsDailyDelays(Triangle triangle, Signal signal)
    {
        var hasSettled = signal.LateDays is > 0 and var days
            ? triangle.Releases.Any(release => release.Age >= days)
            : triangle.Releases.Count >= FewestDailyReleases;
        return hasSettled && triangle.At(0).Sum(each => each.Now) >= FewestDailyCases;
    }

    // After a holiday, reports are less regular than the few earlier holidays can show.
    private KnownShare ShareAt(string location, int lag)
    {
        if (lag < 0 || lag >= OpenLags)
        {
            return KnownShare.All;
        }

        var known = IsAssumed ? KnownShare.None : _fits[lag].For(location, _today);
        return _today.FollowsHoliday ? known with { Excess = 2 * known.Excess } : known;
    }

    // A release counts half for each half of the triangle's reach that it is old.
    private double RecencyOf(PastRelease release) => Math.Pow(0.5, 2.0 * (release.Age - 1) / Triangle.Periods);

    private IEnumerable<LagSample> SamplesAt(int lag)
    {
        foreach (var ofRelease in Triangle.At(lag).GroupBy(each => each.Release, ReferenceEqualityComparer.Instance))
        {
            var release = ofRelease.First().Release;
            var (kind, recency) = (KindOf(release.Newest, release.Released), RecencyOf(release));
            foreach (var (_, location, _, then, now) in ofRelease.Where(each => each.Then + each.Now > 0))
            {
                var share = ShareAt(location, lag + release.Age).Share;
                if (share >= LeastShareToLearnFrom)
                {
                    yield return new(location, kind, then, now / share, recency * Math.Min(1, share), share);
                }
            }
        }
    }

    private ReleaseKind KindOf(DateOnly newest, DateOnly released)
    {
        var first = newest.AddDays(1 - Step.Week.Rules().UsualDays);
        var days = Enumerable.Range(0, Math.Max(0, released.DaysSince(first) + 1)).Select(first.AddDays);
        var holidays = _snapshot.Profile.Knowledge.Holidays;
        return new(
            Step == Step.Day ? newest.DayOfWeek : null,
            days.Any(day => holidays.Any(holiday => (holiday.Month, holiday.Day) == (day.Month, day.Day)))
        );
    }
}
