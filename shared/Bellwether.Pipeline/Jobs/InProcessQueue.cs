using Bellwether.Storage.Jobs;

namespace Bellwether.Pipeline.Jobs;

/// <summary>
/// Does the nightly jobs one after another in this process, with as many tries as the Functions host gives them. A job
/// that is already waiting is not added again.
/// </summary>
internal sealed class InProcessQueue : IJobQueue
{
    public const int Tries = 5;

    private readonly List<string> _waiting = [];

    /// <param name="only">One dataset, or null for all.</param>
    public static async Task<IReadOnlyList<JobResult>> RefreshAsync(
        JobRunner runner,
        string? only,
        CancellationToken cancel
    )
    {
        var queue = new InProcessQueue();
        await runner.StartAsync(queue, only, cancel);
        return await queue.DrainAsync(runner, cancel);
    }

    /// <summary>Does the jobs that wait, and those that they add.</summary>
    public async Task<IReadOnlyList<JobResult>> DrainAsync(JobRunner runner, CancellationToken cancel)
    {
        List<JobResult> results = [];
        while (_waiting is [var message, ..])
        {
            _waiting.RemoveAt(0);
            results.AddRange(await RunAsync(runner, Job.Parse(message), cancel));
        }

        return results;
    }

    public Task EnqueueAsync(string message, CancellationToken cancel)
    {
        _waiting.AddRange(_waiting.Contains(message) ? [] : [message]);
        return Task.CompletedTask;
    }

    private async Task<IReadOnlyList<JobResult>> RunAsync(JobRunner runner, Job job, CancellationToken cancel)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return await runner.RunAsync(job, this, cancel);
            }
            catch (Exception fault) when (fault is not OperationCanceledException)
            {
                if (tries == Tries)
                {
                    return [await runner.GiveUpAsync(job, fault.Message, cancel)];
                }
            }
        }
    }
}
