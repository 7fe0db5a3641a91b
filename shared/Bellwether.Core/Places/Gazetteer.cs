using System.Collections.Concurrent;

namespace Bellwether.Core.Places;

/// <summary>A dataset's places: what its releases say of each, over what its scheme says.</summary>
internal sealed class Gazetteer
{
    private readonly PlaceScheme _scheme;
    private readonly ConcurrentDictionary<string, Place> _places = new();

    /// <param name="accounts">The weakest first.</param>
    public Gazetteer(PlaceScheme scheme, IEnumerable<Place> accounts)
    {
        _scheme = scheme;
        foreach (var place in accounts)
        {
            _places[place.Code] = place.Over(this[place.Code]);
        }
    }

    public Place this[string code] => _places.GetOrAdd(code, Describe);

    /// <summary>Its parent, its parent's parent, and so on.</summary>
    public IEnumerable<string> AncestorsOf(string code)
    {
        // A table of locations can name parents in a circle.
        HashSet<string> seen = [code];
        for (var parent = this[code].Parent; parent is not null && seen.Add(parent); parent = this[parent].Parent)
        {
            yield return parent;
        }
    }

    /// <summary>Those of some locations that contain another of them, and so would count its people twice.</summary>
    public HashSet<string> TotalsAmong(IEnumerable<string> locations)
    {
        var all = locations.ToHashSet();
        return [.. all.SelectMany(AncestorsOf).Where(all.Contains)];
    }

    /// <summary>The first of each reporting area's places, and every place that has none.</summary>
    public IEnumerable<string> OnePerArea(IEnumerable<string> locations) =>
        locations
            .Order(StringComparer.Ordinal)
            .DistinctBy(code => (this[code].ReportingArea, this[code].ReportingArea is null ? code : null));

    // A group is named after its place, as in "California, 0-4".
    private Place Describe(string code) =>
        _scheme.Describe(code) is var place
        && place is { Group: { } group, Parent: { } parent }
        && this[parent].Name is { } name
            ? place with
            {
                Name = $"{name}, {group}",
            }
            : place;
}
