using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Scoring;

namespace Bellwether.Storage.Forecasts;

/// <summary>
/// Each target's newest track record. It is worked out from runs and releases, so a new one replaces the last.
/// </summary>
internal sealed class ScoreArchive(IStore store)
{
    private readonly Documents<TrackRecord> _records = new(store, StoreTable.Scores);

    public Task<TrackRecord?> FindAsync(DatasetName dataset, string target, Step step, CancellationToken cancel) =>
        _records.GetAsync(new(dataset), new(target, step.Name()), cancel);

    public Task SaveAsync(TrackRecord record, CancellationToken cancel) =>
        _records.PutAsync(new(record.Dataset), new(record.Target, record.Step.Name()), record, cancel);
}
