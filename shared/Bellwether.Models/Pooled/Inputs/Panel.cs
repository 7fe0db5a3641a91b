using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Pooled.Inputs;

/// <summary>One signal in every location, on the pooled scale.</summary>
internal sealed class Panel
{
    /// <summary>It stands in for a population that is not known.</summary>
    public const double UsualPopulation = 1e6;

    private const double BackgroundInQuartiles = 4;

    private readonly ConcurrentDictionary<(Delegate Features, DateOnly Date), double[]> _means = new();
    private readonly List<ScaledSeries> _parts;
    private readonly Lazy<Peers> _peers;

    private Panel(
        Snapshot snapshot,
        string signal,
        IReadOnlyDictionary<string, Series> values,
        IReadOnlyDictionary<string, Series> reference
    )
    {
        Signal = snapshot.Catalog[signal];
        Series = values
            .Where(pair => pair.Value.Newest is not null)
            .ToDictionary(
                pair => pair.Key,
                pair => new ScaledSeries(Signal, pair.Value, reference[pair.Key], snapshot.PlaceOf(pair.Key).Population)
            );
        MeanRootHigh = Sample.Mean([.. Series.Values.Select(series => Math.Sqrt(series.High))]);
        var totals = snapshot.Places.TotalsAmong(Series.Keys);
        _parts = [.. Series.Where(pair => !totals.Contains(pair.Key)).Select(pair => pair.Value)];
        _peers = new(() => new(_parts));
    }

    public Signal Signal { get; }

    public IReadOnlyDictionary<string, ScaledSeries> Series { get; }

    /// <summary>The mean, over the locations, of the root of each one's high value.</summary>
    public double MeanRootHigh { get; }

    /// <summary>Whether there is more than one location, totals aside.</summary>
    public bool HasSeveral => _parts.Count > 1;

    public Peers Peers => _peers.Value;

    /// <param name="corrected">Whether the newest periods are raised by the reporting correction.</param>
    public static Panel Of(Snapshot snapshot, string signal, Step step, bool corrected = true) =>
        snapshot.Remember((nameof(Panel), signal, step, corrected), () =>
            new Panel(snapshot, signal, snapshot.Comparable(signal, step, corrected), snapshot.Comparable(signal, step))
        );

    /// <summary>
    /// A syndrome's visits without those for other illnesses, so that its waves rise from near zero as one disease's
    /// do. The disease is taken to cause the share v/(v + b) of a value v, where b is four times the lower quartile.
    /// </summary>
    public static Panel WithoutBackground(Snapshot snapshot, string signal, Step step)
    {
        var values = snapshot
            .Comparable(signal, step)
            .ToDictionary(
                pair => pair.Key,
                pair =>
                {
                    var background = BackgroundInQuartiles * Sample.Quantile(pair.Value.Values.ToArray(), 0.25);
                    return pair.Value.Map((_, value) => value > 0 ? value * value / (value + background) : value);
                }
            );
        return new(snapshot, signal, values, values);
    }

    /// <summary>
    /// The means of some features over all locations but totals, weighted by the root of population. They are kept,
    /// since every location's row needs the same.
    /// </summary>
    public double[] MeansOf(Func<ScaledSeries, DateOnly, double[]> features, DateOnly date) =>
        _means.GetOrAdd((features, date), _ =>
        {
            var moments = new Moments[features(Series.Values.First(), date).Length];
            foreach (var part in _parts)
            {
                var weight = Math.Sqrt(part.Population ?? UsualPopulation);
                foreach (var (i, value) in features(part, date).Index())
                {
                    moments[i].Add(value, weight);
                }
            }

            return Array.ConvertAll(moments, each => each.Mean.Or(0));
        });
}
