using System.Collections.Concurrent;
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
    private readonly Release[] _releases;
    private readonly ConcurrentDictionary<DateOnly, Snapshot> _earlier;
    private readonly ILookup<string, SeriesRelease> _bySignal;
    private readonly Lazy<Gazetteer> _places;
    private readonly Lazy<Dictionary<string, Dictionary<string, double>>> _statics;
    private readonly ConcurrentDictionary<object, Lazy<object>> _remembered = new();

    /// <param name="earlier">
    /// Earlier snapshots of the same releases that have been made already. A backtest asks for each many times.
    /// </param>
    public Snapshot(
        DescribedDataset described,
        DateOnly asOf,
        IEnumerable<Release> releases,
        ConcurrentDictionary<DateOnly, Snapshot> earlier
    )
    {
        _earlier = earlier;
        Described = described;
        AsOf = asOf;
        _releases = [.. releases.Where(release => release.Vintage.IsKnownBy(asOf))];
        _bySignal = _releases.OfType<SeriesRelease>().ToLookup(release => release.Signal);
        Catalog = new(described.Signals.Where(signal => _bySignal.Contains(signal.Name)));
        _places = new(MergePlaces);
        _statics = new(MergeStatics);
    }

    public DescribedDataset Described { get; }

    public Dataset Dataset => Described.Dataset;

    public Profile Profile => Described.Profile;

    public SignalCatalog Catalog { get; }

    public Gazetteer Places => _places.Value;

    public DateOnly AsOf { get; }

    /// <summary>It only grows, so it tells a later state of a day's snapshot from an earlier one.</summary>
    public int ReleaseCount => _releases.Length;

    /// <summary>The signals as published, without those that can be derived from them.</summary>
    public IEnumerable<string> Signals => _bySignal.Select(group => group.Key).Order(StringComparer.Ordinal);

    /// <summary>Static values by name, then location.</summary>
    public IReadOnlyDictionary<string, Dictionary<string, double>> Statics => _statics.Value;

    public IReadOnlyList<Flow> Flows =>
        Remember(nameof(Flows), () =>
            _releases
                .OfType<FlowsRelease>()
                .SelectMany(release => release.Flows)
                .GroupBy(flow => flow with { Size = 0 })
                .Select(pair => pair.Last())
                .ToList()
        );

    public IReadOnlyList<Exclusion> Exclusions =>
        _releases.OfType<ExclusionsRelease>().LastOrDefault()?.Exclusions ?? [];

    /// <summary>The snapshot of an earlier day, as it stood then.</summary>
    public Snapshot Earlier(DateOnly date) =>
        date >= AsOf ? this : _earlier.GetOrAdd(date, _ => new(Described, date, _releases, _earlier));

    /// <summary>This snapshot with a release that was worked out from it.</summary>
    public Snapshot With(Signal signal, SeriesRelease derived)
    {
        var signals = Described.Signals.UnionBy([signal], each => each.Name);
        return new(Described with { Signals = [.. signals] }, AsOf, [.. _releases, derived], new());
    }

    /// <summary>
    /// The snapshot of an earlier day, had each value come out on the day after its date. It is revised data.
    /// </summary>
    public Snapshot BackdatedTo(DateOnly date) => Remember((nameof(BackdatedTo), date), () =>
        {
            var backdated = _releases.Select(release =>
                release with
                {
                    Vintage = release is SeriesRelease ? new(BackdateDays: 1) : default,
                }
            );
            return new Snapshot(Described, date, backdated, new());
        });

    public Place PlaceOf(string location) => Places[location];

    /// <summary>The steps at which a signal can be had, finest first.</summary>
    public IReadOnlyList<Step> StepsOf(string signal) =>
        [.. Enum.GetValues<Step>().Where(step => ReleasesOf(signal).Any(release => step.CanBeMadeFrom(release.Step)))];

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

    /// <summary>The releases of a signal or of the form it derives from, oldest first within each form.</summary>
    public IEnumerable<SeriesRelease> ReleasesOf(string signal) =>
        Catalog.FormsOf(signal).SelectMany(form => _bySignal[form]);

    /// <summary>
    /// The locations that a forecast of <paramref name="signal"/> must account for, whether or not they have data.
    /// </summary>
    public IReadOnlyList<string> LocationsOf(string signal, Step step)
    {
        var listed = _releases
            .OfType<PlacesRelease>()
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
        Remember((nameof(Observe), signal, step), () =>
            new SourceChoice(Described, Catalog, AsOf).Observe(ReleasesOf(signal), signal, step)
        );

    /// <summary>A signal as published, by location: derived to the step and form asked for, but not cleaned.</summary>
    public IReadOnlyDictionary<string, Series> Published(string signal, Step step) =>
        Remember((nameof(Published), signal, step), () =>
            Observe(signal, step)
                .ToDictionary(pair => pair.Key, pair => pair.Value.As(Catalog[signal], step, Dataset.WeekEnd))
        );

    /// <summary>
    /// Computes something from this snapshot once. It can be shared because a snapshot never changes.
    /// </summary>
    public T Remember<T>(object key, Func<T> compute)
        where T : class => (T)_remembered.GetOrAdd(key, _ => new(compute)).Value;

    private Gazetteer MergePlaces()
    {
        var weakestFirst = _releases
            .OfType<PlacesRelease>()
            .OrderBy(release => Profile.TrustInPlacesOf(release.Source))
            .ThenByDescending(release => Profile.RankOf(release.Source));
        return new(Profile.Places, weakestFirst.SelectMany(release => release.Places));
    }

    private Dictionary<string, Dictionary<string, double>> MergeStatics() =>
        _releases
            .OfType<StaticRelease>()
            .SelectMany(release => release.Values)
            .GroupBy(value => value.Name)
            .ToDictionary(
                name => name.Key,
                name =>
                    name.GroupBy(value => value.Location).ToDictionary(place => place.Key, place => place.Last().Value)
            );
}
