using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Bellwether.Core.Numerics;

namespace Bellwether.Models.Panels;

/// <summary>
/// For each location, those that have run ahead of and behind the rest at the same times as it. They are often its
/// neighbours, but no map is needed.
/// </summary>
internal sealed class Peers
{
    private const int MostPeers = 8;
    private const int MostCandidates = 100;
    private const int PeriodsOfChange = 3;

    private readonly ConcurrentDictionary<ScaledSeries, (ScaledSeries Series, double Weight)[]> _peers = new();
    private readonly List<(DateOnly Date, double Change)> _shared;
    private readonly Dictionary<ScaledSeries, double[]> _candidates;

    /// <param name="parts">The series that are no total of others.</param>
    public Peers(IReadOnlyList<ScaledSeries> parts)
    {
        var largest = parts.OrderByDescending(part => part.Population ?? part.High).Take(MostCandidates).ToList();
        _shared =
        [
            .. from point in largest.MaxBy(part => part.Z.Count)?.Z.Known ?? []
            let changes = largest.ConvertAll(part => part.ChangeOver(PeriodsOfChange, point.Date))
            select (point.Date, Sample.Mean([.. changes])),
        ];
        _candidates = largest.ToDictionary(part => part, DeviationsOf);
    }

    /// <summary>The weighted mean of something over those of a series' peers that have it.</summary>
    public double MeanAround(ScaledSeries series, Func<ScaledSeries, double> valueOf)
    {
        var values = new Moments();
        foreach (var (peer, weight) in _peers.GetOrAdd(series, Find))
        {
            values.Add(valueOf(peer), weight);
        }

        return values.Mean;
    }

    // A peer's weight is the square of its correlation, where that is positive.
    private (ScaledSeries Series, double Weight)[] Find(ScaledSeries series)
    {
        var own = _candidates.GetValueOrDefault(series) ?? DeviationsOf(series);
        var peers =
            from candidate in _candidates
            where candidate.Key != series
            let correlation = TensorPrimitives.CosineSimilarity<double>(own, candidate.Value)
            where correlation > 0
            orderby correlation descending
            select (candidate.Key, correlation * correlation);
        return [.. peers.Take(MostPeers)];
    }

    private double[] DeviationsOf(ScaledSeries series) =>
        [.. _shared.Select(shared => (series.ChangeOver(PeriodsOfChange, shared.Date) - shared.Change).Or(0))];
}
