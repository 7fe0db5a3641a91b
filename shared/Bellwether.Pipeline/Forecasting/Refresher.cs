using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Models.Baseline;
using Bellwether.Pipeline.Fetching;

namespace Bellwether.Pipeline.Forecasting;

/// <summary>How one feed or one model fared in a refresh.</summary>
internal sealed record RefreshStep(string Dataset, string Subject, bool Succeeded, string Detail);

/// <summary>The nightly job: fetch every feed, then publish new forecasts. Whatever fails, the rest go on and the last good forecast stands.</summary>
internal sealed class Refresher(Depot depot, Fetcher fetcher, Forecaster forecaster)
{
    /// <param name="only">One dataset, or null for all.</param>
    public async Task<IReadOnlyList<RefreshStep>> RefreshAsync(string? only, CancellationToken cancel)
    {
        List<RefreshStep> steps = [];
        foreach (var dataset in only is null ? await depot.Datasets.ListAsync(cancel) : [await depot.Datasets.GetAsync(only, cancel)])
        {
            var fetched = await fetcher.FetchAllAsync(dataset, addBuiltIn: false, cancel);
            steps.AddRange(fetched.Select(feed => new RefreshStep(dataset.Name, $"feed {feed.Feed}", feed.Status != FetchStatus.Failed, feed.Detail)));
            steps.AddRange(await PublishAsync(dataset, cancel));
        }

        return steps;
    }

    // Every line with a version in service or an earlier run, and the baseline beside each.
    private async Task<List<RefreshStep>> PublishAsync(Dataset dataset, CancellationToken cancel)
    {
        var promoted = (await depot.Models.PromotionsAsync(dataset.Name, cancel)).Select(promotions => promotions.Line);
        var lines = promoted.Union(await depot.Runs.LinesAsync(dataset.Name, cancel)).SelectMany(line => new[] { line with { Model = BaselineModel.Id }, line }).Distinct();
        List<RefreshStep> steps = [];
        foreach (var line in lines)
        {
            try
            {
                var run = await forecaster.PublishAsync(new(line.Dataset, line.Target, line.Model, line.Step), cancel);
                var detail = $"{Text.Count(run.Forecasts.Count, "location")} for {run.Header.ReferenceDate.Iso()}, {run.Header.Withheld.Count} withheld.";
                steps.Add(new(dataset.Name, line.ToString(), true, detail));
            }
            catch (Exception fault) when (fault is not OperationCanceledException)
            {
                steps.Add(new(dataset.Name, line.ToString(), false, fault.Message));
            }
        }

        return steps;
    }
}
