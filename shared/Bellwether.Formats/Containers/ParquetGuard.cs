using System.Buffers.Binary;
using System.Reflection;
using Parquet.Meta;

namespace Bellwether.Formats.Containers;

/// <summary>
/// Parquet.Net 6.1 takes the end of its input for one more byte of a number, so it would read a damaged footer or page
/// header for ever. This makes the end a fault. It can go when the library does that itself.
/// </summary>
internal static class ParquetGuard
{
    // A file ends with its footer, the footer's length in four bytes, and "PAR1".
    private const int TailBytes = 8;

    private static readonly MethodInfo ReadFooter = typeof(FileMetaData).GetMethod(
        "Read",
        BindingFlags.NonPublic | BindingFlags.Static
    )!;

    public static Stream Guarded(Stream file)
    {
        // The library parses a copy of the footer that no stream of ours can guard, so its internal parser is tried on
        // a guarded copy first.
        var protocol = Activator.CreateInstance(
            ReadFooter.GetParameters()[0].ParameterType,
            ThrowingAtEnd(new MemoryStream(FooterOf(file)))
        );
        ReadFooter.Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, [protocol], culture: null);
        return ThrowingAtEnd(file);
    }

    private static BufferedStream ThrowingAtEnd(Stream stream) => new(new StreamView(stream) { ThrowsAtEnd = true });

    private static byte[] FooterOf(Stream file)
    {
        var tail = Last(TailBytes, file);
        return tail.EndsWith("PAR1"u8)
            ? Last(TailBytes + (long)BinaryPrimitives.ReadUInt32LittleEndian(tail), file)[..^TailBytes]
            : throw new EndOfStreamException("It does not end as a Parquet file does.");
    }

    private static byte[] Last(long count, Stream file)
    {
        file.Position =
            count <= file.Length
                ? file.Length - count
                : throw new EndOfStreamException("Its footer is longer than the file.");
        var bytes = new byte[count];
        file.ReadExactly(bytes);
        return bytes;
    }
}
