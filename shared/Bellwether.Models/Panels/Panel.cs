using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Panels;

/// <summary>
/// One signal in every location, as every general model reads it. Its series come on two scales: logarithms, which the
/// shipped networks learnt on, and fourth roots, on which small counts are steadier. Each part is made when first used.
/// </summary>
internal sealed class Panel
{
    /// <summary>It stands in for a population that is not known.</summary>
    public const double UsualPopulation = 1e6;

    private const double BackgroundInQuartiles = 4;

    private static readonly SnapshotCache<(string Signal, Step, bool Corrected, int Memory), Panel> Cache = new();

    private static readonly SnapshotCache<(string Signal, Step), bool> Corrections = new();

    private readonly Snapshot _snapshot;
    private readonly bool _corrected;
    private readonly Dictionary<string, int> _places;
    private readonly HashSet<string> _totals;
    private readonly Lazy<AlignedLogs> _logs;
    private readonly Lazy<Dictionary<string, ScaledSeries>> _roots;
    private readonly Lazy<SharedCourse> _shared;
    private readonly Lazy<Peers> _peers;
    private readonly ConcurrentDictionary<string, AlignedLogs> _others = new();
    private readonly ConcurrentDictionary<(Delegate Features, DateOnly Date), double[]> _means = new();

    /// <param name="reference">Gives the values that set each location's scale.</param>
    /// <param name="memory">The most periods that its logarithms hold.</param>
    private Panel(
        Snapshot snapshot,
        Signal signal,
        Step step,
        IReadOnlyDictionary<string, Series> values,
        Func<string, Series> reference,
        bool corrected,
        int memory
    )
    {
        (_snapshot, _corrected, Signal, Layout) = (snapshot, corrected, signal, LogLayout.Of(step));
        Values = values.Where(pair => pair.Value.Newest is not null).ToDictionary();
        Locations = [.. Values.Keys];
        _places = Locations.Index().ToDictionary(place => place.Item, place => place.Index);
        _totals = snapshot.Places.TotalsAmong(Locations);

        var newest = Values.Values.Max(series => series.Newest) ?? snapshot.AsOf;
        var oldest = Values.Values.Min(series => (DateOnly?)series.Start) ?? newest;
        Length = Math.Min(memory, step.Between(oldest, newest) + 1);
        Start = step.Add(newest, 1 - Length);

        _logs = new(() => Aligned(signal, Values));
        _roots = new(() =>
            Locations
                .AsParallel()
                .AsOrdered()
                .Select(code =>
                    (code, new ScaledSeries(signal, Values[code], reference(code), snapshot.PlaceOf(code).Population))
                )
                .AsSequential()
                .ToDictionary()
        );
        _shared = new(() => new(Logs.Parts, Length));
        _peers = new(() => new([.. Parts.Select(part => Roots[part])]));
    }

    public Signal Signal { get; }

    public LogLayout Layout { get; }

    public Step Step => Layout.Step;

    public IReadOnlyList<string> Locations { get; }

    /// <summary>The locations that are no total of others.</summary>
    public IEnumerable<string> Parts => Locations.Where(location => !_totals.Contains(location));

    public bool HasSeveral => Locations.Count - _totals.Count > 1;

    /// <summary>The date of the logarithms' index 0.</summary>
    public DateOnly Start { get; }

    public int Length { get; }

    /// <summary>Whether there is an earlier year for this one to be like.</summary>
    public bool HasLastYear => Length > Layout.PeriodsIn(1);

    public IReadOnlyDictionary<string, Series> Values { get; }

    public AlignedLogs Logs => _logs.Value;

    public IReadOnlyDictionary<string, ScaledSeries> Roots => _roots.Value;

    public SharedCourse Shared => _shared.Value;

    public Peers Peers => _peers.Value;

    /// <summary>The other signals at its step, those of its own disease first.</summary>
    public IEnumerable<Signal> OtherSignals =>
        _snapshot
            .Catalog.WithoutTotals.Where(other =>
                other.Name != Signal.Name && _snapshot.StepsOf(other.Name).Contains(Step)
            )
            .OrderBy(other => other.Disease != Signal.Disease);

    /// <param name="corrected">Whether the newest periods are the nowcast's.</param>
    public static Panel Of(Snapshot snapshot, string signal, Step step, bool corrected = true) =>
        Of(
            snapshot,
            signal,
            step,
            corrected || step == Step.Day || !HasCorrections(snapshot, signal, step),
            LogLayout.Of(step).Memory
        );

    /// <summary>The same with twice the past, to learn from.</summary>
    public static Panel ForTraining(Snapshot snapshot, string signal, Step step) =>
        Of(snapshot, signal, step, corrected: true, 2 * LogLayout.Of(step).Memory);

    /// <summary>
    /// A syndrome's visits without those for other illnesses, so that its waves rise from near zero as one disease's
    /// do. The disease is taken to cause the share v/(v + b) of a value v, where b is four times the lower quartile.
    /// </summary>
    public Panel WithoutBackground()
    {
        var values = Values.ToDictionary(
            pair => pair.Key,
            pair =>
            {
                var background = BackgroundInQuartiles * Sample.Quantile(pair.Value.Values.ToArray(), 0.25);
                return pair.Value.Map((_, value) => value > 0 ? value * value / (value + background) : value);
            }
        );
        return new(_snapshot, Signal, Step, values, location => values[location], _corrected, Length);
    }

    /// <summary>Another signal's panel, of the same snapshot and step.</summary>
    public Panel Beside(string signal) => Of(_snapshot, signal, Step, _corrected);

    /// <summary>Another signal's logarithms, on this panel's locations and dates.</summary>
    public AlignedLogs LogsOf(Signal other) =>
        _others.GetOrAdd(other.Name, name => Aligned(other, Beside(name).Values));

    public LogSeries? LogsOf(string location) =>
        _places.TryGetValue(location, out var place) ? Logs.Series[place] : null;

    public int PlaceOf(string location) => _places[location];

    public int IndexOf(DateOnly date) => Step.Between(Start, date);

    /// <summary>
    /// At most so many parts, from the smallest to the largest in even steps, for work that need not read them all.
    /// </summary>
    public List<string> SpreadOfParts(int most)
    {
        var bySize = Parts.OrderBy(part => Sample.Mean(Values[part].Values)).ToList();
        var count = Math.Min(most, bySize.Count);
        var chosen = Enumerable.Range(0, count).Select(i => bySize[(2 * i + 1) * bySize.Count / (2 * count)]);
        return [.. chosen.Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// The means of some features over the parts, weighted by the root of population. They are kept, since every
    /// location's row needs the same.
    /// </summary>
    public double[] MeansOf(Func<ScaledSeries, DateOnly, double[]> features, DateOnly date) =>
        _means.GetOrAdd((features, date), _ =>
        {
            var moments = new Moments[features(Roots.Values.First(), date).Length];
            foreach (var part in Parts.Select(location => Roots[location]))
            {
                var weight = Math.Sqrt(part.Population ?? UsualPopulation);
                foreach (var (i, value) in features(part, date).Index())
                {
                    moments[i].Add(value, weight);
                }
            }

            return Array.ConvertAll(moments, each => each.Mean.Or(0));
        });

    // With nothing to correct in it or in any other signal, the two panels would be the same.
    private static bool HasCorrections(Snapshot snapshot, string signal, Step step) =>
        Corrections.Get(snapshot, (signal, step), () =>
            snapshot.NowcasterOf(signal, step)?.OpenLags > 0
            || snapshot.Signals.SelectMany(snapshot.StreamsOf).Any(stream => stream.Dates.Count > 1)
        );

    private static Panel Of(Snapshot snapshot, string signal, Step step, bool corrected, int memory) =>
        Cache.Get(snapshot, (signal, step, corrected, memory), () =>
            new(
                snapshot,
                snapshot.Catalog[signal],
                step,
                snapshot.Comparable(signal, step, corrected),
                location => snapshot.Comparable(signal, step)[location],
                corrected,
                memory
            )
        );

    private AlignedLogs Aligned(Signal signal, IReadOnlyDictionary<string, Series> values)
    {
        var dates = Enumerable.Range(0, Length).Select(index => Step.Add(Start, index)).ToList();
        var series = Locations
            .AsParallel()
            .AsOrdered()
            .Select(location =>
                values.TryGetValue(location, out var known) ? LogsFrom([.. dates.Select(date => known[date])]) : null
            )
            .Select(each => each?.First >= 0 ? each : null)
            .ToList();
        return new(series, [.. series.Where((_, place) => !_totals.Contains(Locations[place])).OfType<LogSeries>()]);

        // A covariate that can be negative, such as a temperature, has no logarithm. Its standard score stands in.
        LogSeries LogsFrom(double[] own) =>
            signal.IsOutcome || signal.Name == Signal.Name || !own.Any(value => value < 0)
                ? LogSeries.Of(Layout, own, signal.IsAdditive, Length)
                : new(Layout, own, [.. own.Select(Scale.Of(own).Standardise)], offset: 0, isCount: false);
    }
}
