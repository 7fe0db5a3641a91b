using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Totals;

/// <summary>
/// The places whose recent values are the sum of their parts'. A parent with other cases too is not one.
/// </summary>
internal sealed class PlaceSums
{
    // Published totals often hold a few cases of no known place.
    private const double Tolerance = 0.01;

    private static readonly SnapshotCache<(string Signal, Step), PlaceSums> Cache = new();

    private readonly Dictionary<string, List<string>> _parts = [];
    private readonly Dictionary<string, string> _wholes = [];

    private PlaceSums() { }

    private PlaceSums(Snapshot snapshot, string signal, Step step)
    {
        var values = snapshot.Published(signal, step);
        foreach (var family in values.Keys.GroupBy(code => snapshot.PlaceOf(code).Parent))
        {
            if (
                family.Key is not { } parent
                || !values.TryGetValue(parent, out var whole)
                || snapshot.Places.AncestorsOf(parent).Any(family.Contains)
            )
            {
                continue;
            }

            // A place may be divided both into areas and into groups. Its paths can be the sum of only one of those.
            var divisions = family.GroupBy(code => snapshot.PlaceOf(code).Group is not null).OrderBy(each => each.Key);
            if (divisions.FirstOrDefault(parts => AddUp(whole, [.. parts.Select(code => values[code])])) is { } found)
            {
                _parts[parent] = [.. found.Order(StringComparer.Ordinal)];
                _parts[parent].ForEach(part => _wholes[part] = parent);
            }
        }
    }

    public static PlaceSums None { get; } = new();

    public static PlaceSums Of(Snapshot snapshot, string signal, Step step) =>
        snapshot.Catalog[signal].IsAdditive
            ? Cache.Get(snapshot, (signal, step), () => new(snapshot, signal, step))
            : None;

    /// <summary>The sum of a series' last four weeks or months.</summary>
    public static double RecentSum(Series series, DateOnly newest) =>
        Enumerable.Range(0, series.Step == Step.Day ? 28 : 4).Sum(back => series.After(newest, -back).Or(0));

    /// <summary>Empty for a place that is no sum.</summary>
    public IReadOnlyList<string> PartsOf(string location) => _parts.GetValueOrDefault(location, []);

    public string? WholeOf(string location) => _wholes.GetValueOrDefault(location);

    /// <summary>
    /// The other locations that the forecasts of these rest on: all that is within them, and their parents.
    /// </summary>
    public List<string> NeededBy(IReadOnlyList<string> locations)
    {
        var within = locations.SelectMany(WithAllParts).ToList();
        return [.. within.Concat(within.Select(WholeOf).OfType<string>()).Except(locations)];
    }

    private static bool AddUp(Series whole, List<Series> parts) =>
        parts.Count > 1
        && whole.Newest is { } newest
        && RecentSum(whole, newest) is > 0 and var total
        && Math.Abs(parts.Sum(part => RecentSum(part, newest)) - total) <= Tolerance * total;

    public IEnumerable<string> WithAllParts(string location) =>
        PartsOf(location).SelectMany(WithAllParts).Prepend(location);
}
