using System.Collections.Concurrent;
using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Geography;

namespace Bellwether.Pipeline.Maps;

/// <summary>The outlines that a dataset is drawn with.</summary>
/// <param name="IsProjected">Whether they are on a plane with y downward, and not in longitude and latitude.</param>
/// <param name="Unmatched">The locations that have none.</param>
internal sealed record Shapes(
    IReadOnlyDictionary<string, Outline> ByLocation,
    bool IsProjected,
    string? Credit,
    IReadOnlyList<string> Unmatched
);

/// <summary>A dataset's own outlines, or else the built-in ones of US states and counties, or of countries.</summary>
/// <param name="open">Opens a built-in file; null if this build has none.</param>
internal sealed class Atlas(Func<string, Stream?> open)
{
    // Many provinces' codes are also some country's, so nearly all must be.
    private const double LeastShareOfCountries = 0.9;

    private static readonly SnapshotCache<(Atlas, bool InDegrees), Shapes> Cache = new();

    private readonly ConcurrentDictionary<string, Dictionary<string, Outline>> _files = new();

    /// <param name="inDegrees">Whether even the US outlines must be in longitude and latitude.</param>
    public Shapes For(Snapshot snapshot, bool inDegrees = false) => Cache.Get(snapshot, (this, inDegrees), () =>
        {
            var own = OutlineMatch.Of(snapshot);
            var areas = own.Missing(snapshot);
            return own.ByLocation.Count > 0
                ? new(own.ByLocation, false, null, areas)
                : UnitedStates(snapshot, areas, inDegrees)
                    ?? World(areas)
                    ?? new Shapes(own.ByLocation, false, null, areas);
        });

    private Shapes? UnitedStates(Snapshot snapshot, IReadOnlyList<string> areas, bool inDegrees)
    {
        if (snapshot.Profile.Places is not UsPlaces)
        {
            return null;
        }

        var areCounties = 2 * areas.Count(code => Fips.StateOf(code) is not null) > areas.Count;
        var file = (areCounties ? "counties" : "states") + (inDegrees ? "-degrees" : "");
        var shapes = Matched(file, areas, code => code) with { IsProjected = !inDegrees, Credit = "US Census Bureau" };
        return shapes.ByLocation.Count > 1 ? shapes : null;
    }

    private Shapes? World(IReadOnlyList<string> areas) =>
        areas.Count > 2 && areas.Count(Countries.Has) >= LeastShareOfCountries * areas.Count
            ? Matched("countries", areas, code => Countries.CodeOf(code) ?? code.ToUpperInvariant()) with
            {
                Credit = "Natural Earth",
            }
            : null;

    private Shapes Matched(string file, IReadOnlyList<string> areas, Func<string, string> keyOf)
    {
        var outlines = _files.GetOrAdd(file, Load);
        var found = areas.ToLookup(code => outlines.ContainsKey(keyOf(code)));
        return new(
            found[true].ToDictionary(code => code, code => outlines[keyOf(code)]),
            false,
            null,
            [.. found[false]]
        );
    }

    private Dictionary<string, Outline> Load(string file)
    {
        using var content = open($"{file}.json");
        var outlines = content is null ? [] : JsonSerializer.Deserialize<Outline[]>(content, Json.Options)!;
        return outlines.DistinctBy(outline => outline.Labels[0]).ToDictionary(outline => outline.Labels[0]);
    }
}
