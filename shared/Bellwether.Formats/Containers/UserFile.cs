using Bellwether.Core;

namespace Bellwether.Formats.Containers;

/// <summary>
/// A file that a user has named. It may be a pipe, or be open in Excel; if it cannot be read, the error says why.
/// </summary>
internal static class UserFile
{
    public static string Text(string path) => Read(path, file => new StreamReader(file).ReadToEnd());

    /// <param name="read">Given a stream that can seek.</param>
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return read(file.CanSeek ? file : Buffered(file));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "it is a folder; name the files in it"
                : File.Exists(path) ? fault.Message
                : "there is no such file";
            throw BellwetherException.BadData($"{path}: {cause}.");
        }
    }

    private static MemoryStream Buffered(Stream file)
    {
        var (copy, buffer) = (new MemoryStream(), new byte[1 << 16]);
        while (copy.Length <= Limits.FileBytes && file.Read(buffer) is var read and > 0)
        {
            copy.Write(buffer, 0, read);
        }

        return copy;
    }
}
