namespace Bellwether.Storage.Upkeep;

/// <summary>
/// Deletes blobs whose rows have gone. Rows of any dataset may share a blob, so it is first marked, then its rows are
/// deleted, and a sweep takes it only if no other row names it. The mark lets a sweep that was cut off be finished.
/// </summary>
internal sealed class BlobSweeper(IStore store)
{
    public static readonly Key Marks = new("marked");

    // Each is held in memory until it is certain that nobody has come to need it.
    private const int BlobsAtOnce = 200;

    private readonly Documents<string> _marks = new(store, StoreTable.Datasets);
    private readonly References _references = new(store);

    public Task MarkAsync(IEnumerable<string> blobs, CancellationToken cancel) =>
        _marks.PutAsync(Marks, blobs.Distinct(), blob => new(blob), cancel);

    /// <summary>Returns the bytes freed.</summary>
    public async Task<long> SweepAsync(CancellationToken cancel)
    {
        var freed = 0L;
        foreach (var marked in (await _marks.ListAsync(Marks, cancel)).Chunk(BlobsAtOnce))
        {
            Dictionary<string, byte[]> deleted = [];
            foreach (var blob in marked.Except(await _references.AmongAsync(marked, cancel)))
            {
                if (await store.ReadBlobAsync(blob, cancel) is { } content)
                {
                    deleted[blob] = content;
                    await store.DeleteBlobAsync(blob, cancel);
                }
            }

            foreach (var needed in await _references.AmongAsync(deleted.Keys, cancel))
            {
                await store.WriteBlobAsync(needed, deleted[needed], cancel);
                deleted.Remove(needed);
            }

            freed += deleted.Values.Sum(content => content.LongLength);
            await _marks.DeleteAsync(Marks, marked.Select(blob => new Key(blob)), cancel);
        }

        return freed;
    }
}
