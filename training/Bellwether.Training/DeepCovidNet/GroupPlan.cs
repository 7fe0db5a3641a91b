using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.DeepCovidNet;

namespace Bellwether.Training.DeepCovidNet;

/// <summary>Turns the names of groups and features into a design, scaled on a sample of the training rows.</summary>
internal sealed class GroupPlan(
    Snapshot snapshot,
    DeepCovidNetSettings settings,
    IReadOnlyList<Example> sample,
    string? levelsOf = null
)
{
    private const int MostStatics = 150;

    private readonly RawFeatures _raw = new(snapshot, levelsOf);
    private readonly List<string> _statics =
    [
        RawFeatures.Population,
        .. snapshot.Statics.Keys.Order(StringComparer.Ordinal),
    ];
    private readonly List<string> _flows = [.. snapshot.Flows.Select(flow => flow.Name).Distinct()];

    public IReadOnlyList<FeatureGroup> Groups()
    {
        List<FeatureGroup> groups =
        [
            .. (settings.Groups ?? [.. levelsOf is null ? Defaults() : WeeklyDefaults()])
                .Select(text => text.Split(':', 2))
                .Select(parts => Group(parts[0], parts[^1].Split('+'))),
        ];
        if (levelsOf is not null)
        {
            Feature ahead = new(CountyInputs.WeeksAhead, 0, Scale.Of(sample.Select(row => (double)row.WeeksAhead)));
            groups.Add(new(ahead.Name, GroupKind.Constant, 1, 1, [ahead]));
        }

        return groups.Count >= 2 && groups.DistinctBy(group => group.Name).Count() == groups.Count
            ? groups
            : throw BellwetherException.WrongCall(
                "groups",
                "DeepCOVIDNet needs at least two groups, each with a name of its own."
            );
    }

    private IEnumerable<string> Defaults()
    {
        var cases = snapshot.Catalog.Find(Role.Cases)?.Name ?? SignalCatalog.CaseRise;
        var topics = snapshot
            .Catalog.WithoutTotals.Where(signal => signal.Name != cases && IsSeries(signal.Name))
            .GroupBy(signal => signal.Topic ?? signal.Name, signal => signal.Name);
        return
        [
            $"past-rise:{SignalCatalog.CaseRise}+{cases}",
            RawFeatures.Reproduction,
            $"census:{string.Join('+', _statics.Take(MostStatics))}",
            .. topics.Select(alike => $"{(alike.Count() == 1 ? alike.First() : alike.Key)}:{string.Join('+', alike)}"),
            .. _flows.Select(flow => $"{flow}:{flow}+{SignalCatalog.CaseRise}"),
        ];
    }

    private IEnumerable<string> WeeklyDefaults()
    {
        var own = string.Join('+', LevelFeatures.Own);
        string[] census = _statics.Count > 1 ? [$"census:{string.Join('+', _statics.Take(MostStatics))}"] : [];
        return
        [
            $"own-course:{own}",
            $"thresholds:{string.Join('+', LevelFeatures.Distances)}",
            // Their growth alone: with few seasons, a wider area's level tells the network which date it is looking at.
            $"state:{LevelFeatures.OfParent[1]}",
            $"all-locations:{LevelFeatures.Overall[1]}",
            $"time-of-year:{string.Join('+', LevelFeatures.Season.Concat(LevelFeatures.Holidays))}",
            .. census,
            .. _flows.Select(flow => $"{flow}:{flow}+{own}"),
        ];
    }

    private bool IsSeries(string name) =>
        levelsOf is null
            ? name == RawFeatures.Reproduction || snapshot.StepsOf(name).Contains(Step.Day)
            : LevelFeatures.Has(name) || snapshot.StepsOf(name).Contains(Step.Week);

    private FeatureGroup Group(string name, string[] written)
    {
        List<string> names =
        [
            .. written.SelectMany(each =>
                each is [.. var prefix, '*']
                    ? _statics.Where(known => known.StartsWith(prefix, StringComparison.Ordinal)).DefaultIfEmpty(each)
                    : [each]
            ),
        ];
        var kind =
            _flows.Contains(names[0]) ? GroupKind.CrossCounty
            : IsSeries(names[0]) ? GroupKind.Series
            : GroupKind.Constant;
        if (
            names
                .Skip(kind == GroupKind.CrossCounty ? 1 : 0)
                .FirstOrDefault(each => kind == GroupKind.Constant ? !_statics.Contains(each) : !IsSeries(each)) is
            { } unknown
        )
        {
            throw BellwetherException.Unknown(
                Fault.NotFound,
                "feature",
                unknown,
                [.. snapshot.Signals, .. _flows, .. _statics],
                "A group holds static values, or daily signals, or a flow and then daily signals."
            );
        }

        var days = kind switch
        {
            GroupKind.Constant => 1,
            GroupKind.Series => settings.Days,
            _ => settings.FlowDays,
        };
        return new(
            name,
            kind,
            days,
            kind == GroupKind.CrossCounty ? settings.Sources : 1,
            [
                .. names.Select(
                    (each, i) =>
                        Scaled(each, kind == GroupKind.CrossCounty && i == 0 ? SampledFlows(each) : Sampled(kind, each))
                ),
            ]
        );
    }

    private IEnumerable<double> SampledFlows(string name)
    {
        var into = _raw.FlowsInto(name);
        return sample.SelectMany(row => into[row.Location].Take(settings.Sources)).Select(flow => flow.Size);
    }

    private IEnumerable<double> Sampled(GroupKind kind, string name)
    {
        var reader = _raw.ReaderOf(kind, name);
        return sample.Select(row => reader(row.Location)(row.Newest));
    }

    // Skewed means that the top hundredth is over ten times the typical size.
    private Feature Scaled(string name, IEnumerable<double> raw)
    {
        List<double> values = [.. raw.Where(double.IsFinite)],
            sizes = [.. values.Where(value => value != 0).Select(Math.Abs)];
        var isSkewed = Sample.Quantile(sizes, 0.99) > 10 * Sample.Median(sizes);

        // The weekly features are logarithms already, or shapes of the calendar. A bump's logarithm is a parabola.
        var isShaped = levelsOf is not null && LevelFeatures.Has(name);
        var knee = settings.Log && isSkewed && !isShaped ? Sample.Quantile(sizes, 0.05) : 0;
        var feature = new Feature(name, knee, Scale.Of([]));
        return feature with { Scale = Scale.Of(values.Select(feature.Bent)) };
    }
}
