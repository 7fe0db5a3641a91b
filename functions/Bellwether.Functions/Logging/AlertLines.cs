using Bellwether.Pipeline.Jobs;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Logging;

/// <summary>
/// The log lines whose first words <c>infra/alerts.bicep</c> looks for. None carries an exception: Application Insights
/// would file it under exceptions, where the alerts do not look.
/// </summary>
internal static partial class AlertLines
{
    public static void LogJobs(this ILogger logger, IEnumerable<JobResult> results)
    {
        foreach (var result in results)
        {
            var (level, outcome) = result.Succeeded ? (LogLevel.Information, "done") : (LogLevel.Error, "failed");
            LogJob(logger, level, outcome, result.Dataset, result.Subject, result.Detail);
        }
    }

    public static void LogFailedJob(this ILogger logger, string dataset, string subject, string error) =>
        logger.LogJobs([new(dataset, subject, Succeeded: false, error)]);

    [LoggerMessage(Message = "Freshness: {Status}. {Problems} Checked late: {Late}")]
    public static partial void LogFreshness(
        this ILogger logger,
        LogLevel level,
        string status,
        string problems,
        bool late
    );

    [LoggerMessage(Level = LogLevel.Warning, Message = "Retraining overdue: {Dataset}, version {Version} of {Model}.")]
    public static partial void LogOverdueModel(this ILogger logger, string dataset, string version, string model);

    [LoggerMessage(Message = "Job {Outcome}: {Dataset}, {Subject}. {Detail}")]
    private static partial void LogJob(
        ILogger logger,
        LogLevel level,
        string outcome,
        string dataset,
        string subject,
        string detail
    );
}
