using Bellwether.Core;
using Bellwether.Core.Forecasts;

namespace Bellwether.Storage.Forecasts;

/// <summary>A run that waits for an editor.</summary>
/// <param name="Releases">How many releases its snapshot held.</param>
internal sealed record Draft(RunHeader Run, int Releases);

/// <summary>The newest draft of each model and target. The runs themselves are stored as any other.</summary>
internal sealed class DraftArchive(IStore store)
{
    private readonly Documents<Draft> _drafts = new(store, StoreTable.Runs);

    public Task<IReadOnlyList<Draft>> ListAsync(DatasetName dataset, CancellationToken cancel) =>
        _drafts.ListAsync(PartitionOf(dataset), cancel);

    /// <summary>Keeps the newer of a draft and the one before it. Returns the other, if there is one.</summary>
    public async Task<Draft?> KeepNewerAsync(Draft draft, CancellationToken cancel)
    {
        var (partition, key) = (PartitionOf(draft.Run.Dataset), ForecastKey.Of(draft.Run).InStore());
        var before = await _drafts.GetAsync(partition, key, cancel);
        if (before is not null && (before.Run.AsOf, before.Releases).CompareTo((draft.Run.AsOf, draft.Releases)) > 0)
        {
            return draft;
        }

        await _drafts.PutAsync(partition, key, draft, cancel);
        return before?.Run.Id == draft.Run.Id ? null : before;
    }

    /// <summary>A newer draft that has taken its place meanwhile is left.</summary>
    public async Task RemoveAsync(RunHeader run, CancellationToken cancel)
    {
        var (partition, key) = (PartitionOf(run.Dataset), ForecastKey.Of(run).InStore());
        if ((await _drafts.GetAsync(partition, key, cancel))?.Run.Id == run.Id)
        {
            await _drafts.DeleteAsync(partition, [key], cancel);
        }
    }

    private static Key PartitionOf(DatasetName dataset) => new("drafts", dataset);
}
