using Azure;
using Azure.Storage.Queues;
using Bellwether.Storage.Jobs;

namespace Bellwether.Storage.Backends;

internal sealed class AzureJobQueue(QueueServiceClient queues, string name = AzureJobQueue.Name) : IJobQueue
{
    public const string Name = "bellwether-jobs";

    /// <summary>Where the Functions host moves a message after its last try.</summary>
    public const string PoisonName = Name + "-poison";

    public const string RetrainingName = "bellwether-retraining";

    private readonly QueueClient _queue = queues.GetQueueClient(name);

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

    /// <summary>Whether no message is waiting or being worked on.</summary>
    public async Task<bool> IsEmptyAsync(CancellationToken cancel) =>
        !await _queue.ExistsAsync(cancel)
        || (await _queue.GetPropertiesAsync(cancel)).Value.ApproximateMessagesCount == 0;

    /// <summary>
    /// Does the next message, if one is waiting. It is hidden from other workers for a lease at a time, and deleted
    /// only once it is done, so the message of a worker that dies comes back.
    /// </summary>
    /// <param name="work">Given the message, and how many times it has been taken.</param>
    public async Task<bool> TryWorkAsync(Func<string, long, Task> work, TimeSpan lease, CancellationToken cancel)
    {
        if ((await _queue.ReceiveMessageAsync(lease, cancel)).Value is not { } message)
        {
            return false;
        }

        var receipt = message.PopReceipt;
        using var done = new CancellationTokenSource();

        // A thread of its own, since training holds all of the pool's.
        var renewing = Task.Factory.StartNew(
            Renew,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            await work(message.MessageText, message.DequeueCount);
        }
        finally
        {
            await done.CancelAsync();
            await renewing;
        }

        UnlessLost(() => _queue.DeleteMessage(message.MessageId, receipt, CancellationToken.None));
        return true;

        void Renew()
        {
            while (!done.Token.WaitHandle.WaitOne(lease / 3))
            {
                UnlessLost(() =>
                    receipt = _queue
                        .UpdateMessage(message.MessageId, receipt, (string?)null, lease, CancellationToken.None)
                        .Value.PopReceipt
                );
            }
        }
    }

    // A lease that has run out may have gone to another worker, who then does the same job to the same end.
    private static void UnlessLost(Action call)
    {
        try
        {
            call();
        }
        catch (RequestFailedException fault) when (fault.ErrorCode is "MessageNotFound" or "PopReceiptMismatch")
        {
            // The message is the other worker's to delete.
        }
    }
}
