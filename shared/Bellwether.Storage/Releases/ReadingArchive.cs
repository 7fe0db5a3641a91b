using Bellwether.Core;
using Bellwether.Core.Releases;

namespace Bellwether.Storage.Releases;

/// <summary>How each dataset's files have been read.</summary>
internal sealed class ReadingArchive(IStore store)
{
    private readonly Documents<PastReading> _readings = new(store, StoreTable.Datasets);

    public Task<IReadOnlyList<PastReading>> ListAsync(DatasetName dataset, CancellationToken cancel) =>
        _readings.ListAsync(PartitionOf(dataset), cancel);

    public async Task RememberAsync(
        DatasetName dataset,
        string shape,
        Mapping mapping,
        bool afresh,
        CancellationToken cancel
    )
    {
        var stored = await _readings.GetAsync(PartitionOf(dataset), new(shape), cancel);
        var reading = ((afresh ? null : stored) ?? new(shape, Mapping.None, [])).After(mapping);
        if (stored is null || Json.Sha256(stored) != Json.Sha256(reading))
        {
            await _readings.PutAsync(PartitionOf(dataset), new(shape), reading, cancel);
        }
    }

    private static Key PartitionOf(DatasetName dataset) => new("readings", dataset);
}
