using Bellwether.Core;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Jobs;

namespace Bellwether.Pipeline.Jobs;

/// <summary>How far the forecasts after an editor's change have come.</summary>
/// <param name="Problems">Why some could not be made.</param>
internal sealed record Progress(
    string Round,
    IReadOnlyList<ForecastKey> Forecasts,
    int Done,
    IReadOnlyList<string> Problems,
    DateTimeOffset UpdatedAt
);

/// <summary>Makes a dataset's forecasts again at once, one job at a time.</summary>
internal sealed class CatchUp(Archives archives, Forecaster forecaster)
{
    private static readonly Key Newest = new("newest");

    private readonly Documents<Progress> _progress = new(archives.Store, StoreTable.Datasets);

    public Task<Progress?> ProgressAsync(DatasetName dataset, CancellationToken cancel) =>
        _progress.GetAsync(PartitionOf(dataset), Newest, cancel);

    /// <summary>Returns the first job.</summary>
    public async Task<CatchUpJob> PlanAsync(DatasetName dataset, CancellationToken cancel)
    {
        var keys = (await new ModelLifeCycle(archives).ActiveAsync(dataset, cancel))
            .Where(key => !ModelCatalog.IsImported(key.Model))
            .Union(await new WatchJobs(archives, null).CoverEveryDiseaseAsync(dataset, cancel));
        var now = archives.Clock.GetUtcNow();
        var round = Text.Digest((await ProgressAsync(dataset, cancel))?.Round ?? "", Text.Exact(now.UtcTicks));
        await _progress.PutAsync(PartitionOf(dataset), Newest, new(round, [.. keys], 0, [], now), cancel);
        return new(dataset, round, 0);
    }

    public async Task<IReadOnlyList<JobResult>> RunAsync(CatchUpJob job, IJobQueue queue, CancellationToken cancel)
    {
        if (await ProgressAsync(job.Dataset, cancel) is not { } progress || progress.Round != job.Round)
        {
            return [];
        }

        // Alerts on what was reported wait for no forecast.
        await (job.Index == 0 ? queue.EnqueueAsync(new AlertJob(job.Dataset).ToMessage(), cancel) : Task.CompletedTask);
        if (job.Index == progress.Done && job.Index < progress.Forecasts.Count)
        {
            var problem = await TryForecastAsync(progress.Forecasts[job.Index], cancel);
            if ((await ProgressAsync(job.Dataset, cancel))?.Round != job.Round)
            {
                return [];
            }

            progress = progress with
            {
                Done = job.Index + 1,
                Problems = [.. progress.Problems.Union(problem is null ? [] : [problem])],
                UpdatedAt = archives.Clock.GetUtcNow(),
            };
            await _progress.PutAsync(PartitionOf(job.Dataset), Newest, progress, cancel);
        }

        Job next =
            job.Index + 1 < progress.Forecasts.Count ? job with { Index = job.Index + 1 } : new DetectJob(job.Dataset);
        await queue.EnqueueAsync(next.ToMessage(), cancel);
        return [];
    }

    private static Key PartitionOf(DatasetName dataset) => new("progress", dataset);

    // Returns what is wrong; null if nothing is.
    private async Task<string?> TryForecastAsync(ForecastKey key, CancellationToken cancel)
    {
        try
        {
            var run = await forecaster.PublishAsync(
                new(key.Dataset, key.Target, key.Model, key.Step) { IsUnasked = true },
                cancel
            );
            return run is { Forecasts: [], Header.Withheld: [var first, ..] } && key.Model != BaselineModel.Id
                ? first.Reason
                : null;
        }
        catch (Exception fault) when (fault.GetBaseException() is BellwetherException known)
        {
            return known.Message;
        }
    }
}
