using Azure.Storage.Queues;
using Bellwether.Storage.Jobs;

namespace Bellwether.Storage.Backends;

internal sealed class AzureJobQueue(QueueServiceClient queues) : IJobQueue
{
    public const string Name = "bellwether-jobs";

    /// <summary>Where the Functions host moves a message after its last try.</summary>
    public const string PoisonName = Name + "-poison";

    private readonly QueueClient _queue = queues.GetQueueClient(Name);

    /// <summary>
    /// The client sends plain text unless told otherwise, and the trigger moves anything but base64 to the poison queue
    /// unread.
    /// </summary>
    public static QueueClientOptions Options() => new() { MessageEncoding = QueueMessageEncoding.Base64 };

    public Task EnqueueAsync(string message, CancellationToken cancel) =>
        AzureResource.WriteAsync(
            () => _queue.SendMessageAsync(message, cancel),
            () => _queue.CreateIfNotExistsAsync(cancellationToken: cancel)
        );
}
