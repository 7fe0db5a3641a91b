using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Models.DeepCovidNet;

/// <summary>Lays out rows of standardised inputs. A gap is 0, the mean. Threads may share it.</summary>
internal sealed class CountyInputs
{
    /// <summary>By week one network serves every horizon, and is told which by this constant.</summary>
    public const string WeeksAhead = "weeks-ahead";

    // A signal that is a few days late keeps its last value.
    private const int DaysCarried = 7;

    private readonly IReadOnlyList<FeatureGroup> _groups;
    private readonly RawFeatures _raw;
    private readonly int _periodDays;
    private readonly DateOnly _start;
    private readonly int _periods;
    private readonly FeatureReader[][] _readers;
    private readonly ConcurrentDictionary<string, float[]> _tracks = [];
    private readonly ConcurrentDictionary<(int Group, string Location), (float Size, string Source)[]> _sources = [];

    /// <param name="first">The earliest day, or week, that a row may end on.</param>
    /// <param name="levelsOf">The weekly target whose level is forecast; null by day.</param>
    public CountyInputs(
        Snapshot snapshot,
        IReadOnlyList<FeatureGroup> groups,
        DateOnly first,
        DateOnly last,
        string? levelsOf = null
    )
    {
        _groups = groups;
        _raw = new(snapshot, levelsOf);
        _periodDays = levelsOf is null ? 1 : 7;
        _start = first.AddDays(_periodDays * (1 - groups.Max(group => group.Days)));
        _periods = last.DaysSince(_start) / _periodDays + 1;
        Width = groups.Sum(group => group.Width());
        _readers =
        [
            .. groups.Select(group => group.Features.Select(each => _raw.ReaderOf(group.Kind, each.Name)).ToArray()),
        ];
    }

    public int Width { get; }

    /// <param name="newest">The newest day of input.</param>
    public void Write(string location, DateOnly newest, Span<float> row, int weeksAhead = 0)
    {
        var period = newest.DaysSince(_start) / _periodDays;
        var own = TracksOf(location);
        var (at, groupStart) = (0, 0);
        foreach (var (index, group) in _groups.Index())
        {
            var count = group.Features.Count;
            var firstDay = group.Kind == GroupKind.Constant ? 0 : period + 1 - group.Days;
            var block = row.Slice(at, group.Width());
            if (group.Name == WeeksAhead)
            {
                block[0] = Standardised(group.Features[0], weeksAhead);
            }
            else if (group.Kind == GroupKind.CrossCounty)
            {
                WriteSources(SourcesOf(index, location), group, groupStart + firstDay * count, block);
            }
            else
            {
                own.AsSpan(groupStart + firstDay * count, block.Length).CopyTo(block);
            }

            at += block.Length;
            groupStart += PeriodsOf(group) * count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Standardised(Feature feature, double value) =>
        (float)Math.Clamp(feature.Scale.Standardise(feature.Bent(value)), -10, 10);

    private (float Size, string Source)[] SourcesOf(int index, string location) =>
        _sources.GetOrAdd((index, location), _ =>
        {
            var size = _groups[index].Features[0];
            var largest = _raw.FlowsInto(size.Name)[location].Take(_groups[index].Sources);
            return [.. largest.Select(flow => (Standardised(size, flow.Size), flow.From))];
        });

    // Each source's own tracks, with the flow's size in place of the first feature.
    private void WriteSources((float Size, string Source)[] sources, FeatureGroup group, int first, Span<float> block)
    {
        var count = group.Features.Count;
        block.Clear();
        foreach (var (rank, (size, source)) in sources.Index())
        {
            var tracks = TracksOf(source);
            for (var day = 0; day < group.Days; day++)
            {
                var features = block.Slice((day * group.Sources + rank) * count, count);
                tracks.AsSpan(first + day * count, count).CopyTo(features);
                features[0] = size;
            }
        }
    }

    private int PeriodsOf(FeatureGroup group) => group.Kind == GroupKind.Constant ? 1 : _periods;

    private float[] TracksOf(string location) => _tracks.GetOrAdd(location, MakeTracks);

    // A location's standardised values for all periods: by group, then period, then feature. A cold forecast would
    // end before the runtime had optimised it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] MakeTracks(string location)
    {
        var tracks = new float[_groups.Sum(group => PeriodsOf(group) * group.Features.Count)];
        var groupStart = 0;
        foreach (var (group, readers) in _groups.Zip(_readers))
        {
            var periods = PeriodsOf(group);
            for (var index = 0; index < readers.Length; index++)
            {
                var (feature, valueOn) = (group.Features[index], readers[index](location));
                for (var period = 0; period < periods; period++)
                {
                    var value = Carried(valueOn, _start.AddDays(period * _periodDays));
                    tracks[groupStart + period * readers.Length + index] = Standardised(feature, value);
                }
            }

            groupStart += periods * readers.Length;
        }

        return tracks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Carried(Func<DateOnly, double> valueOn, DateOnly date)
    {
        var value = double.NaN;
        for (var back = 0; back <= DaysCarried && double.IsNaN(value); back += _periodDays)
        {
            value = valueOn(date.AddDays(-back));
        }

        return value;
    }
}
