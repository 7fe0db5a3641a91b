using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Profiles;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Releases;

/// <summary>
/// All that had been released by a date, that day included. It holds no later release, so nothing built on it can look
/// ahead.
/// </summary>
internal sealed class Snapshot
{
    private static readonly SnapshotCache<DateOnly, Snapshot> Backdated = new();
    private static readonly SnapshotCache<Dictionary<string, Dictionary<string, double>>> MergedStatics = new();
    private static readonly SnapshotCache<IReadOnlyList<Flow>> MergedFlows = new();
    private static readonly SnapshotCache<(string Signal, Step), IReadOnlyDictionary<string, Observed>> ObservedValues =
        new();
    private static readonly SnapshotCache<(string Signal, Step), IReadOnlyDictionary<string, Series>> PublishedValues =
        new();

    private readonly History _history;
    private readonly ReleaseStream[] _streams;
    private readonly Release[] _tables;
    private readonly ILookup<string, ReleaseStream> _bySignal;
    private readonly Lazy<Gazetteer> _places;
    private string? _identity;

    public Snapshot(History history, DateOnly asOf)
    {
        _history = history;
        AsOf = asOf;
        _streams = [.. history.Streams.Select(stream => stream.KnownBy(asOf)).Where(stream => stream.Dates.Count > 0)];
        _tables = [.. history.Tables.Where(release => release.Vintage.IsKnownBy(asOf))];
        _bySignal = _streams.ToLookup(stream => stream.Key.Signal);
        Catalog = new(Described.Signals.Where(signal => _bySignal.Contains(signal.Name)));
        _places = new(MergePlaces);
    }

    public DescribedDataset Described => _history.Described;

    public Edition Edition => _history.Edition;

    public Dataset Dataset => Described.Dataset;

    public Profile Profile => Described.Profile;

    public SignalCatalog Catalog { get; }

    public Gazetteer Places => _places.Value;

    public DateOnly AsOf { get; }

    /// <summary>Null unless models are to read some other values than were reported.</summary>
    public StandIns? StandIns { get; private init; }

    /// <summary>
    /// It only grows, so it tells a later state of a day's snapshot from an earlier one. For that, a retracted release
    /// counts twice: once for coming and once for going.
    /// </summary>
    public int ReleaseCount => _streams.Sum(stream => stream.Dates.Count) + _tables.Length + 2 * Edition.Retracted;

    /// <summary>Two snapshots of a store that have the same identity hold the same, however much came later.</summary>
    public string Identity => _identity ??= Text.Digest(AsOf.Iso(), _history.IdentityOn(AsOf));

    /// <summary>The signals as published, without those that can be derived from them.</summary>
    public IEnumerable<string> Signals => _bySignal.Select(group => group.Key).Order(StringComparer.Ordinal);

    /// <summary>Static values by name, then location.</summary>
    public IReadOnlyDictionary<string, Dictionary<string, double>> Statics => MergedStatics.Get(this, MergeStatics);

    public IReadOnlyList<Flow> Flows =>
        MergedFlows.Get(this, () =>
            _tables
                .OfType<FlowsRelease>()
                .Select(release => release.Flows)
                .DefaultIfEmpty([])
                .Aggregate(
                    (earlier, later) =>
                        [.. earlier.Concat(later).GroupBy(flow => flow with { Size = 0 }).Select(pair => pair.Last())]
                )
        );

    /// <summary>Oldest first.</summary>
    public IEnumerable<ThresholdsRelease> Thresholds => _tables.OfType<ThresholdsRelease>();

    /// <summary>Oldest first.</summary>
    public IEnumerable<OutlinesRelease> Outlines => _tables.OfType<OutlinesRelease>();

    /// <summary>Oldest first.</summary>
    public IEnumerable<ForecastsRelease> ImportedRuns => _tables.OfType<ForecastsRelease>();

    public IReadOnlyList<Exclusion> Exclusions => _tables.OfType<ExclusionsRelease>().LastOrDefault()?.Exclusions ?? [];

    /// <summary>The snapshot of an earlier day, as it stood then.</summary>
    public Snapshot Earlier(DateOnly date) => date >= AsOf ? this : _history.Remembered(date);

    /// <summary>The same for one look, after which its memory is free again.</summary>
    public Snapshot EarlierOnce(DateOnly date) => date >= AsOf ? this : _history.AsOf(date);

    public Snapshot With(StandIns standIns) => new(_history, AsOf) { StandIns = standIns };

    /// <summary>This snapshot with some imported forecasts, whenever those became known.</summary>
    public Snapshot With(ForecastsRelease forecasts) =>
        Derived(
                $"{forecasts.Source} {forecasts.Subject}",
                _streams,
                [.. _tables, forecasts.Vintage.IsKnownBy(AsOf) ? forecasts : forecasts with { Vintage = default }]
            )
            .AsOf(AsOf);

    /// <summary>This snapshot with a release that was worked out from it.</summary>
    public Snapshot With(Signal signal, SeriesRelease derived)
    {
        var signals = Described.Signals.UnionBy([signal], each => each.Name);
        var described = Described with { Signals = [.. signals] };
        return Derived(derived.Subject, [.. _streams, ReleaseStream.Of([derived])], _tables, described).AsOf(AsOf);
    }

    /// <summary>
    /// The snapshot of an earlier day, had each value come out on the day after its date. It is revised data.
    /// </summary>
    public Snapshot BackdatedTo(DateOnly date) => Backdated.Get(this, date, () => BackdatedOnce(date));

    /// <summary>The same for one look.</summary>
    public Snapshot BackdatedOnce(DateOnly date)
    {
        var streams = _streams.Select(stream => stream.Backdated(days: 1));
        var tables = _tables.Select(release =>
            release is ForecastsRelease ? release : release with { Vintage = default }
        );
        return Derived("backdated", [.. streams], [.. tables]).AsOf(date);
    }

    /// <summary>An earlier snapshot's periods, with the values that they have now. It is revised data.</summary>
    public Snapshot RevisionOf(Snapshot earlier)
    {
        var releases =
            from then in earlier._streams
            join now in _streams on then.Key equals now.Key
            let known = then.Overlay.Series.Where(pair =>
                pair.Value.Newest is not null && now.Overlay.Series.ContainsKey(pair.Key)
            )
            let series = known.ToDictionary(
                pair => pair.Key,
                pair => now.Overlay.Series[pair.Key].Until(pair.Value.Newest!.Value)
            )
            let vintage = then.Key.BackdateDays is { } days ? new Vintage(BackdateDays: days) : new(earlier.AsOf)
            select ReleaseStream.Of([
                new SeriesRelease(then.Key.Source, vintage, then.Key.Signal, then.Key.Step, series),
            ]);
        return Derived($"revision of {earlier.Identity}", [.. releases], earlier._tables).AsOf(earlier.AsOf);
    }

    /// <summary>This snapshot and its earlier days, with nothing of any other location.</summary>
    public Snapshot Only(IReadOnlySet<string> locations)
    {
        var tables = _tables.Select(release =>
            release is PlacesRelease table
                ? table with
                {
                    Places = [.. table.Places.Where(place => locations.Contains(place.Code))],
                }
                : release
        );
        var chosen = Text.Digest(locations.Order(StringComparer.Ordinal));
        return new History(Described, [.. _streams.Select(stream => stream.Only(locations))], [.. tables], Edition)
        {
            IdentityOn = date => Text.Digest(_history.IdentityOn(date), chosen),
        }.AsOf(AsOf);
    }

    public Place PlaceOf(string location) => Places[location];

    /// <summary>The steps at which a signal can be had, finest first.</summary>
    public IReadOnlyList<Step> StepsOf(string signal) =>
        [.. Enum.GetValues<Step>().Where(step => StreamsOf(signal).Any(stream => step.CanBeMadeFrom(stream.Key.Step)))];

    /// <summary>The steps at which a signal can be had, or an error that lists the signals that there are.</summary>
    public IReadOnlyList<Step> Require(string signal, string parameter) =>
        StepsOf(signal) is { Count: > 0 } steps
            ? steps
            : throw BellwetherException.Unknown(
                Fault.NotFound,
                parameter,
                signal,
                Signals.SelectMany(Catalog.FormsOf).Distinct().Order(StringComparer.Ordinal),
                $"Only what had been released by {AsOf.Iso()} counts; "
                    + "a file is released on the day it is ingested, unless given --as-of or --backdate."
            );

    /// <summary>Those of a signal and of the form that it derives from.</summary>
    public IEnumerable<ReleaseStream> StreamsOf(string signal) =>
        Catalog.FormsOf(signal).SelectMany(form => _bySignal[form]);

    /// <summary>The releases of those streams that have a date, oldest first.</summary>
    public IEnumerable<ReleaseStamp> DatedReleasesOf(string signal, Func<StreamKey, bool> isWanted) =>
        StreamsOf(signal)
            .Where(stream => isWanted(stream.Key))
            .SelectMany(stream => stream.Stamps)
            .Where(release => release.Date is not null)
            .OrderBy(release => release.Date);

    /// <summary>
    /// The locations that a forecast of <paramref name="signal"/> must account for, whether or not they have data.
    /// </summary>
    public IReadOnlyList<string> LocationsOf(string signal, Step step)
    {
        var listed = PlaceTables()
            .Where(release => release.Source == Sources.Table)
            .SelectMany(release => release.Places);
        return
        [
            .. Observe(signal, step)
                .Keys.Union(Profile.ExpectedLocations)
                .Union(listed.Select(place => place.Code))
                .Order(StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// For each location, the one source that is used for a signal, with its releases laid over each other.
    /// </summary>
    public IReadOnlyDictionary<string, Observed> Observe(string signal, Step step) =>
        ObservedValues.Get(this, (signal, step), () =>
            new SourceChoice(Described, Catalog, AsOf).Observe(StreamsOf(signal), signal, step)
        );

    /// <summary>A signal as published, by location: derived to the step and form asked for, but not cleaned.</summary>
    public IReadOnlyDictionary<string, Series> Published(string signal, Step step) =>
        PublishedValues.Get(this, (signal, step), () =>
            Observe(signal, step)
                .ToDictionary(pair => pair.Key, pair => pair.Value.As(Catalog[signal], step, Dataset.WeekEnd))
        );

    private History Derived(
        string how,
        ReleaseStream[] streams,
        Release[] tables,
        DescribedDataset? described = null
    ) => new(described ?? Described, streams, tables, Edition) { IdentityOn = _ => Text.Digest(Identity, how) };

    // Most releases repeat the last one's list of places, and only its last appearance counts.
    private IEnumerable<PlacesRelease> PlaceTables() =>
        _tables.OfType<PlacesRelease>().Reverse().DistinctBy(release => (release.Source, release.Places)).Reverse();

    private Gazetteer MergePlaces()
    {
        var weakestFirst = PlaceTables()
            .OrderBy(release => Profile.TrustInPlacesOf(release.Source))
            .ThenByDescending(release => Profile.RankOf(release.Source));
        return new(Profile.Places, weakestFirst.SelectMany(release => release.Places));
    }

    private Dictionary<string, Dictionary<string, double>> MergeStatics()
    {
        Dictionary<string, Dictionary<string, double>> byName = [];
        foreach (var release in _tables.OfType<StaticRelease>())
        {
            foreach (var (name, location, value) in release.Values)
            {
                var byLocation = byName.TryGetValue(name, out var known) ? known : byName[name] = [];
                byLocation[location] = value;
            }
        }

        return byName;
    }
}
