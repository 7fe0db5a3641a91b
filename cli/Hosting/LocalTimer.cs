using System.Reflection;
using Bellwether.Pipeline;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NCrontab;

namespace Bellwether.Cli.Hosting;

/// <summary>
/// Calls a timer function on its schedule, in UTC. As in Azure, a run that fails waits for its next slot.
/// </summary>
internal sealed partial class LocalTimer(
    MethodInfo function,
    string schedule,
    Archives archives,
    IServiceProvider services,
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
                await Task.Delay(
                    TimeSpan.FromSeconds(Math.Clamp(left.TotalSeconds, 0.01, 60)),
                    archives.Clock,
                    stoppingToken
                );
            }

            try
            {
                var timer = new TimerInfo { IsPastDue = Now() - due > TimeSpan.FromMinutes(5) };
                await (Task)
                    function.Invoke(
                        ActivatorUtilities.CreateInstance(services, function.DeclaringType!),
                        [timer, stoppingToken]
                    )!;
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailure(fault, function.DeclaringType!.Name);
            }
        }

        DateTime Now() => archives.Clock.GetUtcNow().UtcDateTime;
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "{Function} failed.")]
    private partial void LogFailure(Exception fault, string function);
}
