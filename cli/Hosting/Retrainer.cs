using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Backends;
using Bellwether.Training.Tasks;

namespace Bellwether.Cli.Hosting;

/// <summary>The weekly retraining: a job for each model in service, done in turn or taken from a queue.</summary>
internal sealed class Retrainer(Archives archives, Terminal terminal)
{
    /// <summary>Thursday at 01:00 UTC, as <c>infra/retraining/job.bicep</c> has it.</summary>
    public const string Schedule = "0 0 1 * * 4";

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <param name="dataset">One dataset, or null for all that are not finished.</param>
    public async Task<List<RetrainJob>> PlanAsync(DatasetName? dataset, CancellationToken cancel)
    {
        List<RetrainJob> jobs = [];
        var datasets = dataset is null
            ? (await archives.Datasets.ListAsync(cancel)).Where(each => !each.IsFinished)
            : [await archives.Datasets.GetAsync(dataset, cancel)];
        foreach (var each in datasets)
        {
            jobs.AddRange(
                from promotions in await archives.Models.PromotionsAsync(each.Name, cancel)
                where promotions.InService() is not null && !ModelCatalog.IsImported(promotions.Key.Model)
                select new RetrainJob(promotions.Key)
            );
        }

        return jobs;
    }

    /// <summary>Does the jobs one after another. False if any failed.</summary>
    public async Task<bool> RunAllAsync(DatasetName? dataset, CancellationToken cancel)
    {
        var allPassed = true;
        foreach (var job in await PlanAsync(dataset, cancel))
        {
            allPassed &= await RunAsync(job, cancel);
        }

        return allPassed;
    }

    /// <summary>
    /// Does jobs until none is waiting or being done by another worker. False if any of its own failed.
    /// </summary>
    public async Task<bool> WorkAsync(AzureJobQueue queue, TimeSpan lease, CancellationToken cancel)
    {
        var allPassed = true;
        while (!await queue.IsEmptyAsync(cancel))
        {
            if (
                !await queue.TryWorkAsync(
                    async (message, tries) => allPassed &= await TakeAsync(message, tries, cancel),
                    lease,
                    cancel
                )
            )
            {
                await Task.Delay(Pause, cancel);
            }
        }

        return allPassed;
    }

    // A job that kills its worker would otherwise come back for ever.
    private async Task<bool> TakeAsync(string message, long tries, CancellationToken cancel)
    {
        if (tries <= InProcessQueue.Tries)
        {
            return await RunAsync(
                Job.Parse(message) as RetrainJob
                    ?? throw BellwetherException.BadData("A queued message is no retraining."),
                cancel
            );
        }

        terminal.Remark(
            $"error: A job was begun {InProcessQueue.Tries} times and never finished, so it is dropped: {message}"
        );
        return false;
    }

    // The same data, seed and settings give the same version, so doing it twice changes nothing.
    private async Task<bool> RunAsync(RetrainJob job, CancellationToken cancel)
    {
        var key = job.Key;
        try
        {
            // The model may have been retired, or its dataset removed, while the job waited.
            if ((await archives.Models.PromotionsAsync(key, cancel)).InService() is { } version)
            {
                var recipe = Recipe.Of(await archives.Models.GetAsync(key.Dataset, version, cancel)) with
                {
                    Imported = await new ModelLifeCycle(archives).ImportedAsync(key.Dataset, cancel),
                };
                await new VersionMaker(archives, terminal).MakeAsync(
                    key.Dataset,
                    recipe,
                    new(null, Promote: true, Force: false),
                    cancel
                );
                await new Forecaster(archives).PublishAsync(new(key.Dataset, key.Target, key.Model, key.Step), cancel);
            }

            return true;
        }
        catch (Exception fault) when (fault.GetBaseException() is BellwetherException known)
        {
            terminal.Remark($"error: {key.Dataset}, {key.Model} for {key.Target}: {known.Message}");
            return false;
        }
        finally
        {
            await terminal.Output.FlushAsync(CancellationToken.None);
        }
    }
}
