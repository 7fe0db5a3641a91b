using System.Buffers.Binary;
using System.IO.Compression;
using Bellwether.Core;

namespace Bellwether.Storage;

/// <summary>
/// The wrapper of every stored row and release: the letters <c>BW</c>, a two-byte format version, and the content in
/// gzip.
/// </summary>
internal static class StoredFormat
{
    public const int Version = 3;

    private const int HeaderLength = 4;

    public static byte[] Wrap(ReadOnlySpan<byte> content, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var stored = new MemoryStream();
        stored.Write([(byte)'B', (byte)'W', Version, 0]);
        using (var zip = new GZipStream(stored, level))
        {
            zip.Write(content);
        }

        return stored.ToArray();
    }

    public static byte[] Unwrap(byte[] stored, string what)
    {
        if (stored is not [(byte)'B', (byte)'W', _, _, ..])
        {
            throw Damaged(what);
        }

        FormatVersions.RefuseNewer(what, BinaryPrimitives.ReadUInt16LittleEndian(stored.AsSpan(2)), Version);
        try
        {
            using var zip = new GZipStream(
                new MemoryStream(stored, HeaderLength, stored.Length - HeaderLength),
                CompressionMode.Decompress
            );
            using var content = new MemoryStream(LikelyLength(stored));
            zip.CopyTo(content);
            return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
        }
        catch (InvalidDataException)
        {
            throw Damaged(what);
        }
    }

    public static BellwetherException Damaged(
        string what,
        string remedy = "Restore it with `bellwether store verify --repair-from BACKUP`."
    ) => new(Fault.BadData, $"{what} is missing or damaged in the store. {remedy}") { IsDamage = true };

    // Gzip ends with its content's length. That of a damaged one may be any number, and is not believed far.
    private static int LikelyLength(byte[] stored)
    {
        const long MostShrinkage = 100;
        var stated = BinaryPrimitives.ReadUInt32LittleEndian(stored.AsSpan(^sizeof(uint)));
        return (int)Math.Min(stated, Math.Min(Array.MaxLength, MostShrinkage * stored.Length));
    }
}
