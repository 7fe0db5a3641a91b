using System.IO.Compression;
using System.Text;

namespace Bellwether.Formats.Tables;

internal static class TableFile
{
    /// <summary>Opens a table by what its first bytes say it is, not by its name. The stream must be able to seek.</summary>
    public static Table Open(string name, Stream file)
    {
        file.Position = 0;
        var zipped = Head(file) is [0x1f, 0x8b, ..];
        var head = Head(Content());
        return head switch
        {
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => new ParquetTable(name, Seekable(Content())),
            _ when Encoding.UTF8.GetString(head).TrimStart('\uFEFF', ' ', '\t', '\r', '\n') is ['[' or '{', ..] => new JsonTable(name, Content()),
            _ => new CsvTable(name, new StreamReader(Content(), leaveOpen: true)),
        };

        Stream Content()
        {
            file.Position = 0;
            return zipped ? new GZipStream(file, CompressionMode.Decompress, leaveOpen: true) : file;
        }
    }

    private static byte[] Head(Stream stream)
    {
        var head = new byte[64];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private static Stream Seekable(Stream stream)
    {
        if (stream.CanSeek)
        {
            return stream;
        }

        var copy = new MemoryStream();
        stream.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }
}
