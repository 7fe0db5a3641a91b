using Bellwether.Core;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Releases;

namespace Bellwether.Storage.Upkeep;

/// <summary>
/// Deletes every row and blob of a dataset but its own row. Doing it again finishes what was cut off.
/// </summary>
internal sealed class DatasetEraser(IStore store)
{
    private const int RowsAtOnce = 500;

    private readonly References _references = new(store);
    private readonly BlobSweeper _sweeper = new(store);

    /// <summary>Returns the bytes of releases and models that were freed.</summary>
    public async Task<long> EraseAsync(DatasetName dataset, CancellationToken cancel)
    {
        // The tables are listed with what is named before what names it, so they go in reverse.
        foreach (var table in Enum.GetValues<StoreTable>().Reverse())
        {
            var owned = store
                .ScanRowsAsync(table, PrefixIn(table, dataset), cancel)
                .Where(row => OwnerOf(table, row) == dataset.Value);
            await foreach (var rows in owned.Chunk(RowsAtOnce))
            {
                await DeleteAsync(table, rows, cancel);
            }
        }

        foreach (
            var folder in new[]
            {
                FeedRegister.FolderOf(dataset),
                OverlayArchive.FolderOf(dataset),
                ModelRegistry.ReplaysOf(dataset),
            }
        )
        {
            foreach (var blob in await store.ListBlobsAsync(folder, cancel))
            {
                await store.DeleteBlobAsync(blob, cancel);
            }
        }

        return await _sweeper.SweepAsync(cancel);
    }

    private static string PrefixIn(StoreTable table, DatasetName dataset) =>
        table is StoreTable.Datasets or StoreTable.Feeds or StoreTable.Runs or StoreTable.Failures ? "" : dataset.Value;

    // A dataset may itself be called "id" or "retired", so a partition is told by its number of parts as well.
    private static string? OwnerOf(StoreTable table, PlacedRow row) =>
        (table, row.Partition.Split('.')) switch
        {
            (StoreTable.Datasets, [_, var dataset]) => dataset,
            (StoreTable.Datasets, _) => null,
            (StoreTable.Failures, _) => row.Row.Key.Split('.')[0],
            (StoreTable.Feeds, [_, var dataset]) => dataset,
            (StoreTable.Runs, [_, var dataset]) => dataset,
            (StoreTable.Runs, [_, var dataset, _]) => dataset,
            (_, var parts) => parts[0],
        };

    private async Task DeleteAsync(StoreTable table, PlacedRow[] rows, CancellationToken cancel)
    {
        List<string> blobs = [];
        foreach (var row in rows)
        {
            try
            {
                blobs.AddRange((await _references.InAsync(table, row, cancel)).Select(reference => reference.Blob));
            }
            catch (BellwetherException fault) when (fault.IsDamage)
            {
                // Damage must not keep a dataset from being removed.
            }
        }

        await _sweeper.MarkAsync(blobs, cancel);
        foreach (var partition in rows.GroupBy(row => row.Partition, row => row.Row.Key))
        {
            await store.DeleteRowsAsync(table, partition.Key, [.. partition], cancel);
        }
    }
}
