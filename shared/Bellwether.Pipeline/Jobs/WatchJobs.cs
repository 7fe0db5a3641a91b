using Bellwether.Core;
using Bellwether.Core.Detection;
using Bellwether.Models.Baseline;
using Bellwether.Models.Prior;
using Bellwether.Pipeline.Alerting;
using Bellwether.Pipeline.Detecting;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Jobs;

namespace Bellwether.Pipeline.Jobs;

/// <summary>The nightly jobs that watch for trouble: detection and alerts.</summary>
internal sealed class WatchJobs(Archives archives, Webhook? webhook)
{
    public async Task<IReadOnlyList<JobResult>> DetectAsync(DetectJob job, IJobQueue queue, CancellationToken cancel)
    {
        // Alerts on what was reported wait for no forecast, and for no detection that fails.
        if (await archives.Alerts.RulesAsync(job.Dataset, cancel) is not [])
        {
            await queue.EnqueueAsync(new AlertJob(job.Dataset).ToMessage(), cancel);
        }

        foreach (var key in await CoverEveryDiseaseAsync(job.Dataset, cancel))
        {
            await queue.EnqueueAsync(new ForecastJob(key).ToMessage(), cancel);
        }

        var view = await new UnusualQueries(archives).StoreAsync(job.Dataset, cancel);
        await archives.Failures.CloseAsync(job.Dataset, job.Subject(), cancel);
        return view.Judged > 0 ? [new(job.Dataset, job.Subject(), true, view.Sentences[0])] : [];
    }

    /// <summary>A webhook that fails is recorded, and the events are still returned.</summary>
    public async Task<IReadOnlyList<JobResult>> AlertAsync(AlertJob job, CancellationToken cancel)
    {
        List<JobResult> results =
        [
            .. from alert in await new Alerter(archives).ApplyAsync(job.Dataset, cancel)
            select new JobResult(
                job.Dataset,
                $"alert {alert.Rule}",
                true,
                $"It has {alert.Kind.Name()}. {alert.Reason}"
            ),
        ];
        if (webhook is not null && await new AlertSender(archives, webhook).SendAsync(job.Dataset, cancel) is { } fault)
        {
            await archives.Failures.AddAsync(
                new(job.Dataset, job.Subject(), archives.Clock.GetUtcNow(), fault),
                cancel
            );
            return [.. results, new(job.Dataset, job.Subject(), false, fault)];
        }

        await archives.Failures.CloseAsync(job.Dataset, job.Subject(), cancel);
        return results;
    }

    /// <summary>A disease that has no model, not even a retired one, gets prior, which needs no training.</summary>
    public async Task<List<ForecastKey>> CoverEveryDiseaseAsync(DatasetName dataset, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotAsync(dataset, null, cancel);
        var promoted = (await archives.Models.PromotionsAsync(dataset, cancel)).Select(promotions => promotions.Key);
        var drafted = (await archives.Runs.Drafts.ListAsync(dataset, cancel)).Select(draft =>
            ForecastKey.Of(draft.Run)
        );
        var covered = promoted
            .Union(await archives.Runs.KeysAsync(dataset, cancel))
            .Union(drafted)
            .Select(key => snapshot.Catalog.CountOf(key.Target));
        List<ForecastKey> keys = [];
        foreach (var target in Diseases.CurrentIn(snapshot).Except(covered))
        {
            await archives.Runs.MarkUnaskedAsync(dataset, target, cancel);
            keys.AddRange(
                new[] { PriorModel.Id, BaselineModel.Id }.Select(model => new ForecastKey(
                    dataset,
                    target,
                    model,
                    snapshot.StepsOf(target)[0]
                ))
            );
        }

        return keys;
    }
}
