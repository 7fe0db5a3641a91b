using Microsoft.AspNetCore.Http;

namespace Bellwether.Functions.Http;

/// <summary>
/// Limits the on-demand runs that an instance does at once. One more is refused at once, so that it cannot slow the
/// stored forecasts.
/// </summary>
internal sealed class RunSlots
{
    public const int Count = 4;

    private int _taken;

    public async Task<T> UseAsync<T>(Func<Task<T>> run)
    {
        try
        {
            return Interlocked.Increment(ref _taken) <= Count
                ? await run()
                : throw new BadHttpRequestException(
                    $"{Count} forecasts are being run already. Try again in a second.",
                    StatusCodes.Status429TooManyRequests
                );
        }
        finally
        {
            Interlocked.Decrement(ref _taken);
        }
    }
}
