using System.Collections.Concurrent;
using System.Globalization;
using Bellwether.Core;

namespace Bellwether.Storage.Releases;

/// <summary>
/// Each dataset's ingests and retractions, in order. A line is added only under the next free number, so of two writers
/// who read the same catalogue, one must read it again.
/// </summary>
internal sealed class Ledger(IStore store)
{
    // Format 1's rows have hexadecimal keys, which all sort before this.
    private const string LineMark = "z";

    private readonly Documents<LedgerLine> _lines = new(store, StoreTable.Releases);
    private readonly Documents<ReleaseEntry[]> _format1 = new(store, StoreTable.Releases);
    private readonly ConcurrentDictionary<DatasetName, Catalogue> _lastRead = new();

    public static bool IsLine(Row row) => row.Key.StartsWith(LineMark, StringComparison.Ordinal);

    public async Task<Catalogue> ReadAsync(DatasetName dataset, CancellationToken cancel) =>
        _lastRead[dataset] = await ReadOnAsync(dataset, cancel) ?? await ReadWholeAsync(dataset, cancel);

    /// <summary>It is quick for a dataset of format 1 too, which can have none.</summary>
    public async Task<IReadOnlyList<RetractedRelease>> RetractedAsync(DatasetName dataset, CancellationToken cancel) =>
        _lastRead.GetValueOrDefault(dataset)?.Number > 0
        || await _lines.ListAsync(new(dataset), new(LineMark), 1, cancel) is not []
            ? (await ReadAsync(dataset, cancel)).Retracted
            : [];

    /// <summary>False if someone else has added a line since the catalogue was read.</summary>
    public async Task<bool> TryAddAsync(DatasetName dataset, LedgerLine line, CancellationToken cancel) =>
        await _lines.TryAddAsync(new(dataset), KeyOf(line.Number), line, cancel);

    /// <summary>The releases that one row of the table adds.</summary>
    public async Task<IReadOnlyList<ReleaseEntry>> AddedByAsync(Row row, CancellationToken cancel) =>
        IsLine(row)
            ? (await _lines.DecodeAsync(row.Content, cancel)).Added
            : await _format1.DecodeAsync(row.Content, cancel);

    private static Key KeyOf(int number) => new(LineMark + number.ToString("D9", CultureInfo.InvariantCulture));

    // The last known line is read again, to tell that the dataset has not been removed and made anew.
    private async Task<Catalogue?> ReadOnAsync(DatasetName dataset, CancellationToken cancel)
    {
        if (_lastRead.GetValueOrDefault(dataset) is not { Number: > 0 } known)
        {
            return null;
        }

        var lines = await _lines.ListAsync(new(dataset), KeyOf(known.Number), int.MaxValue, cancel);
        return lines is [var last, ..] && last.Digest == known.Digest ? known.After([.. lines.Skip(1)]) : null;
    }

    private async Task<Catalogue> ReadWholeAsync(DatasetName dataset, CancellationToken cancel)
    {
        List<ReleaseEntry> format1 = [];
        List<LedgerLine> lines = [];
        foreach (
            var row in await store.ReadRowsAsync(
                StoreTable.Releases,
                new Key(dataset).Encoded,
                "",
                int.MaxValue,
                cancel
            )
        )
        {
            if (IsLine(row))
            {
                lines.Add(await _lines.DecodeAsync(row.Content, cancel));
            }
            else
            {
                format1.AddRange(await _format1.DecodeAsync(row.Content, cancel));
            }
        }

        return Catalogue.Of(format1).After(lines) ?? throw StoredFormat.Damaged($"A line of the ledger of '{dataset}'");
    }
}
