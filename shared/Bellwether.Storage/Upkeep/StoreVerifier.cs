using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Releases;

namespace Bellwether.Storage.Upkeep;

/// <param name="Damage">Each thing that is lost or damaged, in words.</param>
internal sealed record Verdict(int Rows, int Blobs, IReadOnlyList<string> Damage, IReadOnlyList<string> Repaired);

/// <summary>Reads every row, checks every blob that a row names against its digest, and follows rows to rows.</summary>
/// <param name="backup">Where a sound copy of what is damaged is looked for.</param>
internal sealed class StoreVerifier(IStore store, IStore? backup = null)
{
    private readonly References _references = new(store);
    private readonly HashSet<string> _checked = [];
    private readonly List<string> _damage = [];
    private readonly List<string> _repaired = [];

    public async Task<Verdict> VerifyAsync(CancellationToken cancel)
    {
        var rows = 0;
        HashSet<string> ledgers = [];
        foreach (var table in Enum.GetValues<StoreTable>())
        {
            await foreach (var placed in store.ScanRowsAsync(table, "", cancel))
            {
                rows++;
                await CheckRowAsync(table, placed, cancel);
                if (table == StoreTable.Releases && ledgers.Add(placed.Partition))
                {
                    await CheckLedgerAsync(placed.Partition, cancel);
                }
            }
        }

        if (rows == 0 && await store.ListBlobsAsync("", cancel) is not [])
        {
            _damage.Add("The store has blobs and no rows. Its tables are lost, or its first ingest was cut off.");
        }

        // A copy by an earlier version has no mark. It wrote its forecasts first, and its datasets after them.
        var hasOnlyForecasts =
            ledgers.Count == 0 && await store.ScanRowsAsync(StoreTable.Forecasts, "", cancel).AnyAsync(cancel);
        if (hasOnlyForecasts || await new CopyMark(store).IsSetAsync(cancel))
        {
            _damage.Add(CopyMark.Warning);
        }

        return new(rows, _checked.Count, _damage, _repaired);
    }

    /// <summary>
    /// Checks one night's share of a dataset's releases, downloads and models, which cannot be made again. Successive
    /// nights take successive shares, so all are read within a month; a small dataset's every night.
    /// </summary>
    /// <param name="night">Null to check them all.</param>
    public async Task<Verdict> VerifyShareAsync(DatasetName dataset, DateOnly? night, CancellationToken cancel)
    {
        const int MostNights = 30;
        const int RowsInNight = 50;
        var (partition, checkedRows) = (new Key(dataset).Encoded, 0);
        foreach (var table in new[] { StoreTable.Releases, StoreTable.Feeds, StoreTable.Models, StoreTable.Promotions })
        {
            var rows = await store.ReadRowsAsync(table, partition, "", int.MaxValue, cancel);
            var nights = Math.Min(MostNights, 1 + rows.Count / RowsInNight);
            foreach (
                var row in rows.Where((_, index) => night is not { } date || index % nights == date.DayNumber % nights)
            )
            {
                checkedRows++;
                await CheckRowAsync(table, new(partition, row), cancel);
            }
        }

        return new(checkedRows, _checked.Count, _damage, _repaired);
    }

    private static async Task<bool> IsReadableAsync(Func<Task> read)
    {
        try
        {
            await read();
            return true;
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            return false;
        }
    }

    private async Task CheckRowAsync(StoreTable table, PlacedRow placed, CancellationToken cancel)
    {
        var (partition, key) = (placed.Partition, placed.Row.Key);
        IReadOnlyList<BlobReference> blobs = [];
        var isSound = await CheckAsync(
            $"The row {key} of {partition} in '{table.Name()}'",
            () => IsReadableAsync(async () => blobs = await _references.InAsync(table, placed, cancel)),
            async from =>
            {
                var content = await from.ReadRowAsync(table, partition, key, cancel) ?? placed.Row.Content;
                placed = placed with { Row = new(key, content) };
                await RestoreBlobAsync(from, Blobs.SpilledFrom(content), cancel);
                await store.WriteRowsAsync(table, partition, [placed.Row], cancel);
            }
        );
        foreach (var (blob, what) in blobs.Where(reference => _checked.Add(reference.Blob)))
        {
            await CheckAsync(
                $"{what}, in {blob},",
                async () =>
                    Blobs.IsSound(blob, await store.ReadBlobAsync(blob, cancel))
                    || await IsGoneAsync(table, placed, cancel),
                from => RestoreBlobAsync(from, blob, cancel)
            );
        }

        if (isSound && table == StoreTable.Promotions)
        {
            await CheckVersionInServiceAsync(placed, cancel);
        }
        else if (isSound && table == StoreTable.Runs && partition.Split('.') is ["id", _])
        {
            await CheckRunAsync(placed, cancel);
        }
    }

    private async Task CheckLedgerAsync(string dataset, CancellationToken cancel)
    {
        await CheckAsync(
            $"{dataset}: a line of its ledger of releases",
            () => IsReadableAsync(() => new Ledger(store).ReadAsync(dataset, cancel)),
            from => RestoreRowsAsync(from, StoreTable.Releases, dataset, cancel)
        );
        await CheckAsync(
            $"{dataset}: the dataset's own row",
            async () => await store.ReadRowAsync(StoreTable.Datasets, "all", dataset, cancel) is not null,
            from => RestoreRowsAsync(from, StoreTable.Datasets, "all", cancel, dataset)
        );
    }

    private async Task CheckVersionInServiceAsync(PlacedRow placed, CancellationToken cancel)
    {
        var promotions = await new Documents<Promotions>(store, StoreTable.Promotions).DecodeAsync(
            placed.Row.Content,
            cancel
        );
        if (promotions.InService() is { } version)
        {
            await CheckAsync(
                $"{placed.Partition}: version {version}, which is in service,",
                async () => await store.ReadRowAsync(StoreTable.Models, placed.Partition, version, cancel) is not null,
                from => RestoreRowsAsync(from, StoreTable.Models, placed.Partition, cancel, version)
            );
        }
    }

    private async Task CheckRunAsync(PlacedRow placed, CancellationToken cancel)
    {
        var run = await new Documents<RunHeader>(store, StoreTable.Runs).DecodeAsync(placed.Row.Content, cancel);
        var partition = new Key(run.Dataset, run.Id).Encoded;
        await CheckAsync(
            $"{run.Dataset}: a forecast of run {run.Id}",
            async () =>
                run.Use == RunUse.Pruned
                || (await store.ReadRowsAsync(StoreTable.Forecasts, partition, "", int.MaxValue, cancel)).Count
                    >= (run.Locations ?? 0)
                || await IsGoneAsync(StoreTable.Runs, placed, cancel),
            from => RestoreRowsAsync(from, StoreTable.Forecasts, partition, cancel)
        );
    }

    private async Task<bool> CheckAsync(string what, Func<Task<bool>> isSound, Func<IStore, Task> restore)
    {
        if (await isSound())
        {
            return true;
        }

        if (backup is not null)
        {
            await restore(backup);
        }

        var isRepaired = backup is not null && await isSound();
        (isRepaired ? _repaired : _damage).Add($"{what} {(isRepaired ? "was restored" : "is missing or damaged")}.");
        return isRepaired;
    }

    // What is pruned while the store is being verified is no loss.
    private async Task<bool> IsGoneAsync(StoreTable table, PlacedRow placed, CancellationToken cancel) =>
        await store.ReadRowAsync(table, placed.Partition, placed.Row.Key, cancel) is not { } now
        || !now.SequenceEqual(placed.Row.Content);

    private async Task RestoreBlobAsync(IStore from, string? blob, CancellationToken cancel)
    {
        if (blob is not null && await from.ReadBlobAsync(blob, cancel) is { } content && Blobs.IsSound(blob, content))
        {
            await store.WriteBlobAsync(blob, content, cancel);
        }
    }

    // Only rows that are absent are added, so nothing newer than the backup is lost.
    private async Task RestoreRowsAsync(
        IStore from,
        StoreTable table,
        string partition,
        CancellationToken cancel,
        string? key = null
    )
    {
        var rows = await from.ReadRowsAsync(table, partition, "", int.MaxValue, cancel);
        foreach (var row in rows.Where(row => (key ?? row.Key) == row.Key))
        {
            if (await store.TryAddRowAsync(table, partition, row, cancel))
            {
                await CheckRowAsync(table, new(partition, row), cancel);
            }
        }
    }
}
