using Bellwether.Core.Places;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace Bellwether.Formats.Outlines;

/// <summary>Drops the detail that a map cannot show.</summary>
internal static class OutlineSimplifier
{
    public const int MostPoints = 100_000;

    // A detail below this share of the map's extent is less than a pixel.
    private const double FinestDetail = 1.0 / 2000;

    public static int PointsIn(List<Outline> outlines) =>
        outlines.Sum(outline => outline.Polygons.Sum(polygon => polygon.Sum(ring => ring.Length / 2)));

    /// <summary>Null if they cannot be brought under <see cref="MostPoints"/>.</summary>
    public static List<Outline>? Simplified(List<Outline> outlines)
    {
        var latitudes = outlines
            .SelectMany(outline => outline.Polygons)
            .SelectMany(polygon => polygon[0].Where((_, i) => i % 2 == 1));
        var (south, north) = latitudes.Aggregate((South: 90.0, North: -90.0), (span, y) =>
            (Math.Min(span.South, y), Math.Max(span.North, y))
        );
        for (var tolerance = Math.Max(1e-6, FinestDetail * (north - south)); tolerance < 10; tolerance *= 2)
        {
            var simpler = outlines.ConvertAll(outline => Simplified(outline, tolerance));
            if (PointsIn(simpler) <= MostPoints)
            {
                return simpler;
            }
        }

        return null;
    }

    // An island or a hole that collapses is dropped, but a place never is: it keeps a few points of its largest ring.
    private static Outline Simplified(Outline outline, double tolerance)
    {
        var polygons = outline
            .Polygons.Select(polygon => Array.ConvertAll(polygon, ring => Simplified(ring, tolerance)))
            .Where(polygon => IsRing(polygon[0]))
            .Select(polygon => Array.FindAll(polygon, IsRing))
            .ToArray();
        if (polygons.Length > 0)
        {
            return outline with { Polygons = polygons };
        }

        var largest = outline.Polygons.Select(polygon => polygon[0]).MaxBy(Outline.AreaOf)!;
        var corners = largest.Chunk(2).SkipLast(1).Chunk(Math.Max(1, largest.Length / 12)).SelectMany(run => run[0]);
        return outline with
        {
            Polygons =
            [
                [
                    [.. corners, largest[0], largest[1]],
                ],
            ],
        };

        static bool IsRing(double[] ring) => ring.Length >= 8;
    }

    private static double[] Simplified(double[] ring, double tolerance) =>
        [
            .. DouglasPeuckerLineSimplifier
                .Simplify(
                    [.. Enumerable.Range(0, ring.Length / 2).Select(i => new Coordinate(ring[2 * i], ring[2 * i + 1]))],
                    tolerance
                )
                .SelectMany(point => new[] { Math.Round(point.X, 5), Math.Round(point.Y, 5) }),
        ];
}
