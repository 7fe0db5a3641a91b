using Bellwether.Core;

namespace Bellwether.Storage.Backends;

/// <summary>The embedded store's blobs, each a file.</summary>
internal sealed class BlobFolder(string folder)
{
    private const string Partial = ".partial";
    private const int Tries = 3;

    private bool _isSwept;

    public bool Has(string name) => File.Exists(PathOf(name));

    public byte[]? Read(string name)
    {
        try
        {
            using var file = new FileStream(
                PathOf(name),
                FileMode.Open,
                FileAccess.Read,
                FileShare.Read | FileShare.Delete,
                bufferSize: 0
            );
            var content = new byte[file.Length];
            file.ReadExactly(content);
            return content;
        }
        catch (IOException fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public List<string> List(string under) =>
        [
            .. FilesUnder(under, "*")
                .Where(path => !path.EndsWith(Partial, StringComparison.Ordinal))
                .Select(path => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'))
                .Order(StringComparer.Ordinal),
        ];

    public void Write(string name, byte[] content)
    {
        SweepOnce();
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        for (var tries = 1; ; tries++)
        {
            try
            {
                WriteWhole(PathOf(name), content);
                return;
            }
            catch (IOException) when (tries < Tries)
            {
                // Another process's sweep can take the file in the instant between its making and its locking.
            }
        }
    }

    public void Delete(string name)
    {
        SweepOnce();
        if (Has(name))
        {
            File.Delete(PathOf(name));
        }
    }

    /// <summary>Deletes what killed writers left. A live writer holds a lock on its file.</summary>
    public void SweepOnce()
    {
        if (_isSwept)
        {
            return;
        }

        _isSwept = true;
        foreach (var path in FilesUnder("", "*" + Partial).ToList())
        {
            try
            {
                new FileStream(
                    path,
                    FileMode.Open,
                    FileAccess.Write,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                ).Dispose();
            }
            catch (IOException)
            {
                // It is in use, or has just been renamed.
            }
        }
    }

    // Flushed and then renamed, so that a crash leaves the whole blob or none.
    private static void WriteWhole(string path, byte[] content)
    {
        var partial = $"{path}.{Guid.NewGuid():N}{Partial}";
        try
        {
            using var file = new FileStream(
                partial,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.Read | FileShare.Delete,
                bufferSize: 0
            );
            file.Write(content);
            file.Flush(flushToDisk: true);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private IEnumerable<string> FilesUnder(string under, string pattern) =>
        Directory.Exists(PathOf(under))
            ? Directory.EnumerateFiles(PathOf(under), pattern, SearchOption.AllDirectories)
            : [];

    // A name may come from another store, so it is kept from leading out of this one.
    private string PathOf(string name) =>
        Path.IsPathRooted(name) || name.Split('/', '\\').Contains("..")
            ? throw BellwetherException.BadData($"'{name}' is not the name of a blob.")
            : Path.Combine(folder, name);
}
