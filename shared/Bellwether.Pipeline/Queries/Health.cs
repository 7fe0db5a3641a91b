using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Storage.Jobs;

namespace Bellwether.Pipeline.Queries;

internal sealed record FeedHealth(string Name, DateTimeOffset? LastAttempt, DateTimeOffset? LastSuccess, string? Error);

/// <param name="AgeDays">Days since the as-of date of the newest published run.</param>
internal sealed record ForecastHealth(
    TargetName Target,
    ModelName Model,
    Step Step,
    string ModelVersion,
    DateOnly ReferenceDate,
    int AgeDays,
    int Withheld,
    bool StaleData
);

internal sealed record DatasetHealth(
    string Name,
    IReadOnlyList<FeedHealth> Feeds,
    IReadOnlyList<SignalSummary> Signals,
    IReadOnlyList<ForecastHealth> Forecasts
);

/// <param name="Status"><c>ok</c>, or <c>degraded</c> if there is any problem.</param>
/// <param name="Problems">
/// An empty store, failing feeds, failed and poison jobs, and in a dataset that has feeds, forecasts that are old or
/// rest on stale data.
/// </param>
internal sealed record Health(
    string Status,
    IReadOnlyList<string>? Problems,
    IReadOnlyList<JobFailure>? FailedJobs,
    IReadOnlyList<DatasetHealth>? Datasets
)
{
    public const string Ok = "ok";

    /// <param name="detailed">Whether to say more than the status, which anyone may ask for.</param>
    public static async Task<Health> OfAsync(Archives archives, bool detailed, CancellationToken cancel)
    {
        List<DatasetHealth> datasets = [];
        foreach (var dataset in await archives.Datasets.ListAsync(cancel))
        {
            List<ForecastHealth> forecasts = [];
            foreach (var key in await archives.Runs.KeysAsync(dataset.Name, cancel))
            {
                if (await archives.Runs.NewestAsync(key, null, cancel) is { } run)
                {
                    forecasts.Add(
                        new(
                            run.Target,
                            run.Model,
                            run.Step,
                            run.ModelVersion,
                            run.ReferenceDate,
                            archives.Clock.Today().DaysSince(run.AsOf),
                            run.Withheld.Count,
                            run.HasStaleData()
                        )
                    );
                }
            }

            var feeds = (await archives.Feeds.ListAsync(dataset.Name, cancel)).Select(feed => new FeedHealth(
                feed.Feed.Name,
                feed.LastAttempt,
                feed.LastSuccess,
                feed.Error
            ));
            datasets.Add(
                new(
                    dataset.Name,
                    [.. feeds],
                    detailed ? DataQueries.Signals(await archives.SnapshotAsync(dataset.Name, null, cancel)) : [],
                    forecasts
                )
            );
        }

        var failures = await archives.Failures.ListAsync(cancel);
        List<string> problems =
        [
            .. failures.Select(job => $"{job.Dataset}, {job.Subject}: {job.Error}"),
            .. datasets.SelectMany(
                dataset => dataset.Feeds.Where(feed => feed.Error is not null),
                (dataset, feed) => $"{dataset.Name}, feed {feed.Name}: {feed.Error}"
            ),
            .. from dataset in datasets
            from run in dataset.Forecasts
            where dataset.Feeds.Count > 0 && (run.AgeDays > 2 || run.StaleData)
            select $"{dataset.Name}, {run.Model} for {run.Target}: "
                + $"{(run.StaleData ? "its data are stale" : $"the newest forecast is {run.AgeDays} days old")}.",
        ];
        if (datasets.Count == 0)
        {
            problems.Add("The store is empty. Fill it with `bellwether up` or `bellwether ingest`.");
        }

        var status = problems.Count > 0 ? "degraded" : Ok;
        return detailed ? new(status, problems, failures, datasets) : new(status, null, null, null);
    }
}
