namespace Bellwether.Pipeline.Fetching;

/// <summary>Keeps one caller's requests within a service's limit for any minute, by waiting.</summary>
internal sealed class RequestLimit(int perMinute, TimeProvider clock)
{
    // A second more than the minute, since the service counts a request when it arrives.
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(61);

    private readonly Queue<DateTimeOffset> _sent = new();

    public async Task WaitAsync(CancellationToken cancel)
    {
        if (_sent.Count == perMinute)
        {
            var wait = _sent.Dequeue() + Window - clock.GetUtcNow();
            await Task.Delay(wait > TimeSpan.Zero ? wait : TimeSpan.Zero, clock, cancel);
        }

        _sent.Enqueue(clock.GetUtcNow());
    }
}
