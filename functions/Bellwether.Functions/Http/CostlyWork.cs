using Microsoft.AspNetCore.Http;

namespace Bellwether.Functions.Http;

/// <summary>
/// Lets the requests that read every location, or run a model, take turns on half of the cores. So their memory is
/// bounded, and a plain read finds a core free.
/// </summary>
internal sealed class CostlyWork : IDisposable
{
    public const int MostWaiting = 64;

    private readonly SemaphoreSlim _turns = new(Math.Max(1, Environment.ProcessorCount / 2));
    private int _waiting;

    /// <param name="mayRefuse">False for the rest of an answer that has begun.</param>
    public async Task<T> InTurnAsync<T>(Func<Task<T>> work, bool mayRefuse, CancellationToken cancel)
    {
        try
        {
            if (Interlocked.Increment(ref _waiting) > MostWaiting && mayRefuse)
            {
                throw new BadHttpRequestException(
                    $"{MostWaiting} large requests are waiting already. Try again in a second.",
                    StatusCodes.Status429TooManyRequests
                );
            }

            await _turns.WaitAsync(cancel);
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }

        try
        {
            // Off the pool's own threads, which must stay free for plain reads.
            return await Task
                .Factory.StartNew(work, cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .Unwrap();
        }
        finally
        {
            _turns.Release();
        }
    }

    public void Dispose() => _turns.Dispose();
}
