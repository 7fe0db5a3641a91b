using System.Text;
using Bellwether.Core;

namespace Bellwether.Storage;

/// <summary>Where each kind of blob is kept, and how its name vouches for its content.</summary>
internal static class Blobs
{
    public const string Releases = "releases/";
    public const string Models = "models/";
    public const string Raw = "raw/";

    /// <summary>Rows that are too large for a table.</summary>
    public const string Rows = "rows/";

    /// <summary>Worked out from releases, so the loss of one costs only time.</summary>
    public const string Overlays = "overlays/";

    /// <summary>An ensemble's replays, kept for its next training. They too only save time.</summary>
    public const string Replays = "replays/";

    public static bool IsOverlay(string name) => name.StartsWith(Overlays, StringComparison.Ordinal);

    /// <summary>The blob that a row stands for, if it was too large to hold its own content.</summary>
    public static string? SpilledFrom(byte[] row) =>
        Encoding.ASCII.GetString(row, 0, Math.Min(row.Length, Rows.Length)) == Rows
            ? Encoding.ASCII.GetString(row)
            : null;

    /// <summary>
    /// Whether a blob has the SHA-256 in its name. A release's is that of its content before zipping.
    /// </summary>
    public static bool IsSound(string name, byte[]? stored)
    {
        try
        {
            var isRelease = name.StartsWith(Releases, StringComparison.Ordinal);
            return stored is not null
                && Text.Sha256(isRelease ? StoredFormat.Unwrap(stored, name) : stored)
                    == Path.GetFileNameWithoutExtension(name);
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            return false;
        }
    }

    /// <summary>
    /// Writes a blob again if it has gone. Whoever has just stored a row that names a blob calls this, since a
    /// deletion that began before the row was there may have taken the blob for unused.
    /// </summary>
    public static async Task EnsureBlobAsync(
        this IStore store,
        string name,
        Func<byte[]> content,
        CancellationToken cancel
    )
    {
        if (!await store.HasBlobAsync(name, cancel))
        {
            await store.WriteBlobAsync(name, content(), cancel);
        }
    }
}
