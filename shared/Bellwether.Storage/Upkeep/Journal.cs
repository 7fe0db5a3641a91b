using System.Globalization;
using Bellwether.Core;

namespace Bellwether.Storage.Upkeep;

/// <summary>Something that an operator took back or deleted, or that an editor changed.</summary>
internal sealed record JournalEntry(DateTimeOffset At, string Dataset, string What, string? Reason);

/// <summary>The record of those. It outlives the datasets that it speaks of.</summary>
internal sealed class Journal(IStore store, TimeProvider clock)
{
    private static readonly Key Partition = new("journal");

    private readonly Documents<JournalEntry> _entries = new(store, StoreTable.Datasets);

    public Task AddAsync(DatasetName dataset, string what, string? reason, CancellationToken cancel)
    {
        var entry = new JournalEntry(clock.GetUtcNow(), dataset, what, reason);
        var time = entry.At.UtcTicks.ToString("D19", CultureInfo.InvariantCulture);
        return _entries.PutAsync(Partition, new(time, Text.Digest(dataset, what)), entry, cancel);
    }

    /// <summary>Oldest first.</summary>
    public Task<IReadOnlyList<JournalEntry>> ListAsync(CancellationToken cancel) =>
        _entries.ListAsync(Partition, cancel);
}
