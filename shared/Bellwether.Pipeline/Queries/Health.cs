using Bellwether.Core.Calendar;

namespace Bellwether.Pipeline.Queries;

internal sealed record FeedHealth(string Name, DateTimeOffset? LastAttempt, DateTimeOffset? LastSuccess, string? Error);

/// <param name="AgeDays">Days since the as-of date of the newest published run.</param>
internal sealed record ForecastHealth(string Target, string Model, Step Step, string ModelVersion, DateOnly ReferenceDate, int AgeDays, int Withheld);

internal sealed record DatasetHealth(string Name, IReadOnlyList<FeedHealth> Feeds, IReadOnlyList<SignalSummary> Signals, IReadOnlyList<ForecastHealth> Forecasts);

/// <param name="Status"><c>ok</c>, or <c>degraded</c> if a feed is failing or a fed dataset has missed two nightly forecasts.</param>
internal sealed record Health(string Status, IReadOnlyList<DatasetHealth>? Datasets)
{
    /// <param name="detailed">Whether to say more than the status, which anyone may ask for.</param>
    public static async Task<Health> OfAsync(Depot depot, bool detailed, CancellationToken cancel)
    {
        List<DatasetHealth> datasets = [];
        foreach (var dataset in await depot.Datasets.ListAsync(cancel))
        {
            List<ForecastHealth> forecasts = [];
            foreach (var line in await depot.Runs.LinesAsync(dataset.Name, cancel))
            {
                if (await depot.Runs.NewestAsync(line, null, cancel) is { } run)
                {
                    forecasts.Add(new(run.Target, run.Model, run.Step, run.ModelVersion, run.ReferenceDate, depot.Clock.Today().DaysSince(run.AsOf), run.Withheld.Count));
                }
            }

            var feeds = (await depot.Feeds.ListAsync(dataset.Name, cancel)).Select(feed => new FeedHealth(feed.Feed.Name, feed.LastAttempt, feed.LastSuccess, feed.Error));
            datasets.Add(new(dataset.Name, [.. feeds], detailed ? DataQueries.Signals(await depot.SnapshotAsync(dataset.Name, null, cancel)) : [], forecasts));
        }

        var degraded = datasets.Any(dataset => dataset.Feeds.Any(feed => feed.Error is not null) || (dataset.Feeds.Count > 0 && dataset.Forecasts.Any(run => run.AgeDays > 2)));
        return new(degraded ? "degraded" : "ok", detailed ? datasets : null);
    }
}
