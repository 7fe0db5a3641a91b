using Bellwether.Pipeline.Forecasting;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Timers;

internal sealed partial class NightlyRefresh(Refresher refresher, ILogger<NightlyRefresh> logger)
{
    /// <summary>23:00 UTC is after CDC's midday releases on the same date, and five hours or more before the hubs' Wednesday deadline.</summary>
    [Function(nameof(NightlyRefresh))]
    public async Task Run([TimerTrigger("0 0 23 * * *")] TimerInfo timer, CancellationToken cancel)
    {
        if (timer.IsPastDue)
        {
            LogLate();
        }

        foreach (var step in await refresher.RefreshAsync(only: null, cancel))
        {
            LogStep(step.Succeeded ? LogLevel.Information : LogLevel.Error, step.Dataset, step.Subject, step.Detail);
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "The nightly refresh is running late.")]
    private partial void LogLate();

    [LoggerMessage(Message = "{Dataset}, {Subject}: {Detail}")]
    private partial void LogStep(LogLevel level, string dataset, string subject, string detail);
}
