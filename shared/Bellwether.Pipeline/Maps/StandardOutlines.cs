using Bellwether.Core.Places;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Bellwether.Pipeline.Maps;

/// <summary>Outlines as RFC 7946 wants them: cut at the date line, with outer rings running anticlockwise.</summary>
internal static class StandardOutlines
{
    private const double DateLine = 180;

    public static Shapes Of(Shapes inDegrees) =>
        inDegrees with
        {
            ByLocation = inDegrees.ByLocation.ToDictionary(
                pair => pair.Key,
                pair => pair.Value with { Polygons = [.. pair.Value.Polygons.SelectMany(CutAtDateLine).Select(Wound)] }
            ),
        };

    private static double[][] Wound(double[][] polygon) =>
        [.. polygon.Select((ring, index) => Outline.Wound(ring, isHole: index > 0))];

    private static IEnumerable<double[][]> CutAtDateLine(double[][] rings)
    {
        if (rings[0].Where((_, i) => i % 2 == 0).All(longitude => Math.Abs(longitude) <= DateLine))
        {
            return [rings];
        }

        var whole = GeometryFixer.Fix(new Polygon(RingOf(rings[0]), [.. rings.Skip(1).Select(RingOf)]));
        return from turns in new[] { -1, 0, 1 }
            let shift = 2 * DateLine * turns
            let world = whole.Factory.ToGeometry(new Envelope(shift - DateLine, shift + DateLine, -90, 90))
            from part in PolygonExtracter.GetPolygons(whole.Intersection(world)).Cast<Polygon>()
            where !part.IsEmpty
            select part.Holes.Prepend(part.Shell).Select(ring => Flat(ring, shift)).ToArray();
    }

    private static LinearRing RingOf(double[] ring) =>
        new([.. ring.Chunk(2).Select(point => new Coordinate(point[0], point[1]))]);

    private static double[] Flat(LinearRing ring, double shift) =>
        [.. ring.Coordinates.SelectMany(point => new[] { Math.Round(point.X - shift, 5), Math.Round(point.Y, 5) })];
}
