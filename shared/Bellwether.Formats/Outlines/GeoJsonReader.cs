using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Reading;

namespace Bellwether.Formats.Outlines;

/// <summary>Reads the outlines of a GeoJSON file, checks them, and simplifies them.</summary>
internal sealed partial class GeoJsonReader(string name)
{
    private const int MostBytes = 256 << 20;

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
        var read = new GeoJsonFeatures(name).Read(BytesOf(file));
        var areas = read.FindAll(outline => outline.Polygons.Length > 0);
        if (areas.Count == 0)
        {
            throw Refusal("none of its features is a Polygon or a MultiPolygon");
        }

        var outlines = OutlineSimplifier.Simplified(areas)
            ?? throw Refusal(
                $"its outlines cannot be brought under {Text.Readable(OutlineSimplifier.MostPoints)} points"
            );
        string[] notes =
            read.Count > areas.Count ? [$"Features left out, since they are no areas: {read.Count - areas.Count}"] : [];
        string[] understood =
        [
            $"{Text.Count(outlines.Count, "outline")}, "
                + $"keeping {Text.Readable(OutlineSimplifier.PointsIn(outlines))} of "
                + $"{Text.Readable(OutlineSimplifier.PointsIn(areas))} points",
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

    // With sorted keys, the type comes after all the points.
    [GeneratedRegex(
        """^\W*?\{[\s\S]*?("type"\s*:\s*"Feature(Collection)?"[\s,}]|"geometry"\s*:\s*\{[^{]*"coordinates"(\s*[:\[]){4})"""
    )]
    private static partial Regex Start();

    private static Stream Content(Stream file)
    {
        var isZipped = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b;
        file.Position = 0;
        return isZipped ? new GZipStream(file, CompressionMode.Decompress, leaveOpen: true) : file;
    }

    // It is measured first, so that too large a file is refused before any of it is held.
    private byte[] BytesOf(Stream file)
    {
        try
        {
            var length = Container.LengthOf(Content(file), MostBytes);
            Limits.Check(name, length, MostBytes, "bytes of outlines");
            file.Position = 0;
            var bytes = new byte[length];
            Content(file).ReadExactly(bytes);
            return bytes;
        }
        catch (InvalidDataException)
        {
            throw Refusal("it is damaged or cut short");
        }
    }

    private BellwetherException Refusal(string cause) => BellwetherException.BadData($"{name}: {cause}.");
}
