using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.DeepCovidNet;

/// <summary>
/// Lays out rows of standardised inputs for the days, or weeks, from <paramref name="first"/> to
/// <paramref name="last"/>. A gap is
/// 0, the mean.
/// </summary>
/// <param name="levelsOf">The weekly target whose level is forecast; null by day.</param>
internal sealed class CountyInputs(
    Snapshot snapshot,
    IReadOnlyList<FeatureGroup> groups,
    DateOnly first,
    DateOnly last,
    string? levelsOf = null
)
{
    /// <summary>
    /// A series made from the cases: R = (total / total ten days before)^(5.1/10), 5.1 days being the serial interval.
    /// </summary>
    public const string Reproduction = "reproduction-number";

    public const string Population = "population";

    /// <summary>By week one network serves every horizon, and is told which by this constant.</summary>
    public const string WeeksAhead = "weeks-ahead";

    // A signal that is a few days late keeps its last value.
    private const int DaysCarried = 7;

    private readonly int _periodDays = levelsOf is null ? 1 : 7;
    private readonly DateOnly _start = first.AddDays(
        (levelsOf is null ? 1 : 7) * (1 - groups.Max(group => group.Days))
    );
    private readonly Dictionary<string, float[][]> _tracks = [];
    private readonly Dictionary<(int Group, string Location), (float Size, string Source)[]> _sources = [];

    public int Width { get; } = groups.Sum(group => group.Width());

    /// <summary>A static value or a signal in its own unit. A place that lacks one takes its parent's.</summary>
    public static Func<DateOnly, double> Raw(
        Snapshot snapshot,
        GroupKind kind,
        string name,
        string location,
        string? levelsOf = null
    )
    {
        var parent = snapshot.PlaceOf(location).Parent ?? location;
        if (kind == GroupKind.Constant)
        {
            var values = snapshot.Statics.GetValueOrDefault(name) ?? [];
            var value =
                name == Population
                    ? snapshot.PlaceOf(location).Population ?? double.NaN
                    : values.GetValueOrDefault(location, values.GetValueOrDefault(parent, double.NaN));
            return _ => value;
        }

        if (levelsOf is not null && LevelFeatures.Has(name))
        {
            return LevelFeatures.Of(snapshot, levelsOf).ValuesOf(name, location);
        }

        var catalog = snapshot.Catalog;
        var signal = name == Reproduction && catalog.Find(Role.Cases) is { } cases ? catalog.TotalOf(cases.Name) : name;
        var all = snapshot.Reviewed(signal, levelsOf is null ? Step.Day : Step.Week);
        var series = all.GetValueOrDefault(location)
            ?? (!catalog[name].IsAdditive ? all.GetValueOrDefault(parent) : null);
        return series is null ? _ => double.NaN
            : name == Reproduction ? day => Math.Pow(series[day] / series[day.AddDays(-10)], 0.51).Or(double.NaN)
            : day => series[day];
    }

    /// <summary>
    /// The flows into a location from others, largest first. Only these are kept, so the matrix of all pairs is never
    /// made.
    /// </summary>
    public static IEnumerable<Flow> Into(Snapshot snapshot, string flow, string location) =>
        snapshot.Remember((nameof(Into), flow), () =>
            snapshot
                .Flows.Where(each => each.Name == flow && each.From != each.To)
                .OrderByDescending(each => each.Size)
                .ToLookup(each => each.To)
        )[location];

    /// <param name="newest">The newest day of input.</param>
    public void Write(string location, DateOnly newest, Span<float> row, int weeksAhead = 0)
    {
        var period = newest.DaysSince(_start) / _periodDays;
        var (at, own) = (0, TracksOf(location));
        for (int index = 0, track = 0; index < groups.Count; track += groups[index++].Features.Count)
        {
            var (group, count) = (groups[index], groups[index].Features.Count);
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
        _sources.TryGetValue((index, location), out var known)
            ? known
            : _sources[(index, location)] = [
                .. Into(snapshot, groups[index].Features[0].Name, location)
                    .Take(groups[index].Sources)
                    .Select(flow => (Standardised(groups[index].Features[0], flow.Size), flow.From)),
            ];

    private float[][] TracksOf(string location) =>
        _tracks.TryGetValue(location, out var known)
            ? known
            : _tracks[location] = [
                .. groups.SelectMany(group => group.Features, (group, feature) => Track(group.Kind, feature, location)),
            ];

    private float[] Track(GroupKind kind, Feature feature, string location)
    {
        var valueOn = Raw(snapshot, kind, feature.Name, location, levelsOf);
        var values = new float[kind == GroupKind.Constant ? 1 : last.DaysSince(_start) / _periodDays + 1];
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
