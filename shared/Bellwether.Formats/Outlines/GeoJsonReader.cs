using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Reading;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace Bellwether.Formats.Outlines;

/// <summary>Reads the outlines of a GeoJSON FeatureCollection, checks them, and simplifies them.</summary>
internal sealed partial class GeoJsonReader(string name)
{
    public const int MostPoints = 100_000;

    private const int MostBytes = 256 << 20;
    private const int MostOutlines = 10_000;
    private const int LongestLabel = 100;

    // A detail below this share of the map's extent is less than a pixel.
    private const double FinestDetail = 1.0 / 2000;

    public static bool Recognises(Stream file)
    {
        var head = new byte[4096];
        try
        {
            var length = Content(file).ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            return Start().IsMatch(Encoding.UTF8.GetString(head, 0, length));
        }
        catch (InvalidDataException)
        {
            // The reader of tables says what is wrong with the archive.
            return false;
        }
        finally
        {
            file.Position = 0;
        }
    }

    public FileContents Read(Stream file)
    {
        using var document = Parse(file);
        if (
            !document.RootElement.TryGetProperty("features", out var features)
            || features.ValueKind != JsonValueKind.Array
        )
        {
            throw Refusal("it has no list of features");
        }

        Limits.Check(name, features.GetArrayLength(), MostOutlines, "features");
        var read = features.EnumerateArray().Select(ReadFeature).ToList();
        var areas = read.FindAll(outline => outline.Polygons.Length > 0);
        if (areas.Count == 0)
        {
            throw Refusal("none of its features is a Polygon or a MultiPolygon");
        }

        var outlines = Simplified(areas);
        string[] notes =
            read.Count > areas.Count ? [$"Features left out, since they are no areas: {read.Count - areas.Count}"] : [];
        string[] understood =
        [
            $"{Text.Count(outlines.Count, "outline")}, keeping {Text.Readable(PointsIn(outlines))} of "
                + $"{Text.Readable(PointsIn(areas))} points",
        ];
        return new(
            name,
            "GeoJSON",
            [new OutlinesRelease(Sources.Table, default, outlines)],
            notes,
            understood,
            Mapping.None,
            null
        );
    }

    [GeneratedRegex("""^\W*?\{[\s\S]*?"type"\s*:\s*"Feature(Collection)?"[\s,}]""")]
    private static partial Regex Start();

    private static Stream Content(Stream file)
    {
        var isZipped = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b;
        file.Position = 0;
        return isZipped ? new GZipStream(file, CompressionMode.Decompress, leaveOpen: true) : file;
    }

    private static int PointsIn(List<Outline> outlines) =>
        outlines.Sum(outline => outline.Polygons.Sum(polygon => polygon.Sum(ring => ring.Length / 2)));

    private List<Outline> Simplified(List<Outline> outlines)
    {
        var rings = outlines.SelectMany(outline => outline.Polygons).Select(polygon => polygon[0]).ToList();
        var latitudes = rings.SelectMany(ring => ring.Where((_, i) => i % 2 == 1)).ToList();
        for (
            var tolerance = Math.Max(1e-6, FinestDetail * (latitudes.Max() - latitudes.Min()));
            tolerance < 10;
            tolerance *= 2
        )
        {
            var simpler = outlines.ConvertAll(outline => Simplified(outline, tolerance));
            if (PointsIn(simpler) <= MostPoints)
            {
                return simpler;
            }
        }

        throw Refusal($"its outlines cannot be brought under {Text.Readable(MostPoints)} points");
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
                .Simplify([.. ring.Chunk(2).Select(point => new Coordinate(point[0], point[1]))], tolerance)
                .SelectMany(point => new[] { Math.Round(point.X, 5), Math.Round(point.Y, 5) }),
        ];

    private JsonDocument Parse(Stream file)
    {
        using var bytes = new MemoryStream();
        var (content, buffer) = (Content(file), new byte[1 << 16]);
        while (content.Read(buffer) is var count and > 0)
        {
            bytes.Write(buffer, 0, count);
            Limits.Check(name, bytes.Length, MostBytes, "bytes of outlines");
        }

        bytes.Position = 0;
        try
        {
            return JsonDocument.Parse(bytes);
        }
        catch (JsonException fault)
        {
            throw BellwetherException.BadData($"{name}, line {fault.LineNumber + 1}: it is not valid JSON.");
        }
    }

    private Outline ReadFeature(JsonElement feature, int index)
    {
        try
        {
            var hasGeometry =
                feature.TryGetProperty("geometry", out var geometry) && geometry.ValueKind == JsonValueKind.Object;
            return new([.. LabelsOf(feature)], hasGeometry ? [.. PolygonsOf(geometry)] : []);
        }
        catch (Exception fault)
            when (fault is InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException)
        {
            throw Refusal($"feature {index + 1} is not as GeoJSON requires, or its text is not UTF-8");
        }
        catch (FormatException fault)
        {
            throw Refusal($"feature {index + 1} {fault.Message}");
        }
    }

    // The id, then each property in turn. One that is no short text or number is left empty.
    private static IEnumerable<string> LabelsOf(JsonElement feature)
    {
        var values =
            feature.TryGetProperty("properties", out var properties) && properties.ValueKind == JsonValueKind.Object
                ? properties.EnumerateObject().Select(property => property.Value)
                : [];
        return values
            .Prepend(feature.TryGetProperty("id", out var id) ? id : default)
            .Select(value =>
                value.ValueKind is JsonValueKind.String or JsonValueKind.Number ? LabelText.Tidy(value.ToString()) : ""
            )
            .Select(label => label.Length <= LongestLabel ? label : "");
    }

    private static IEnumerable<double[][]> PolygonsOf(JsonElement geometry) =>
        (
            geometry.GetProperty("type").GetString() switch
            {
                "Polygon" => [RingsOf(geometry.GetProperty("coordinates"))],
                "MultiPolygon" => geometry.GetProperty("coordinates").EnumerateArray().Select(RingsOf),
                "GeometryCollection" => geometry.GetProperty("geometries").EnumerateArray().SelectMany(PolygonsOf),
                _ => [],
            }
        ).Where(rings => rings.Length > 0);

    private static double[][] RingsOf(JsonElement polygon) =>
        [.. polygon.EnumerateArray().Select((ring, index) => RingOf(ring, isHole: index > 0))];

    // Real files wind either way, and some leave rings open. Here an outer ring runs anticlockwise, as RFC 7946 asks.
    private static double[] RingOf(JsonElement ring, bool isHole)
    {
        var points = ring.EnumerateArray().Select(point => (X: point[0].GetDouble(), Y: point[1].GetDouble())).ToList();
        if (points.Exists(point => !(Math.Abs(point.X) <= 360 && Math.Abs(point.Y) <= 90.001)))
        {
            throw new FormatException(
                "has a point that is no longitude and latitude; save the file in WGS 84 (EPSG:4326)"
            );
        }

        if (points.Count < 3)
        {
            throw new FormatException("has a ring of fewer than three points");
        }

        points.AddRange(points[0] == points[^1] ? [] : [points[0]]);
        if (Outline.AreaOf(Flat()) > 0 == isHole)
        {
            points.Reverse();
        }

        return Flat();

        double[] Flat() => [.. points.SelectMany(point => new[] { point.X, point.Y })];
    }

    private BellwetherException Refusal(string cause) => BellwetherException.BadData($"{name}: {cause}.");
}
