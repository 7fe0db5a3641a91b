using Bellwether.Functions.Logging;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Jobs;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Queues;

/// <summary>Starts a job that a request must not wait for.</summary>
/// <param name="queue">The Storage queue in Azure. With none, jobs run in this process, one after another.</param>
internal sealed class Backlog(JobRunner runner, ILogger<Backlog> logger, IJobQueue? queue = null) : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly Lock _lock = new();
    private Task _work = Task.CompletedTask;

    public Task StartAsync(Job job, CancellationToken cancel)
    {
        if (queue is not null)
        {
            return queue.EnqueueAsync(job.ToMessage(), cancel);
        }

        lock (_lock)
        {
            var before = _work;
            _work = Task.Run(() => RunAfterAsync(before, job), CancellationToken.None);
        }

        return Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stopping.Dispose();
    }

    private async Task RunAfterAsync(Task before, Job job)
    {
        await before.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var own = new InProcessQueue();
        await own.EnqueueAsync(job.ToMessage(), _stopping.Token);
        logger.LogJobs(await own.DrainAsync(runner, _stopping.Token));
    }
}
