using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage.Jobs;
using Bellwether.Storage.Upkeep;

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
    IReadOnlyList<ForecastHealth> Forecasts,
    IReadOnlyList<ModelHealth> Models,
    bool Finished,
    bool Stale,
    IReadOnlyList<string>? Damage
)
{
    private const int OldestForecastDays = 2;

    public static async Task<DatasetHealth> OfAsync(Archives archives, DatasetSummary summary, CancellationToken cancel)
    {
        var health = new DatasetHealth(
            summary.Name,
            [],
            summary.Signals,
            [],
            [],
            summary.Finished,
            summary.Stale,
            summary.Damage
        );
        try
        {
            var dataset = await archives.Datasets.GetAsync(summary.Name, cancel);
            var feeds = await archives.Feeds.ListAsync(dataset.Name, cancel);
            health = health with
            {
                Feeds =
                [
                    .. feeds.Select(feed => new FeedHealth(
                        feed.Feed.Name,
                        feed.LastAttempt,
                        feed.LastSuccess,
                        feed.Error
                    )),
                ],
                Forecasts = await ForecastsAsync(archives, dataset, cancel),
            };
            return health with { Models = await ModelHealth.OfAsync(archives, dataset, cancel) };
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            return health with { Damage = [.. (health.Damage ?? []).Union([fault.Message])] };
        }
    }

    public IEnumerable<string> Problems() =>
        [
            .. (Damage ?? []).Select(damage => $"{Name}: {damage}"),
            .. Feeds.Where(feed => feed.Error is not null).Select(feed => $"{Name}, feed {feed.Name}: {feed.Error}"),
            .. from run in Forecasts
            where run.StaleData || (Feeds.Count > 0 && !Finished && run.AgeDays > OldestForecastDays)
            select $"{Name}, {run.Model} for {run.Target}: "
                + (
                    run.StaleData
                        ? "its data are stale."
                        : $"the newest forecast is {Text.Count(run.AgeDays, "day")} old."
                ),
            .. Stale && (Feeds.Count == 0 || Forecasts.Count == 0)
                ? [$"{Name}: its data are stale. If no more will come, run `bellwether datasets finish {Name}`."]
                : Array.Empty<string>(),
            .. Models.SelectMany(
                model => model.Problems(),
                (model, problem) => $"{Name}, {model.Model} for {model.Target}: {problem}"
            ),
        ];

    private static async Task<List<ForecastHealth>> ForecastsAsync(
        Archives archives,
        Dataset dataset,
        CancellationToken cancel
    )
    {
        List<ForecastHealth> forecasts = [];
        var today = archives.Clock.Today();
        var retired = await new ModelLifeCycle(archives).RetiredAsync(dataset.Name, cancel);
        foreach (var key in (await archives.Runs.KeysAsync(dataset.Name, cancel)).Except(retired))
        {
            if (await archives.Runs.NewestAsync(key, null, cancel) is { } run)
            {
                var isStale = !dataset.IsFinished && run.IsStale(today, run.NewestDatum);
                forecasts.Add(
                    new(
                        run.Target,
                        run.Model,
                        run.Step,
                        run.ModelVersion,
                        run.ReferenceDate,
                        today.DaysSince(run.AsOf),
                        run.Withheld.Count,
                        isStale
                    )
                );
            }
        }

        return forecasts;
    }
}

/// <param name="Status"><c>ok</c>, or <c>degraded</c> if there is any problem.</param>
/// <param name="Problems">An empty store, damage, failing feeds and jobs, stale data, old forecasts, and models that
/// need attention.</param>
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
        foreach (var summary in await new DataQueries(archives).DatasetsAsync(cancel))
        {
            datasets.Add(await DatasetHealth.OfAsync(archives, summary, cancel));
        }

        var failures = await archives.Failures.ListAsync(cancel);
        List<string> problems =
        [
            .. failures.Select(job => $"{job.Dataset}, {job.Subject}: {job.Error}"),
            .. datasets.SelectMany(dataset => dataset.Problems()),
        ];
        if (datasets.Count == 0)
        {
            problems.Add("The store is empty. Fill it with `bellwether up` or `bellwether ingest`.");
        }

        problems.AddRange(await new CopyMark(archives.Store).IsSetAsync(cancel) ? [CopyMark.Warning] : []);
        var status = problems.Count > 0 ? "degraded" : Ok;
        return detailed ? new(status, problems, failures, datasets) : new(status, null, null, null);
    }
}
