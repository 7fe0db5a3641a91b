using Bellwether.Core;
using Bellwether.Functions.Logging;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Backends;
using Bellwether.Storage.Jobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Queues;

internal sealed class JobFunctions(Archives archives, JobRunner runner, IJobQueue queue, ILogger<JobFunctions> logger)
{
    private const string Connection = "AzureWebJobsStorage";

    [Function(nameof(RunJob))]
    public async Task RunJob(
        [QueueTrigger(AzureJobQueue.Name, Connection = Connection)] string message,
        CancellationToken cancel
    ) => logger.LogJobs(await runner.RunAsync(Job.Parse(message), queue, cancel));

    /// <summary>Records a message that the host has given up on, where <c>health</c> shows it.</summary>
    [Function(nameof(RecordPoison))]
    public async Task RecordPoison(
        [QueueTrigger(AzureJobQueue.PoisonName, Connection = Connection)] string message,
        CancellationToken cancel
    )
    {
        var failure = FailureOf(message);

        // The alert's line comes first, since the store may be what failed.
        logger.LogFailedJob(failure.Dataset, failure.Subject, failure.Error);
        await archives.Failures.AddAsync(failure, cancel);
    }

    private JobFailure FailureOf(string message)
    {
        var now = archives.Clock.GetUtcNow();
        try
        {
            var job = Job.Parse(message);
            var error = $"A poison message: it failed {InProcessQueue.Tries} times. The log has the exceptions.";
            return new(job.Dataset, job.Subject(), now, error);
        }
        catch (BellwetherException fault)
        {
            return new("", JobRunner.Unreadable, now, fault.Message);
        }
    }
}
