using Bellwether.Core;
using Bellwether.Core.Numerics;
using Bellwether.Core.Places;

namespace Bellwether.Pipeline.Maps;

/// <param name="Path">SVG path data, to be filled by the even-odd rule.</param>
/// <param name="X">With <paramref name="Y"/>, where a label goes.</param>
/// <param name="HasRoom">Whether a label of two letters fits.</param>
internal sealed record DrawnShape(string Location, string Path, double X, double Y, bool HasRoom);

/// <summary>A map fitted into a box, for the dashboard and the report alike.</summary>
internal sealed record Drawing(double Width, double Height, IReadOnlyList<DrawnShape> Shapes)
{
    private const double MostWidth = 600;
    private const double MostHeight = 480;
    private const double RoomForLabel = 450;

    /// <summary>
    /// Longitudes are shrunk by the cosine of the middle latitude, which keeps a country's proportions.
    /// </summary>
    public static Drawing Of(Shapes shapes)
    {
        if (shapes.ByLocation.Count == 0)
        {
            return new(0, 0, []);
        }

        // A country's distant islands would leave the rest tiny, so the built-in ones are fitted by their mainlands.
        var fitted = shapes
            .ByLocation.Values.SelectMany(outline =>
                shapes is { Credit: not null, IsProjected: false }
                    ? [Mainland(outline)]
                    : outline.Polygons.Select(polygon => polygon[0])
            )
            .SelectMany(ring => ring.Chunk(2))
            .ToList();
        var (bottom, top) = (fitted.Min(point => point[1]), fitted.Max(point => point[1]));
        var crossesDateLine = !shapes.IsProjected && SpanOf(x => x) > 180 && SpanOf(East) < 180;
        var across = shapes.IsProjected ? 1 : Math.Cos(double.DegreesToRadians((bottom + top) / 2));
        var left = fitted.Min(point => Across(point[0]));
        var scale = Math.Min(MostWidth / Math.Max(1e-9, SpanOf(Across)), MostHeight / Math.Max(1e-9, top - bottom));
        return new(
            Math.Ceiling(scale * SpanOf(Across)),
            Math.Ceiling(scale * (top - bottom)),
            [
                .. shapes
                    .ByLocation.OrderBy(pair => pair.Key, StringComparer.Ordinal)
                    .Select(pair => Draw(pair.Key, pair.Value)),
            ]
        );

        double SpanOf(Func<double, double> move) =>
            fitted.Max(point => move(point[0])) - fitted.Min(point => move(point[0]));

        static double East(double longitude) => longitude < 0 ? longitude + 360 : longitude;

        double Across(double x) => across * (crossesDateLine ? East(x) : x);

        double[] Placed(double[] ring) =>
            [
                .. ring.Select(
                    (value, i) =>
                        scale
                        * (
                            i % 2 == 0 ? Across(value) - left
                            : shapes.IsProjected ? value - bottom
                            : top - value
                        )
                ),
            ];

        DrawnShape Draw(string location, Outline outline)
        {
            var mainland = Placed(Mainland(outline));
            var (x, y) = Centroid(mainland);
            var path = string.Concat(
                outline.Polygons.SelectMany(polygon => polygon).Select(ring => PathOf(Placed(ring)))
            );
            return new(
                location,
                path,
                Math.Round(x, 1),
                Math.Round(y, 1),
                Math.Abs(Outline.AreaOf(mainland)) >= RoomForLabel
            );
        }
    }

    private static double[] Mainland(Outline outline) =>
        outline.Polygons.Select(polygon => polygon[0]).MaxBy(ring => Math.Abs(Outline.AreaOf(ring)))!;

    private static string PathOf(double[] ring) =>
        $"M{string.Join(' ', ring[..^2].Select(value => Text.Exact(Math.Round(value, 1))))}Z";

    private static (double X, double Y) Centroid(double[] ring)
    {
        var (x, y) = (0.0, 0.0);
        for (var i = 0; i + 3 < ring.Length; i += 2)
        {
            var cross = ring[i] * ring[i + 3] - ring[i + 2] * ring[i + 1];
            x += (ring[i] + ring[i + 2]) * cross;
            y += (ring[i + 1] + ring[i + 3]) * cross;
        }

        var sixAreas = 6 * Outline.AreaOf(ring);
        return ((x / sixAreas).Or(ring[0]), (y / sixAreas).Or(ring[1]));
    }
}
