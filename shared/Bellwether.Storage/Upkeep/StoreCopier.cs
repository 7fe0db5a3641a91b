using Bellwether.Core;
using Bellwether.Storage.Releases;

namespace Bellwether.Storage.Upkeep;

/// <param name="Rows">How many were written; those that were there already do not count.</param>
/// <param name="Verdict">On the copy, once it was made.</param>
internal sealed record Copied(int Rows, int Blobs, Verdict Verdict);

/// <summary>
/// Copies a store that may be in use. Whatever a row names was stored before it, so the rows that name others are read
/// first and written last: at every step the destination is a sound store, of some earlier moment. Nothing is deleted.
/// </summary>
internal sealed class StoreCopier(IStore source, IStore destination)
{
    private const int RowsAtOnce = 500;

    // Each may name rows of those after it.
    private static readonly StoreTable[] Naming =
    [
        StoreTable.Scores,
        StoreTable.Failures,
        StoreTable.Feeds,
        StoreTable.Runs,
        StoreTable.Promotions,
        StoreTable.Models,
        StoreTable.Releases,
        StoreTable.Datasets,
    ];

    private int _rows;

    public async Task<Copied> CopyAsync(CancellationToken cancel)
    {
        if (await new CopyMark(source).IsSetAsync(cancel))
        {
            throw BellwetherException.BadData(
                $"{CopyMark.Warning} To save what it has, use `store verify --repair-from`."
            );
        }

        var captured = await CaptureAsync(cancel);
        if (captured[StoreTable.Datasets].Count == 0)
        {
            throw BellwetherException.BadData("The store is empty, so there is nothing to copy. Check --store.");
        }

        await RefuseIfAheadAsync(captured[StoreTable.Releases], cancel);
        await new CopyMark(destination).SetAsync(cancel);
        var blobs = await CopyBlobsAsync(cancel);
        foreach (var table in Enum.GetValues<StoreTable>().Except(Naming))
        {
            await WriteAsync(table, source.ScanRowsAsync(table, "", cancel), cancel);
        }

        foreach (var table in Naming.Reverse())
        {
            var rows = await WithoutPrunedAsync(table, captured[table], cancel);
            await WriteAsync(table, rows.OrderBy(row => !IsRunById(row)).ToAsyncEnumerable(), cancel);
        }

        await new CopyMark(destination).ClearAsync(cancel);
        return new(_rows, blobs, await new StoreVerifier(destination, backup: source).VerifyAsync(cancel));
    }

    private static bool IsRunById(PlacedRow row) => row.Partition.Split('.') is ["id", _];

    private static (string, string) PlaceOf(PlacedRow row) => (row.Partition, row.Row.Key);

    private async Task<Dictionary<StoreTable, List<PlacedRow>>> CaptureAsync(CancellationToken cancel)
    {
        Dictionary<StoreTable, List<PlacedRow>> captured = [];
        foreach (var table in Naming)
        {
            var rows = source.ScanRowsAsync(table, "", cancel);

            // A published run names its header in the same table, and a scan may pass that header's place first.
            rows = table == StoreTable.Runs ? rows.UnionBy(source.ScanRowsAsync(table, "id.", cancel), PlaceOf) : rows;
            captured[table] = await rows.Where(row =>
                    row.Partition != BlobSweeper.Marks.Encoded || table != StoreTable.Datasets
                )
                .ToListAsync(cancel);
        }

        return captured;
    }

    // Two ledgers that have each gone their own way cannot be joined.
    private async Task RefuseIfAheadAsync(List<PlacedRow> ours, CancellationToken cancel)
    {
        var contents = ours.ToDictionary(PlaceOf, placed => placed.Row.Content);
        var datasets = ours.Select(placed => placed.Partition).ToHashSet();
        var ledger = new Ledger(destination);
        await foreach (var theirs in destination.ScanRowsAsync(StoreTable.Releases, "", cancel))
        {
            if (
                !datasets.Contains(theirs.Partition)
                || contents.GetValueOrDefault(PlaceOf(theirs))?.SequenceEqual(theirs.Row.Content) == true
            )
            {
                continue;
            }

            try
            {
                await ledger.AddedByAsync(theirs.Row, cancel);
            }
            catch (BellwetherException fault) when (fault.IsDamage)
            {
                continue;
            }

            throw BellwetherException.BadData(
                $"The destination has ingests or retractions of '{theirs.Partition}' that this store lacks. "
                    + $"Nothing was "
                    + "copied. Copy to an empty store; or, to mend that one, run `store verify --repair-from` on it."
            );
        }
    }

    // A damaged blob is left out, and the verdict names what is then lacking.
    private async Task<int> CopyBlobsAsync(CancellationToken cancel)
    {
        var lacking = (await source.ListBlobsAsync("", cancel)).Except(await destination.ListBlobsAsync("", cancel));
        var copied = 0;
        foreach (var name in lacking.Where(name => !name.StartsWith(Blobs.Replays, StringComparison.Ordinal)))
        {
            if (
                await source.ReadBlobAsync(name, cancel) is { } content
                && (Blobs.IsOverlay(name) || Blobs.IsSound(name, content))
            )
            {
                await destination.WriteBlobAsync(name, content, cancel);
                copied++;
            }
        }

        return copied;
    }

    // A version or a run that has been pruned since it was captured may have lost its blobs or rows before they were
    // copied.
    private async Task<IEnumerable<PlacedRow>> WithoutPrunedAsync(
        StoreTable table,
        List<PlacedRow> captured,
        CancellationToken cancel
    )
    {
        if (table is not (StoreTable.Models or StoreTable.Runs))
        {
            return captured;
        }

        var now = await source.ScanRowsAsync(table, "", cancel).ToListAsync(cancel);
        return now.IntersectBy(captured.Select(PlaceOf), PlaceOf);
    }

    private async Task WriteAsync(StoreTable table, IAsyncEnumerable<PlacedRow> rows, CancellationToken cancel)
    {
        await foreach (var chunk in rows.Chunk(RowsAtOnce))
        {
            foreach (var partition in chunk.GroupBy(placed => placed.Partition, placed => placed.Row))
            {
                var present = await destination.ReadRowsAsync(
                    table,
                    partition.Key,
                    partition.First().Key,
                    partition.Count(),
                    cancel
                );
                var contents = present.ToDictionary(row => row.Key, row => row.Content);
                var changed = partition
                    .Where(row => contents.GetValueOrDefault(row.Key)?.SequenceEqual(row.Content) != true)
                    .ToList();
                await destination.WriteRowsAsync(table, partition.Key, changed, cancel);
                _rows += changed.Count;
            }
        }
    }
}
