using Bellwether.Functions.Logging;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Queries;
using Bellwether.Storage.Forecasts;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Timers;

internal sealed class FreshnessCheck(Archives archives, ILogger<FreshnessCheck> logger)
{
    /// <summary>
    /// Three hours after the nightly refresh, says what it has left stale. An alert also fires if this says nothing.
    /// </summary>
    [Function(nameof(CheckFreshness))]
    public async Task CheckFreshness([TimerTrigger("0 0 2 * * *")] TimerInfo timer, CancellationToken cancel)
    {
        try
        {
            var health = await Health.OfAsync(archives, detailed: true, cancel);
            var level = health.Status == Health.Ok ? LogLevel.Information : LogLevel.Error;
            var problems = string.Join(' ', health.Problems ?? []);

            // An empty store has a word of its own, so that the alert can give a new deployment time to be filled.
            var status = health.Datasets is [] ? "empty" : health.Status;
            logger.LogFreshness(level, status, problems, timer.IsPastDue);

            foreach (var dataset in health.Datasets ?? [])
            {
                foreach (var model in dataset.Models.Where(model => model.Overdue))
                {
                    logger.LogOverdueModel(
                        dataset.Name,
                        model.Version,
                        new ForecastKey(dataset.Name, model.Target, model.Model, model.Step).ToString()
                    );
                }
            }
        }
        catch (Exception fault) when (!cancel.IsCancellationRequested)
        {
            logger.LogFailedJob("all datasets", "the freshness check", fault.Message);
            throw;
        }
    }
}
