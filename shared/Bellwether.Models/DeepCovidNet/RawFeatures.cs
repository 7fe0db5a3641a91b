using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.DeepCovidNet;

/// <summary>Gives one location's values of a feature, by date.</summary>
internal delegate Func<DateOnly, double> FeatureReader(string location);

/// <summary>Static values and signals in their own units. A place that lacks one takes its parent's.</summary>
/// <param name="levelsOf">The weekly target whose level is forecast; null by day.</param>
internal sealed class RawFeatures(Snapshot snapshot, string? levelsOf)
{
    /// <summary>
    /// A series made from the cases: R = (total / total ten days before)^(5.1/10), 5.1 days being the serial interval.
    /// </summary>
    public const string Reproduction = "reproduction-number";

    public const string Population = "population";

    private static readonly SnapshotCache<string, ILookup<string, Flow>> Inflows = new();

    /// <summary>Each reads one table or signal that some groups need, which the snapshot then keeps.</summary>
    public IEnumerable<Action> ReadingsFor(IReadOnlyList<FeatureGroup> groups)
    {
        if (groups.Any(group => group.Kind == GroupKind.Constant))
        {
            yield return () => _ = snapshot.Statics;
        }

        foreach (var group in groups.Where(group => group.Kind != GroupKind.Constant))
        {
            foreach (var (index, feature) in group.Features.Index())
            {
                var isFlow = group.Kind == GroupKind.CrossCounty && index == 0;
                yield return isFlow ? () => FlowsInto(feature.Name) : () => ReaderOf(group.Kind, feature.Name);
            }
        }
    }

    public FeatureReader ReaderOf(GroupKind kind, string name)
    {
        if (kind == GroupKind.Constant)
        {
            return Constant(name);
        }

        if (levelsOf is not null && LevelFeatures.Has(name))
        {
            var features = LevelFeatures.Of(snapshot, levelsOf);
            return location => features.ValuesOf(name, location);
        }

        return OfSignal(name);
    }

    /// <summary>
    /// The flows into a location from others, largest first. Only these are kept, so the matrix of all pairs is never
    /// made.
    /// </summary>
    public ILookup<string, Flow> FlowsInto(string flow) =>
        Inflows.Get(snapshot, flow, () =>
            snapshot
                .Flows.Where(each => each.Name == flow && each.From != each.To)
                .OrderByDescending(each => each.Size)
                .ToLookup(each => each.To)
        );

    private FeatureReader Constant(string name)
    {
        var values = snapshot.Statics.GetValueOrDefault(name) ?? [];
        return location =>
        {
            var value =
                name == Population ? snapshot.PlaceOf(location).Population ?? double.NaN
                : values.TryGetValue(location, out var own) ? own
                : values.GetValueOrDefault(ParentOf(location), double.NaN);
            return _ => value;
        };
    }

    private FeatureReader OfSignal(string name)
    {
        var catalog = snapshot.Catalog;
        var signal = name == Reproduction && catalog.Find(Role.Cases) is { } cases ? catalog.TotalOf(cases.Name) : name;
        var all = snapshot.Reviewed(signal, levelsOf is null ? Step.Day : Step.Week);
        var isInherited = !catalog[name].IsAdditive;
        return location =>
        {
            var series = all.GetValueOrDefault(location)
                ?? (isInherited ? all.GetValueOrDefault(ParentOf(location)) : null);
            return series is null ? _ => double.NaN
                : name == Reproduction ? day => Math.Pow(series[day] / series[day.AddDays(-10)], 0.51).Or(double.NaN)
                : day => series[day];
        };
    }

    private string ParentOf(string location) => snapshot.PlaceOf(location).Parent ?? location;
}
