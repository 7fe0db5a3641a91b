using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Scoring;
using Bellwether.Pipeline.Upkeep;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Jobs;
using Bellwether.Storage.Upkeep;

namespace Bellwether.Pipeline.Jobs;

/// <summary>
/// Plans and does the nightly jobs. A fault that trying again cannot mend is recorded and returned; any
/// other is thrown, so that the queue delivers the job again.
/// </summary>
internal sealed class JobRunner(Archives archives, Fetcher fetcher, Forecaster forecaster, JobOptions options)
{
    /// <summary>
    /// The subject of the failure of a message that is no job. No job can mend it, so it stays open until the next
    /// night begins.
    /// </summary>
    public const string Unreadable = "an unreadable message";

    /// <summary>
    /// A job for each source, and one for each forecast: with no new release, a forecast must still move on to today
    /// and say that it is stale.
    /// </summary>
    /// <param name="only">One dataset, or null for all.</param>
    public async Task StartAsync(IJobQueue queue, string? only, CancellationToken cancel)
    {
        await archives.Failures.CloseAsync("", Unreadable, cancel);
        foreach (
            var dataset in only is null
                ? await archives.Datasets.ListAsync(cancel)
                : [await archives.Datasets.GetAsync(only, cancel)]
        )
        {
            foreach (
                var source in (await archives.Feeds.ListAsync(dataset.Name, cancel))
                    .Select(state => state.Feed.SourceName())
                    .Distinct()
            )
            {
                await queue.EnqueueAsync(new FetchJob(dataset.Name, source).ToMessage(), cancel);
            }

            await queue.EnqueueAsync(new VerifyJob(dataset.Name).ToMessage(), cancel);
            await EnqueueForecastsAsync(queue, dataset.Name, cancel);
            await queue.EnqueueAsync(new UpkeepJob(dataset.Name).ToMessage(), cancel);
        }
    }

    public async Task<IReadOnlyList<JobResult>> RunAsync(Job job, IJobQueue queue, CancellationToken cancel)
    {
        try
        {
            // A job may still be waiting when its dataset is removed.
            return
                await archives.Datasets.FindEvenIfBeingRemovedAsync(job.Dataset, cancel)
                    is null
                        or { IsBeingRemoved: true }
                ? []
                : job switch
                {
                    AlertJob alerts => await new WatchJobs(archives, options.Webhook).AlertAsync(alerts, cancel),
                    DetectJob detect => await new WatchJobs(archives, options.Webhook).DetectAsync(
                        detect,
                        queue,
                        cancel
                    ),
                    UpkeepJob upkeep => await KeepUpAsync(upkeep, cancel),
                    CatchUpJob catchUp => await new CatchUp(archives, forecaster).RunAsync(catchUp, queue, cancel),
                    FetchJob fetch => await FetchAsync(fetch, queue, cancel),
                    ForecastJob forecast => await ForecastAsync(forecast.Key, queue, cancel),
                    ScoreJob score => await ScoreAsync(score, cancel),
                    ShardJob shard => await RunShardAsync(shard, queue, cancel),
                    VerifyJob verify => await VerifyAsync(verify, cancel),
                    _ => throw BellwetherException.BadData("It is no nightly job."),
                };
        }
        catch (Exception fault) when (fault.GetBaseException() is BellwetherException known)
        {
            return [await GiveUpAsync(job, known.Message, cancel)];
        }
    }

    public async Task<JobResult> GiveUpAsync(Job job, string error, CancellationToken cancel)
    {
        await archives.Failures.AddAsync(new(job.Dataset, job.Subject(), archives.Clock.GetUtcNow(), error), cancel);
        return new(job.Dataset, job.Subject(), false, error);
    }

    // Every active model; then detection, and the scores of the earlier runs.
    private async Task EnqueueForecastsAsync(IJobQueue queue, DatasetName dataset, CancellationToken cancel)
    {
        var published = await archives.Runs.KeysAsync(dataset, cancel);
        foreach (var key in await new ModelLifeCycle(archives).ActiveAsync(dataset, cancel))
        {
            await queue.EnqueueAsync(new ForecastJob(key).ToMessage(), cancel);
        }

        await queue.EnqueueAsync(new DetectJob(dataset).ToMessage(), cancel);
        foreach (var job in published.Select(key => new ScoreJob(dataset, key.Target, key.Step)).Distinct())
        {
            await queue.EnqueueAsync(job.ToMessage(), cancel);
        }
    }

    private async Task<IReadOnlyList<JobResult>> KeepUpAsync(UpkeepJob job, CancellationToken cancel)
    {
        await archives.Datasets.RenewCheckpointsAsync(job.Dataset, [], cancel);
        List<string> done = [.. await new Retractor(archives, forecaster).RemakeAsync(job.Dataset, cancel)];
        if (
            options.PruneAfterDays is { } days
            && await new Pruner(archives).PruneAsync(job.Dataset, days, cancel) is { IsNothing: false } pruned
        )
        {
            done.Add($"Pruned {pruned.InWords()}.");
        }

        await archives.Failures.CloseAsync(job.Dataset, job.Subject(), cancel);
        return [.. done.Select(detail => new JobResult(job.Dataset, job.Subject(), true, detail))];
    }

    // Once damage has been found, only a check of everything can show that it is mended.
    private async Task<IReadOnlyList<JobResult>> VerifyAsync(VerifyJob job, CancellationToken cancel)
    {
        var wasDamaged = await archives.Failures.FindAsync(job.Dataset, job.Subject(), cancel) is not null;
        var verdict = await new StoreVerifier(archives.Store).VerifyShareAsync(
            job.Dataset,
            wasDamaged ? null : archives.Clock.Today(),
            cancel
        );
        if (verdict.Damage is [var first, ..])
        {
            throw BellwetherException.BadData($"{first} Run `bellwether store verify` to list all that is.");
        }

        await archives.Failures.CloseAsync(job.Dataset, job.Subject(), cancel);
        return [];
    }

    private async Task<IReadOnlyList<JobResult>> ScoreAsync(ScoreJob job, CancellationToken cancel)
    {
        var record = await new ScoreKeeper(archives).RecordAsync(
            new(job.Dataset, job.Target, Step: job.Step),
            location: null,
            cancel
        );
        await archives.Failures.CloseAsync(job.Dataset, job.Subject(), cancel);
        return
        [
            new(
                job.Dataset,
                job.Subject(),
                true,
                $"{Text.Count(record.Models.Count + record.Classes.Count, "model")} scored."
            ),
        ];
    }

    // Forecasts follow any release of today, not only one stored just now: an earlier try may have stored it and died
    // before enqueuing them.
    private async Task<IReadOnlyList<JobResult>> FetchAsync(FetchJob job, IJobQueue queue, CancellationToken cancel)
    {
        var fetched = await fetcher.FetchAllAsync(
            await archives.Datasets.GetAsync(job.Dataset, cancel),
            addBuiltIn: false,
            cancel,
            job.Source
        );
        if (
            fetched.Any(feed => feed.Status == FetchStatus.Updated)
            || (await archives.Datasets.CatalogueAsync(job.Dataset, cancel)).Releases.Any(entry =>
                entry.Vintage.Date == archives.Clock.Today()
            )
        )
        {
            await EnqueueForecastsAsync(queue, job.Dataset, cancel);
        }

        await archives.Failures.CloseAsync(job.Dataset, job.Subject(), cancel);
        return
        [
            .. fetched.Select(feed => new JobResult(
                job.Dataset,
                $"feed {feed.Feed}",
                feed.Status != FetchStatus.Failed,
                feed.Detail
            )),
        ];
    }

    private async Task<IReadOnlyList<JobResult>> ForecastAsync(
        ForecastKey key,
        IJobQueue queue,
        CancellationToken cancel
    )
    {
        // Imported forecasts are published as they are imported, and cannot be made here.
        var promotions = await archives.Models.PromotionsAsync(key, cancel);
        if (promotions.IsRetired || (ModelCatalog.IsImported(key.Model) && promotions.Versions.Count == 0))
        {
            return [];
        }

        var (model, snapshot, _) = await forecaster.PrepareAsync(
            new(key.Dataset, key.Target, key.Model, key.Step),
            cancel
        );
        var shards = model.LocationsIn(snapshot).Chunk(options.ShardSize).Count();
        for (var index = 0; index < shards && shards > 1; index++)
        {
            await queue.EnqueueAsync(
                new ShardJob(key, model.Version, snapshot.AsOf, snapshot.ReleaseCount, index, shards).ToMessage(),
                cancel
            );
        }

        if (shards > 1)
        {
            return [];
        }

        var run = model.Run(snapshot);
        return await PublishedAsync(
            key,
            await archives.Runs.PublishAsync(run, snapshot.ReleaseCount, cancel),
            queue,
            cancel
        );
    }

    private async Task<IReadOnlyList<JobResult>> RunShardAsync(ShardJob job, IJobQueue queue, CancellationToken cancel)
    {
        var (model, snapshot, _) = await forecaster.PrepareAsync(
            new(job.Dataset, job.Key.Target, job.Key.Model, job.Key.Step),
            cancel
        );
        if ((model.Version, snapshot.AsOf, snapshot.ReleaseCount) != (job.Version, job.AsOf, job.Releases))
        {
            // The date, the data or the model has moved on. This run is never finished, so its successor is planned.
            await queue.EnqueueAsync(new ForecastJob(job.Key).ToMessage(), cancel);
            return [];
        }

        var all = model.LocationsIn(snapshot);
        var part = model.RunPart(
            snapshot,
            [.. all.Take((job.Index * all.Count / job.Count)..((job.Index + 1) * all.Count / job.Count))]
        );
        var header = await archives.Runs.AddPartAsync(
            part with
            {
                Header = part.Header with { Id = job.RunId() },
            },
            job.Index,
            job.Count,
            job.Releases,
            cancel
        );
        return header is null ? [] : await PublishedAsync(job.Key, header, queue, cancel);
    }

    private async Task<IReadOnlyList<JobResult>> PublishedAsync(
        ForecastKey key,
        RunHeader run,
        IJobQueue queue,
        CancellationToken cancel
    )
    {
        var rules = await archives.Alerts.RulesAsync(key.Dataset, cancel);
        if (rules.Any(rule => rule.Target == key.Target || rule.IsForAllDiseases == true))
        {
            await queue.EnqueueAsync(new AlertJob(key.Dataset).ToMessage(), cancel);
        }

        await archives.Failures.CloseAsync(key.Dataset, key.ToString(), cancel);
        return
        [
            new(
                key.Dataset,
                key.ToString(),
                true,
                run.Locations == 0
                    ? $"All {run.Withheld.Count} withheld for {run.ReferenceDate.Iso()}; any earlier forecast is "
                        + $"still served."
                    : $"{(run.Use == RunUse.Draft ? "Drafted" : "Published")} for {run.ReferenceDate.Iso()}, "
                        + $"with {run.Withheld.Count} withheld."
            ),
        ];
    }
}
