using Azure;

namespace Bellwether.Storage.Backends;

internal static class AzureResource
{
    /// <summary>
    /// Writes to a container, table or queue, and makes it only if the write finds it missing. Making one takes rights
    /// over the whole account, which a caller whose role covers only the store does not have.
    /// </summary>
    public static async Task WriteAsync(Func<Task> write, Func<Task> create)
    {
        try
        {
            await write();
        }
        catch (RequestFailedException fault)
            when (fault.ErrorCode is "ContainerNotFound" or "TableNotFound" or "QueueNotFound")
        {
            await create();
            await write();
        }
    }
}
