using Bellwether.Functions.Queues;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Jobs;
using Bellwether.Pipeline.Queries;
using Bellwether.Storage.Jobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Timers;

/// <param name="queue">The Storage queue in Azure. With none, the jobs run in this process.</param>
internal sealed partial class NightlyRefresh(
    Depot depot,
    JobRunner runner,
    ILogger<NightlyRefresh> logger,
    IJobQueue? queue = null
)
{
    /// <summary>
    /// 23:00 UTC is after CDC's midday releases on the same date, and four hours or more before the hubs' Wednesday
    /// deadline.
    /// </summary>
    [Function(nameof(NightlyRefresh))]
    public async Task Run([TimerTrigger("0 0 23 * * *")] TimerInfo timer, CancellationToken cancel)
    {
        if (timer.IsPastDue)
        {
            LogLate();
        }

        if (queue is null)
        {
            JobFunctions.Log(logger, await InProcessQueue.RefreshAsync(runner, only: null, cancel));
        }
        else
        {
            await runner.StartAsync(queue, only: null, cancel);
        }
    }

    /// <summary>
    /// Three hours later, says what the night has left stale. The alert for stale data reads this, and also fires if it
    /// says nothing.
    /// </summary>
    [Function(nameof(CheckFreshness))]
    public async Task CheckFreshness([TimerTrigger("0 0 2 * * *")] TimerInfo timer, CancellationToken cancel)
    {
        var health = await Health.OfAsync(depot, detailed: true, cancel);
        var problems = string.Join(' ', health.Problems ?? []);
        LogFreshness(
            health.Status == Health.Ok ? LogLevel.Information : LogLevel.Error,
            health.Status,
            problems,
            timer.IsPastDue
        );
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "The nightly refresh is running late.")]
    private partial void LogLate();

    [LoggerMessage(Message = "Freshness: {Status}. {Problems} Checked late: {Late}")]
    private partial void LogFreshness(LogLevel level, string status, string problems, bool late);
}
