namespace Bellwether.Storage.Jobs;

/// <summary>Where jobs wait. A job may be delivered more than once, and in any order.</summary>
internal interface IJobQueue
{
    Task EnqueueAsync(string message, CancellationToken cancel);
}
