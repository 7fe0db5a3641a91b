using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Pooled;

/// <summary>
/// One location's series on the pooled scale: z = u / (the 95th percentile of u), with u = (value + offset)^¼.
/// The root steadies the variance, and the division makes a small state's flu look like a large state's clinic visits.
/// </summary>
internal sealed class Track
{
    private readonly double _offset;

    /// <param name="reference">The values that set the scale.</param>
    public Track(Series values, Series reference, double offset, double? population)
    {
        _offset = offset;
        High = Math.Max(0, Sample.Quantile(reference.Values.ToArray(), 0.95)) + offset;
        Population = population;
        Z = values.Map((_, value) => ToZ(value));
        Mean = Sample.Mean(Z.Values);
    }

    public Series Z { get; }

    /// <summary>The value at which z is 1.</summary>
    public double High { get; }

    public double Mean { get; }

    public double? Population { get; }

    public double ToZ(double value) => Math.Sqrt(Math.Sqrt((Math.Max(0, value) + _offset) / High));

    public double FromZ(double z) => Math.Pow(Math.Max(0, z), 4) * High - _offset;
}

/// <summary>One weekly signal in every location, on the pooled scale.</summary>
internal sealed class Panel
{
    public const double CountOffset = 0.3;
    private const double ShareOffset = 0.0001;

    private readonly Dictionary<DateOnly, (double Level, double[] Changes)> _pooled = [];

    private Panel(Snapshot snapshot, string signal, bool corrected)
    {
        Signal = signal;
        IsCount = SignalNames.MeasureOf(signal) != Measure.Index;
        var reference = snapshot.Comparable(signal);
        Tracks = snapshot
            .Comparable(signal, corrected)
            .Where(pair => pair.Value.Newest is not null)
            .ToDictionary(
                pair => pair.Key,
                pair => new Track(
                    pair.Value,
                    reference[pair.Key],
                    OffsetOf(reference[pair.Key]),
                    snapshot.PlaceOf(pair.Key).Population
                )
            );

        // A small share of a user's own index, whose unit is unknown.
        double OffsetOf(Series series) =>
            IsCount ? CountOffset
            : SignalNames.IsShare(signal) ? ShareOffset
            : signal == SignalNames.Ili ? 100 * ShareOffset
            : Math.Max(1e-9, 0.002 * series.Known.Max(point => point.Value));
    }

    /// <summary>The spans, in weeks, of <see cref="Pooled"/>'s changes.</summary>
    public static ReadOnlySpan<int> PooledSpans => [1, 2, 4];

    public string Signal { get; }

    public bool IsCount { get; }

    public IReadOnlyDictionary<string, Track> Tracks { get; }

    /// <param name="corrected">Whether the newest weeks are raised by the reporting correction.</param>
    public static Panel Of(Snapshot snapshot, string signal, bool corrected = true) =>
        snapshot.Remember((nameof(Panel), signal, corrected), () => new Panel(snapshot, signal, corrected));

    /// <summary>
    /// The other view of the same disease: ED shares for its admissions, and admissions for its ED shares.
    /// </summary>
    public static string? CompanionOf(string signal) =>
        SignalNames.DiseaseOf(signal) is not { } disease ? null
        : signal == SignalNames.AdmissionsOf(disease) ? SignalNames.EdShareOf(disease)
        : signal == SignalNames.EdShareOf(disease) ? SignalNames.AdmissionsOf(disease)
        : null;

    /// <summary>
    /// The level and recent changes of all locations together, weighted by the root of population. The nation is left
    /// out beside its states.
    /// </summary>
    public (double Level, double[] Changes) Pooled(DateOnly week)
    {
        lock (_pooled)
        {
            if (!_pooled.TryGetValue(week, out var pooled))
            {
                double[] changes =
                [
                    .. PooledSpans
                        .ToArray()
                        .Select(span =>
                            Average(track => track.Z[week] - track.Z[week.AddDays(-span * Step.Week.Days())])
                        ),
                ];
                _pooled[week] = pooled = (Average(track => track.Z[week] - track.Mean), changes);
            }

            return pooled;
        }
    }

    private double Average(Func<Track, double> valueOf)
    {
        double sum = 0,
            weights = 0;
        foreach (var (location, track) in Tracks)
        {
            if ((location != UsStates.Nation || Tracks.Count == 1) && valueOf(track) is var value and not double.NaN)
            {
                var weight = Math.Sqrt(track.Population ?? PooledFeatures.UsualPopulation);
                (sum, weights) = (sum + weight * value, weights + weight);
            }
        }

        return (sum / weights).Or(0);
    }
}
