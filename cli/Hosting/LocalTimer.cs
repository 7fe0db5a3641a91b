using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NCrontab;

namespace Bellwether.Cli.Hosting;

/// <summary>Does some work on a schedule, in UTC. As in Azure, a run that fails waits for its next slot.
/// </summary>
internal sealed partial class LocalTimer(
    string name,
    string schedule,
    Func<TimerInfo, CancellationToken, Task> work,
    TimeProvider clock,
    ILogger<LocalTimer> logger
) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var slots = CrontabSchedule.Parse(schedule, new() { IncludingSeconds = true });
        while (true)
        {
            // Short waits, because a machine that sleeps does not count the time.
            var due = slots.GetNextOccurrence(Now());
            while (due - Now() is { Ticks: > 0 } left)
            {
                await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(left.TotalSeconds, 0.01, 60)), clock, stoppingToken);
            }

            try
            {
                var timer = new TimerInfo { IsPastDue = Now() - due > TimeSpan.FromMinutes(5) };
                await work(timer, stoppingToken);
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailure(fault, name);
            }
        }

        DateTime Now() => clock.GetUtcNow().UtcDateTime;
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "{Function} failed.")]
    private partial void LogFailure(Exception fault, string function);
}
