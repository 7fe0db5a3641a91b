using Bellwether.Core;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Jobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Queues;

internal sealed partial class JobFunctions(Depot depot, JobRunner runner, IJobQueue queue, ILogger<JobFunctions> logger)
{
    private const string Connection = "AzureWebJobsStorage";

    public static void Log(ILogger logger, IEnumerable<JobResult> results)
    {
        foreach (var result in results)
        {
            LogResult(
                logger,
                result.Succeeded ? LogLevel.Information : LogLevel.Error,
                result.Succeeded ? "done" : "failed",
                result.Dataset,
                result.Subject,
                result.Detail
            );
        }
    }

    [Function(nameof(RunJob))]
    public async Task RunJob(
        [QueueTrigger(AzureJobQueue.Name, Connection = Connection)] string message,
        CancellationToken cancel
    ) => Log(logger, await runner.RunAsync(Job.Parse(message), queue, cancel));

    /// <summary>Records a message that the host has given up on, where <c>health</c> shows it.</summary>
    [Function(nameof(RecordPoison))]
    public async Task RecordPoison(
        [QueueTrigger(AzureJobQueue.PoisonName, Connection = Connection)] string message,
        CancellationToken cancel
    )
    {
        try
        {
            Log(
                logger,
                [
                    await runner.GiveUpAsync(
                        Job.Parse(message),
                        $"A poison message: it failed {InProcessQueue.Tries} times. The log has the exceptions.",
                        cancel
                    ),
                ]
            );
        }
        catch (BellwetherException fault)
        {
            await depot.Failures.AddAsync(
                new("", JobRunner.Unreadable, depot.Clock.GetUtcNow(), fault.Message),
                cancel
            );
            Log(logger, [new("", JobRunner.Unreadable, false, fault.Message)]);
        }
    }

    [LoggerMessage(Message = "Job {Outcome}: {Dataset}, {Subject}. {Detail}")]
    private static partial void LogResult(
        ILogger logger,
        LogLevel level,
        string outcome,
        string dataset,
        string subject,
        string detail
    );
}
