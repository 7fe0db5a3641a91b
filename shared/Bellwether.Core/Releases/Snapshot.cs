using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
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
    private readonly Lazy<Dictionary<string, Place>> _places;
    private readonly Lazy<Dictionary<string, Dictionary<string, double>>> _statics;
    private readonly ConcurrentDictionary<object, Lazy<object>> _remembered = new();

    /// <param name="earlier">
    /// Earlier snapshots of the same releases that have been made already. A backtest asks for each many times.
    /// </param>
    public Snapshot(
        Dataset dataset,
        DateOnly asOf,
        IEnumerable<Release> releases,
        ConcurrentDictionary<DateOnly, Snapshot> earlier
    )
    {
        _earlier = earlier;
        Dataset = dataset;
        AsOf = asOf;
        _releases = [.. releases.Where(release => release.Vintage.IsKnownBy(asOf))];
        _bySignal = _releases.OfType<SeriesRelease>().ToLookup(release => release.Signal);
        _places = new(MergePlaces);
        _statics = new(MergeStatics);
    }

    public Dataset Dataset { get; }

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
        date >= AsOf ? this : _earlier.GetOrAdd(date, _ => new(Dataset, date, _releases, _earlier));

    /// <summary>This snapshot with a release that was worked out from it.</summary>
    public Snapshot With(Release derived) => new(Dataset, AsOf, [.. _releases, derived], new());

    public Place PlaceOf(string location) => _places.Value.GetValueOrDefault(location) ?? new(location, null, null);

    /// <summary>The steps at which a signal can be had, finest first.</summary>
    public IReadOnlyList<Step> StepsOf(string signal) =>
        ReleasesOf(signal).ToList() switch
        {
            [] => [],
            var releases when releases.Any(release => release.Step == Step.Day) => [Step.Day, Step.Week],
            _ => [Step.Week],
        };

    /// <summary>The releases of a signal or of the form it derives from, oldest first within each form.</summary>
    public IEnumerable<SeriesRelease> ReleasesOf(string signal) =>
        SignalNames.FormsOf(signal).SelectMany(form => _bySignal[form]);

    /// <summary>
    /// The locations that a forecast of <paramref name="signal"/> must account for, whether or not they have data.
    /// </summary>
    public IReadOnlyList<string> LocationsOf(string signal, Step step)
    {
        var builtIn = Dataset.Name == Dataset.Respiratory ? UsStates.All.Select(state => state.Code) : [];
        var listed = _releases
            .OfType<PlacesRelease>()
            .Where(release => release.Source == Sources.Table)
            .SelectMany(release => release.Places);
        return
        [
            .. Observe(signal, step)
                .Keys.Union(builtIn)
                .Union(listed.Select(place => place.Code))
                .Order(StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// For each location, the one source that is used for a signal, with its releases laid over each other.
    /// </summary>
    public IReadOnlyDictionary<string, Observed> Observe(string signal, Step step) =>
        Remember((nameof(Observe), signal, step), () =>
        {
            var candidates =
                from release in ReleasesOf(signal)
                where release.Step <= step
                group release by (
                    release.Source,
                    Revised: release.Vintage.BackdateDays is not null,
                    release.Step,
                    release.Signal
                ) into stream
                orderby stream.Key.Revised, Sources.Rank(stream.Key.Source), stream.Key.Step != step, stream.Key.Signal
                    != signal
                from observed in Merge(stream)
                select observed;
            return candidates
                .GroupBy(pair => pair.Location, pair => pair.Observed)
                .OrderBy(group => group.Key, StringComparer.Ordinal)
                .ToDictionary(group => group.Key, group => Choose([.. group], step));
        });

    /// <summary>A signal as published, by location: derived to the step and form asked for, but not cleaned.</summary>
    public IReadOnlyDictionary<string, Series> Published(string signal, Step step) =>
        Remember((nameof(Published), signal, step), () =>
            Observe(signal, step).ToDictionary(pair => pair.Key, pair => pair.Value.As(signal, step, Dataset.WeekEnd))
        );

    /// <summary>
    /// Computes something from this snapshot once. It can be shared because a snapshot never changes.
    /// </summary>
    public T Remember<T>(object key, Func<T> compute)
        where T : class => (T)_remembered.GetOrAdd(key, _ => new(compute)).Value;

    // Sources are compared at the step asked for: days that end on a Friday leave that whole week unreported.
    private Observed Choose(IReadOnlyList<Observed> inOrder, Step step)
    {
        if (inOrder is [var only])
        {
            return only;
        }

        var ends = inOrder.Select(observed => observed.As(observed.Signal, step, Dataset.WeekEnd).Newest).ToList();
        var tooOld = ends.Max()?.AddDays(-Sources.DaysBehindToYield);
        return inOrder[Math.Max(0, ends.FindIndex(end => end > tooOld))];
    }

    private IEnumerable<(string Location, Observed Observed)> Merge(IEnumerable<SeriesRelease> stream) =>
        from release in stream
        from pair in release.Series
        let known = pair.Value.Until(release.Vintage.LastDateKnown(AsOf))
        where known.Count > 0
        group (release, known) by pair.Key into layers
        let last = layers.Last().release
        let series = Series.Overlay([.. layers.Select(layer => layer.known)])
        let backdate = last.Vintage.BackdateDays
        select (
            layers.Key,
            new Observed(
                last.Signal,
                series,
                last.Source,
                last.Vintage.Date ?? series.Newest?.AddDays(backdate ?? 0),
                backdate is not null
            )
        );

    // Weakest first: the built-in states, then tables of locations, then what came with the counts.
    private Dictionary<string, Place> MergePlaces()
    {
        var places = UsStates.All.ToDictionary(
            state => state.Code,
            state => new Place(state.Code, state.Name, state.Population)
        );
        var releases = _releases
            .OfType<PlacesRelease>()
            .OrderByDescending(release => Sources.IsLocationTable(release.Source))
            .ThenByDescending(release => Sources.Rank(release.Source));
        foreach (var place in releases.SelectMany(release => release.Places))
        {
            var before = places.GetValueOrDefault(place.Code);
            places[place.Code] = new(place.Code, place.Name ?? before?.Name, place.Population ?? before?.Population);
        }

        return places;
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
