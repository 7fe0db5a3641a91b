using Bellwether.Core;
using Bellwether.Core.Releases;

namespace Bellwether.Storage.Releases;

/// <summary>Releases' contents, each checked against its digest as it is read.</summary>
internal sealed class ReleaseBlobs(IStore store)
{
    private const int CachedTables = 64;

    private readonly BoundedCache<Release> _tables = new(CachedTables);

    public static BellwetherException Damaged(ReleaseEntry entry) =>
        StoredFormat.Damaged(
            $"The release of {entry.InWords()}",
            "Ingest its file again, restore it with `bellwether store verify --repair-from BACKUP`, or retract it."
        );

    public Release Read(ReleaseEntry entry)
    {
        if (entry.Kind == ReleaseKind.Series)
        {
            return ReleaseCodec.Decode(entry, () => ContentOf(entry));
        }

        // Release after release repeats the same list of places, and they all share one copy.
        var key = $"{entry.Kind} {entry.Hash}";
        var table = _tables.Find(key) ?? _tables.Add(key, ReleaseCodec.Decode(entry, () => ContentOf(entry)));
        return table with { Source = entry.Source, Vintage = entry.Vintage, Revision = entry.Revision };
    }

    public Task WriteAsync(EncodedRelease release, CancellationToken cancel) =>
        store.WriteBlobAsync(
            release.Entry.Blob(),
            StoredFormat.Wrap(ReleaseCodec.Encode(release.Release).Content),
            cancel
        );

    public async Task EnsureAsync(EncodedRelease release, CancellationToken cancel)
    {
        if (!await store.HasBlobAsync(release.Entry.Blob(), cancel))
        {
            await WriteAsync(release, cancel);
        }
    }

    /// <summary>Writes a stored release again if its blob is lost or damaged, and says whether it was.</summary>
    public async Task<bool> RepairAsync(EncodedRelease release, CancellationToken cancel)
    {
        var blob = release.Entry.Blob();
        if (Blobs.IsSound(blob, await store.ReadBlobAsync(blob, cancel)))
        {
            return false;
        }

        await WriteAsync(release, cancel);
        return true;
    }

    /// <summary>The digests of all the store's releases that have a blob.</summary>
    public async Task<HashSet<string>> HashesAsync(CancellationToken cancel) =>
        [.. (await store.ListBlobsAsync(Blobs.Releases, cancel)).Select(name => name[Blobs.Releases.Length..])];

    private byte[] ContentOf(ReleaseEntry entry)
    {
        try
        {
            var content = StoredFormat.Unwrap(store.ReadBlob(entry.Blob()) ?? [], $"The release of {entry.InWords()}");
            return Text.Sha256(content) == entry.Hash ? content : throw Damaged(entry);
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            throw Damaged(entry);
        }
    }
}

/// <summary>A release with its entry in the catalogue.</summary>
internal sealed record EncodedRelease(ReleaseEntry Entry, Release Release)
{
    public static EncodedRelease Of(Release release) => new(ReleaseCodec.Encode(release).Entry, release);
}
