using System.Text;
using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Outlines;

/// <summary>
/// Reads GeoJSON token by token, since a document of its points would take ten times their size. Members may come in
/// any order.
/// </summary>
internal sealed class GeoJsonFeatures(string name)
{
    private const int MostOutlines = 10_000;
    private const int MostPoints = 16_000_000;
    private const int MostPointsInRing = 2_000_000;
    private const int MostLabels = 500;
    private const int LongestLabel = 100;

    private readonly List<Outline> _features = [];
    private readonly List<double> _ring = [];
    private long _points;

    /// <summary>Those of a FeatureCollection, or a lone Feature. One that is no area has no polygons.</summary>
    public List<Outline> Read(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json.StartsWith("\uFEFF"u8) ? json[3..] : json);
        try
        {
            reader.Read();
            var root = ReadObject(ref reader, isRoot: true);
            reader.Read();
            return _features.Count > 0 ? _features : [root];
        }
        catch (JsonException fault)
        {
            throw BellwetherException.BadData($"{name}, line {fault.LineNumber + 1}: it is not valid JSON.");
        }
        catch (InvalidOperationException)
        {
            throw Refusal("is not as GeoJSON requires, or its text is not UTF-8");
        }
    }

    private static void Expect(in Utf8JsonReader reader, JsonTokenType token)
    {
        if (reader.TokenType != token)
        {
            throw new InvalidOperationException();
        }
    }

    /// <summary>Moves to the value of an object's next member, and gives its name.</summary>
    private static string? NextMember(ref Utf8JsonReader reader)
    {
        reader.Read();
        var member = reader.TokenType == JsonTokenType.PropertyName ? LabelOf(reader) : null;
        return member is not null && reader.Read() ? member : null;
    }

    private static bool NextItem(ref Utf8JsonReader reader) =>
        reader.Read() && reader.TokenType != JsonTokenType.EndArray;

    // One that is no short text or number is left empty. A letter takes six bytes at most, when it is escaped.
    private static string LabelOf(in Utf8JsonReader reader)
    {
        var label = reader.TokenType switch
        {
            _ when reader.ValueSpan.Length > 6 * LongestLabel => "",
            JsonTokenType.String or JsonTokenType.PropertyName => LabelText.Tidy(reader.GetString()!),
            JsonTokenType.Number => Encoding.ASCII.GetString(reader.ValueSpan),
            _ => "",
        };
        return label.Length <= LongestLabel ? label : "";
    }

    // Its labels are the id, then each property in turn.
    private Outline ReadObject(ref Utf8JsonReader reader, bool isRoot)
    {
        Expect(reader, JsonTokenType.StartObject);
        List<string> labels = [""];
        List<double[][]> polygons = [];
        while (NextMember(ref reader) is { } member)
        {
            switch (member, reader.TokenType)
            {
                case ("features", JsonTokenType.StartArray) when isRoot:
                    while (NextItem(ref reader))
                    {
                        Limits.Check(name, _features.Count + 1, MostOutlines, "features");
                        _features.Add(ReadObject(ref reader, isRoot: false));
                    }

                    break;
                case ("properties", JsonTokenType.StartObject):
                    while (NextMember(ref reader) is not null)
                    {
                        labels.AddRange(labels.Count < MostLabels ? [LabelOf(reader)] : []);
                        reader.Skip();
                    }

                    break;
                case ("geometry", JsonTokenType.StartObject):
                    ReadGeometry(ref reader, polygons);
                    break;
                default:
                    labels[0] = member == "id" ? LabelOf(reader) : labels[0];
                    reader.Skip();
                    break;
            }
        }

        return new(labels, [.. polygons.Where(rings => rings.Length > 0)]);
    }

    private void ReadGeometry(ref Utf8JsonReader reader, List<double[][]> polygons)
    {
        Expect(reader, JsonTokenType.StartObject);
        var type = TypeOf(reader);
        while (NextMember(ref reader) is { } member)
        {
            if ((type, member) is ("Polygon", "coordinates"))
            {
                polygons.Add(ReadPolygon(ref reader));
            }
            else if ((type, member) is ("MultiPolygon", "coordinates") or ("GeometryCollection", "geometries"))
            {
                Expect(reader, JsonTokenType.StartArray);
                while (NextItem(ref reader))
                {
                    if (type == "MultiPolygon")
                    {
                        polygons.Add(ReadPolygon(ref reader));
                    }
                    else
                    {
                        ReadGeometry(ref reader, polygons);
                    }
                }
            }
            else
            {
                reader.Skip();
            }
        }

        // It reads ahead on a copy.
        static string TypeOf(Utf8JsonReader ahead)
        {
            while (NextMember(ref ahead) is not ("type" or null))
            {
                ahead.Skip();
            }

            Expect(ahead, JsonTokenType.String);
            return LabelOf(ahead);
        }
    }

    private double[][] ReadPolygon(ref Utf8JsonReader reader)
    {
        Expect(reader, JsonTokenType.StartArray);
        List<double[]> rings = [];
        while (NextItem(ref reader))
        {
            rings.Add(ReadRing(ref reader, isHole: rings.Count > 0));
        }

        return [.. rings];
    }

    // Real files wind either way, and some leave rings open.
    private double[] ReadRing(ref Utf8JsonReader reader, bool isHole)
    {
        Expect(reader, JsonTokenType.StartArray);
        _ring.Clear();
        while (NextItem(ref reader))
        {
            ReadPoint(ref reader);
            Limits.Check(name, ++_points, MostPoints, "points");
            Limits.Check(name, _ring.Count / 2, MostPointsInRing, "points in one ring");
        }

        if (_ring.Count < 2 * 3)
        {
            throw Refusal("has a ring of fewer than three points");
        }

        var isClosed = (_ring[0], _ring[1]) == (_ring[^2], _ring[^1]);
        return Outline.Wound(isClosed ? [.. _ring] : [.. _ring, _ring[0], _ring[1]], isHole);
    }

    private void ReadPoint(ref Utf8JsonReader reader)
    {
        Expect(reader, JsonTokenType.StartArray);
        reader.Read();
        var longitude = reader.GetDouble();
        reader.Read();
        var latitude = reader.GetDouble();
        if (!(Math.Abs(longitude) <= 360 && Math.Abs(latitude) <= 90.001))
        {
            throw Refusal("has a point that is no longitude and latitude; save the file in WGS 84 (EPSG:4326)");
        }

        _ring.Add(longitude);
        _ring.Add(latitude);
        while (NextItem(ref reader))
        {
            reader.Skip();
        }
    }

    private BellwetherException Refusal(string cause) =>
        BellwetherException.BadData($"{name}: feature {_features.Count + 1} {cause}.");
}
