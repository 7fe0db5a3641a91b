using Bellwether.Functions.Logging;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Jobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Timers;

/// <param name="queue">The Storage queue in Azure. With none, the jobs run in this process.</param>
internal sealed partial class NightlyRefresh(JobRunner runner, ILogger<NightlyRefresh> logger, IJobQueue? queue = null)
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

        try
        {
            if (queue is null)
            {
                logger.LogJobs(await InProcessQueue.RefreshAsync(runner, only: null, cancel));
            }
            else
            {
                await runner.StartAsync(queue, only: null, cancel);
            }
        }
        catch (Exception fault) when (!cancel.IsCancellationRequested)
        {
            // A timer is not tried again, and leaves no poison message to tell of it.
            logger.LogFailedJob("all datasets", "the nightly refresh", fault.Message);
            throw;
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "The nightly refresh is running late.")]
    private partial void LogLate();
}
