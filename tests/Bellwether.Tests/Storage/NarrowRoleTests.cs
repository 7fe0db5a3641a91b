using Azure;
using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Bellwether.Storage;
using Bellwether.Storage.Backends;

namespace Bellwether.Tests.Storage;

/// <summary>
/// Azurite knows no roles, so the client itself refuses what a role over the store alone would not allow.
/// </summary>
public class NarrowRoleTests(Azurite azurite)
{
    private readonly string _account = azurite.NewAccount();

    [Fact]
    public async Task A_store_that_exists_is_written_without_rights_over_its_account()
    {
        using var owner = Stores.Open(_account, _ => null);
        await owner.WriteBlobAsync("first", [1], Cancel);
        await owner.WriteRowsAsync(StoreTable.Models, "p", [new("first", [1])], Cancel);
        using var narrow = new AzureStore(
            new(_account, Narrowed(new TableClientOptions())),
            new(_account, Narrowed(new BlobClientOptions()))
        );

        await narrow.WriteBlobAsync("second", [2], Cancel);
        await narrow.WriteRowsAsync(StoreTable.Models, "p", [new("second", [2])], Cancel);

        Assert.Equal([2], await narrow.ReadBlobAsync("second", Cancel));
        Assert.Equal([2], await narrow.ReadRowAsync(StoreTable.Models, "p", "second", Cancel));
        await Assert.ThrowsAsync<RequestFailedException>(() =>
            narrow.WriteRowsAsync(StoreTable.Runs, "p", [new("no table yet", [3])], Cancel)
        );
    }

    [Fact]
    public async Task A_queue_that_exists_is_written_without_rights_over_its_account()
    {
        await Stores.OpenQueue(_account, _ => null)!.EnqueueAsync("first", Cancel);
        var queues = new Azure.Storage.Queues.QueueServiceClient(_account, Narrowed(AzureJobQueue.Options()));

        await new AzureJobQueue(queues).EnqueueAsync("second", Cancel);

        var waiting = await queues.GetQueueClient(AzureJobQueue.Name).PeekMessagesAsync(2, Cancel);
        Assert.Equal(["first", "second"], waiting.Value.Select(message => message.MessageText));
    }

    private static T Narrowed<T>(T options)
        where T : ClientOptions
    {
        options.Diagnostics.IsTelemetryEnabled = false;
        options.AddPolicy(new RefuseCreation(), HttpPipelinePosition.PerCall);
        return options;
    }

    private sealed class RefuseCreation : HttpPipelineSynchronousPolicy
    {
        public override void OnSendingRequest(HttpMessage message)
        {
            var resource = message.Request.Uri.ToUri().Segments[^1];
            if (resource is "Tables" or AzureStore.ContainerName or AzureJobQueue.Name)
            {
                throw new RequestFailedException(403, $"The role does not allow making {resource}.");
            }
        }
    }
}
