using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Baseline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Scoring;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Jobs;

namespace Bellwether.Pipeline.Jobs;

/// <summary>How one feed or one model fared.</summary>
internal sealed record JobResult(string Dataset, string Subject, bool Succeeded, string Detail);

/// <param name="ShardSize">The most locations in one job.</param>
internal sealed record JobOptions(int ShardSize = 800)
{
    public static JobOptions From(Func<string, string?> environment) =>
        int.TryParse(environment("BELLWETHER_SHARD_SIZE"), provider: null, out var size) && size > 0
            ? new(size)
            : new();
}

/// <summary>
/// Plans and does the nightly jobs. A fault that trying again cannot mend is recorded and returned; any
/// other is thrown, so that the queue delivers the job again.
/// </summary>
internal sealed class JobRunner(Depot depot, Fetcher fetcher, Forecaster forecaster, JobOptions options)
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
        await depot.Failures.CloseAsync("", Unreadable, cancel);
        foreach (
            var dataset in only is null
                ? await depot.Datasets.ListAsync(cancel)
                : [await depot.Datasets.GetAsync(only, cancel)]
        )
        {
            foreach (
                var source in (await depot.Feeds.ListAsync(dataset.Name, cancel))
                    .Select(state => state.Feed.SourceName())
                    .Distinct()
            )
            {
                await queue.EnqueueAsync(new FetchJob(dataset.Name, source).ToMessage(), cancel);
            }

            await EnqueueForecastsAsync(queue, dataset.Name, cancel);
        }
    }

    public async Task<IReadOnlyList<JobResult>> RunAsync(Job job, IJobQueue queue, CancellationToken cancel)
    {
        try
        {
            return job switch
            {
                FetchJob fetch => await FetchAsync(fetch, queue, cancel),
                ForecastJob forecast => await ForecastAsync(forecast.Line, queue, cancel),
                ScoreJob score => await ScoreAsync(score, cancel),
                _ => await RunShardAsync((ShardJob)job, queue, cancel),
            };
        }
        catch (Exception fault) when (fault.GetBaseException() is BellwetherException known)
        {
            return [await GiveUpAsync(job, known.Message, cancel)];
        }
    }

    public async Task<JobResult> GiveUpAsync(Job job, string error, CancellationToken cancel)
    {
        await depot.Failures.AddAsync(new(job.Dataset, job.Subject(), depot.Clock.GetUtcNow(), error), cancel);
        return new(job.Dataset, job.Subject(), false, error);
    }

    // Every line with a version in service or an earlier run, and the baseline beside each; then the scores of the
    // earlier runs.
    private async Task EnqueueForecastsAsync(IJobQueue queue, string dataset, CancellationToken cancel)
    {
        var promoted = (await depot.Models.PromotionsAsync(dataset, cancel)).Select(promotions => promotions.Line);
        var published = await depot.Runs.LinesAsync(dataset, cancel);
        foreach (
            var line in promoted
                .Union(published)
                .SelectMany(line => new[] { line with { Model = BaselineModel.Id }, line })
                .Distinct()
        )
        {
            await queue.EnqueueAsync(new ForecastJob(line).ToMessage(), cancel);
        }

        foreach (var job in published.Select(line => new ScoreJob(dataset, line.Target, line.Step)).Distinct())
        {
            await queue.EnqueueAsync(job.ToMessage(), cancel);
        }
    }

    private async Task<IReadOnlyList<JobResult>> ScoreAsync(ScoreJob job, CancellationToken cancel)
    {
        var record = await new ScoreKeeper(depot).RecordAsync(
            new(job.Dataset, job.Target, Step: job.Step),
            location: null,
            cancel
        );
        await depot.Failures.CloseAsync(job.Dataset, job.Subject(), cancel);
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
            await depot.Datasets.GetAsync(job.Dataset, cancel),
            addBuiltIn: false,
            cancel,
            job.Source
        );
        if (
            fetched.Any(feed => feed.Status == FetchStatus.Updated)
            || (await depot.Datasets.CatalogueAsync(job.Dataset, cancel)).Any(entry =>
                entry.Vintage.Date == depot.Clock.Today()
            )
        )
        {
            await EnqueueForecastsAsync(queue, job.Dataset, cancel);
        }

        await depot.Failures.CloseAsync(job.Dataset, job.Subject(), cancel);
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

    private async Task<IReadOnlyList<JobResult>> ForecastAsync(Line line, IJobQueue queue, CancellationToken cancel)
    {
        var (model, snapshot, _) = await forecaster.PrepareAsync(
            new(line.Dataset, line.Target, line.Model, line.Step),
            cancel
        );
        var shards = model.LocationsIn(snapshot).Chunk(options.ShardSize).Count();
        for (var index = 0; index < shards && shards > 1; index++)
        {
            await queue.EnqueueAsync(
                new ShardJob(line, model.Version, snapshot.AsOf, snapshot.ReleaseCount, index, shards).ToMessage(),
                cancel
            );
        }

        if (shards > 1)
        {
            return [];
        }

        var run = model.Run(snapshot);
        await depot.Runs.PublishAsync(run, snapshot.ReleaseCount, cancel);
        return await PublishedAsync(line, run.Header, cancel);
    }

    private async Task<IReadOnlyList<JobResult>> RunShardAsync(ShardJob job, IJobQueue queue, CancellationToken cancel)
    {
        var (model, snapshot, _) = await forecaster.PrepareAsync(
            new(job.Dataset, job.Line.Target, job.Line.Model, job.Line.Step),
            cancel
        );
        if ((model.Version, snapshot.AsOf, snapshot.ReleaseCount) != (job.Version, job.AsOf, job.Releases))
        {
            // The date, the data or the model has moved on. This run is never finished, so its successor is planned.
            await queue.EnqueueAsync(new ForecastJob(job.Line).ToMessage(), cancel);
            return [];
        }

        var all = model.LocationsIn(snapshot);
        var part = model.RunPart(
            snapshot,
            [.. all.Take((job.Index * all.Count / job.Count)..((job.Index + 1) * all.Count / job.Count))]
        );
        var header = await depot.Runs.AddPartAsync(
            part with
            {
                Header = part.Header with { Id = job.RunId() },
            },
            job.Index,
            job.Count,
            job.Releases,
            cancel
        );
        return header is null ? [] : await PublishedAsync(job.Line, header, cancel);
    }

    private async Task<IReadOnlyList<JobResult>> PublishedAsync(Line line, RunHeader run, CancellationToken cancel)
    {
        await depot.Failures.CloseAsync(line.Dataset, line.ToString(), cancel);
        return
        [
            new(
                line.Dataset,
                line.ToString(),
                true,
                $"Published for {run.ReferenceDate.Iso()}, with {run.Withheld.Count} withheld."
            ),
        ];
    }
}
