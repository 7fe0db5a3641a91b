using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Releases;

namespace Bellwether.Storage.Upkeep;

/// <param name="What">The blob as an operator knows it.</param>
internal sealed record BlobReference(string Blob, string What);

/// <summary>Which blobs a store's rows name.</summary>
internal sealed class References(IStore store)
{
    private readonly Ledger _ledger = new(store);

    /// <summary>It throws if the row is damaged.</summary>
    public async Task<IReadOnlyList<BlobReference>> InAsync(
        StoreTable table,
        PlacedRow placed,
        CancellationToken cancel
    )
    {
        var (partition, row) = placed;
        IEnumerable<BlobReference> named = table switch
        {
            StoreTable.Releases => (await _ledger.AddedByAsync(row, cancel)).Select(entry => new BlobReference(
                entry.Blob(),
                $"{partition}: the release of {entry.InWords()}"
            )),
            StoreTable.Models => FilesOf(await ReadAsync<Manifest>()),
            StoreTable.Feeds when !partition.Contains('.') => DownloadsOf(await ReadAsync<FeedState>(), partition),
            _ => NoneIn(await ReadAsync<object>()),
        };
        return Blobs.SpilledFrom(row.Content) is { } spilled
            ? [new(spilled, $"{partition}: a row of '{table.Name()}'"), .. named]
            : [.. named];

        Task<T> ReadAsync<T>()
            where T : class => new Documents<T>(store, table).DecodeAsync(row.Content, cancel);
    }

    /// <summary>
    /// Those of some blobs that any row names. It throws at a damaged row, which might name any of them.
    /// </summary>
    public async Task<HashSet<string>> AmongAsync(IReadOnlyCollection<string> blobs, CancellationToken cancel)
    {
        var folders = blobs.Select(blob => blob[..(blob.IndexOf('/') + 1)]).ToHashSet();
        HashSet<string> named = [];
        foreach (
            var table in Enum.GetValues<StoreTable>()
                .Where(table => folders.Contains(Blobs.Rows) || folders.Contains(FolderOf(table)))
        )
        {
            await foreach (var placed in store.ScanRowsAsync(table, "", cancel))
            {
                named.UnionWith((await InAsync(table, placed, cancel)).Select(reference => reference.Blob));
            }
        }

        named.IntersectWith(blobs);
        return named;
    }

    private static string FolderOf(StoreTable table) =>
        table switch
        {
            StoreTable.Releases => Blobs.Releases,
            StoreTable.Models => Blobs.Models,
            StoreTable.Feeds => Blobs.Raw,
            _ => Blobs.Rows,
        };

    private static BlobReference[] NoneIn(object _) => [];

    private static IEnumerable<BlobReference> FilesOf(Manifest manifest) =>
        ModelRegistry
            .BlobsOf(manifest)
            .Select(blob => new BlobReference(
                blob,
                $"{manifest.Dataset}: a file of version {manifest.Version} of {manifest.Model}"
            ));

    private static BlobReference[] DownloadsOf(FeedState state, string dataset) =>
        state.RawBlob is { } blob ? [new(blob, $"{dataset}: the last download of feed {state.Feed.Name}")] : [];
}
