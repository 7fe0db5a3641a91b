using System.Collections.Concurrent;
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
    private readonly (GroupKind Kind, Feature Feature, FeatureReader Reader)[] _features;
    private readonly ConcurrentDictionary<string, float[][]> _tracks = [];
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

        // Making a reader loads its signal, so they are made side by side.
        _features =
        [
            .. groups
                .SelectMany(group => group.Features, (group, feature) => (group.Kind, Feature: feature))
                .AsParallel()
                .AsOrdered()
                .Select(each => (each.Kind, each.Feature, _raw.ReaderOf(each.Kind, each.Feature.Name))),
        ];
    }

    public int Width { get; }

    /// <param name="newest">The newest day of input.</param>
    public void Write(string location, DateOnly newest, Span<float> row, int weeksAhead = 0)
    {
        var period = newest.DaysSince(_start) / _periodDays;
        var (at, own) = (0, TracksOf(location));
        for (int index = 0, track = 0; index < _groups.Count; track += _groups[index++].Features.Count)
        {
            var (group, count) = (_groups[index], _groups[index].Features.Count);
            var sources = group.Kind == GroupKind.CrossCounty ? SourcesOf(index, location) : null;
            if (group.Name == WeeksAhead)
            {
                row[at++] = Standardised(group.Features[0], weeksAhead);
                continue;
            }

            for (var day = period + 1 - group.Days; day <= period; day++)
            {
                for (var source = 0; source < group.Sources; source++, at += count)
                {
                    var tracks =
                        sources is null ? own
                        : source < sources.Length ? TracksOf(sources[source].Source)
                        : null;
                    for (var feature = 0; feature < count; feature++)
                    {
                        row[at + feature] =
                            tracks is null ? 0
                            : sources is not null && feature == 0 ? sources[source].Size
                            : tracks[track + feature][group.Kind == GroupKind.Constant ? 0 : day];
                    }
                }
            }
        }
    }

    private static float Standardised(Feature feature, double value) =>
        (float)Math.Clamp(feature.Scale.Standardise(feature.Bent(value)), -10, 10);

    private (float Size, string Source)[] SourcesOf(int index, string location) =>
        _sources.GetOrAdd((index, location), _ =>
        {
            var size = _groups[index].Features[0];
            var largest = _raw.FlowsInto(size.Name)[location].Take(_groups[index].Sources);
            return [.. largest.Select(flow => (Standardised(size, flow.Size), flow.From))];
        });

    private float[][] TracksOf(string location) =>
        _tracks.GetOrAdd(location, _ =>
            Array.ConvertAll(_features, each => Track(each.Kind, each.Feature, each.Reader(location)))
        );

    private float[] Track(GroupKind kind, Feature feature, Func<DateOnly, double> valueOn)
    {
        var values = new float[kind == GroupKind.Constant ? 1 : _periods];
        for (var day = 0; day < values.Length; day++)
        {
            var value = double.NaN;
            for (var back = 0; back <= DaysCarried && double.IsNaN(value); back += _periodDays)
            {
                value = valueOn(_start.AddDays(day * _periodDays - back));
            }

            values[day] = Standardised(feature, value);
        }

        return values;
    }
}
