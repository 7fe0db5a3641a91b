using Bellwether.Core.Releases;

namespace Bellwether.Pipeline.Maps;

internal sealed record ShapeGeometry(string Type, double[][][][] Coordinates);

internal sealed record ShapeProperties(string? Name);

/// <param name="Id">The location's code.</param>
internal sealed record ShapeFeature(string Type, string Id, ShapeProperties Properties, ShapeGeometry Geometry);

/// <summary>A GeoJSON FeatureCollection, with some members of its own.</summary>
/// <param name="Projected">True for the built-in US outlines, which are on an Albers plane with y downward.</param>
/// <param name="Unmatched">The locations that have no outline.</param>
/// <param name="Drawing">In place of the features, if it was asked for.</param>
internal sealed record ShapesView(
    string Type,
    IReadOnlyList<ShapeFeature> Features,
    bool Projected,
    string? Credit,
    IReadOnlyList<string> Unmatched,
    Drawing? Drawing
)
{
    private static readonly SnapshotCache<Drawing> Drawings = new();

    public static ShapesView Of(Snapshot snapshot, Shapes shapes, bool drawn)
    {
        var features =
            from pair in shapes.ByLocation.OrderBy(pair => pair.Key, StringComparer.Ordinal)
            let polygons = Array.ConvertAll(pair.Value.Polygons, polygon =>
                Array.ConvertAll(polygon, ring => ring.Chunk(2).ToArray())
            )
            select new ShapeFeature(
                "Feature",
                pair.Key,
                new(snapshot.PlaceOf(pair.Key).Name),
                new("MultiPolygon", polygons)
            );
        var drawing = drawn ? Drawings.Get(snapshot, () => Drawing.Of(shapes)) : null;
        return new(
            "FeatureCollection",
            drawn ? [] : [.. features],
            shapes.IsProjected,
            shapes.Credit,
            shapes.Unmatched,
            drawing
        );
    }
}
