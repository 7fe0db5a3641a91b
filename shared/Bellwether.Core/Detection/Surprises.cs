using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Detection;

/// <summary>A signal's recent jumps and missed reports, and the snapshot as it would be without them.</summary>
internal sealed class Surprises
{
    // A value within this factor of what was expected before a surprise has come back from it.
    private const double BackWithin = 2;

    private static readonly SnapshotCache<(string Signal, Step), Surprises> Cache = new();

    private readonly IReadOnlyDictionary<string, Judgement> _judgements;
    private readonly IReadOnlyDictionary<string, Cleaned> _cleaned;
    private readonly Func<string, Series> _settled;

    private Surprises(Snapshot snapshot, string signal, Step step)
    {
        // A running total is judged by its counts, which are not what is forecast.
        var isJudged = snapshot.Catalog[signal] is { IsOutcome: true, Measure: not Measure.Total };
        _judgements = isJudged ? Detector.Of(snapshot, signal, step) : new Dictionary<string, Judgement>();
        _cleaned = snapshot.Clean(signal, step);
        _settled = location => snapshot.WithLateReports(signal, location, _cleaned[location].Series);
        StandIns = _judgements
            .SelectMany(pair => StandInsFor(pair.Key, pair.Value.Recent), (pair, standIn) => (pair.Key, standIn))
            .ToLookup(each => each.Key, each => each.standIn);
        Without = StandIns.Count > 0 ? snapshot.With(new StandIns(snapshot, signal, step, StandIns)) : snapshot;
    }

    public ILookup<string, StandIn> StandIns { get; }

    /// <summary>The snapshot with expected values in place of the surprises.</summary>
    public Snapshot Without { get; }

    public static Surprises Of(Snapshot snapshot, string signal, Step step) =>
        Cache.Get(snapshot, (signal, step), () => new Surprises(snapshot, signal, step));

    public Finding? FindingOf(string location) => _judgements.GetValueOrDefault(location)?.Finding;

    /// <summary>Whether the value that a forecast starts from is a jump.</summary>
    public bool HasJumped(string location) =>
        FindingOf(location) is { Surprise: Surprise.Jump } jump && jump.Date == _cleaned[location].Series.Newest;

    /// <summary>Whether it is, and the one before it was not, so that it may yet prove a one-off.</summary>
    public bool HasJustJumped(string location) =>
        HasJumped(location) && _judgements[location].Recent is not [.., { Surprise: Surprise.Jump }, _];

    // A surprise that the later values bore out was a real change, and one that cleaning has mended needs no more.
    private IEnumerable<StandIn> StandInsFor(string location, IReadOnlyList<RecentValue> recent) =>
        from period in recent
        where period.Surprise is not null
        let next = recent.FirstOrDefault(later => later.Date > period.Date && later.Surprise != period.Surprise)
        where next is null || !StaysAway(period, next.Observed / next.KnownShare)
        where StaysAway(period, _settled(location)[period.Date])
        select new StandIn(period.Date, period.Observed, period.Expected / period.KnownShare);

    private static bool StaysAway(RecentValue surprise, double value) =>
        surprise.Surprise == Surprise.Jump
            ? value > BackWithin * surprise.Expected / surprise.KnownShare
            : value < surprise.Expected / surprise.KnownShare / BackWithin;
}
