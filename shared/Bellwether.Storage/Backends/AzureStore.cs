using Azure;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Bellwether.Core;

namespace Bellwether.Storage.Backends;

/// <summary>
/// Rows in Table Storage and blobs in one container. A write makes its table or the container if it is missing.
/// </summary>
internal sealed class AzureStore(TableServiceClient tables, BlobServiceClient blobs) : IStore
{
    public const string ContainerName = "bellwether";

    private const int LargestProperty = 64 * 1024;
    private const int MostInBatch = 100;
    private const int MostInPage = 1000;

    // A batch may be 4 MiB on the wire, where binary grows by a third.
    private const int LargestBatch = 2_500_000;

    private readonly BlobContainerClient _container = blobs.GetBlobContainerClient(ContainerName);

    public async Task<byte[]?> ReadBlobAsync(string name, CancellationToken cancel)
    {
        try
        {
            return (await _container.GetBlobClient(name).DownloadContentAsync(cancel)).Value.Content.ToArray();
        }
        catch (RequestFailedException fault) when (fault.Status == 404)
        {
            return null;
        }
    }

    public async Task CreateBlobAsync(string name, byte[] content, CancellationToken cancel)
    {
        try
        {
            await AzureResource.WriteAsync(
                () => _container.GetBlobClient(name).UploadAsync(new BinaryData(content), overwrite: false, cancel),
                () => _container.CreateIfNotExistsAsync(cancellationToken: cancel)
            );
        }
        catch (RequestFailedException fault) when (fault.ErrorCode is "BlobAlreadyExists" or "ConditionNotMet")
        {
            // It is there already, with the same content.
        }
    }

    public async Task<byte[]?> ReadRowAsync(StoreTable table, string partition, string key, CancellationToken cancel)
    {
        var found = await ClientOf(table)
            .GetEntityIfExistsAsync<TableEntity>(partition, key, cancellationToken: cancel);
        return found.HasValue ? ContentOf(found.Value!) : null;
    }

    public async Task<IReadOnlyList<Row>> ReadRowsAsync(
        StoreTable table,
        string partition,
        string fromKey,
        int limit,
        CancellationToken cancel
    )
    {
        var filter = TableClient.CreateQueryFilter($"PartitionKey eq {partition} and RowKey ge {fromKey}");
        try
        {
            var entities = ClientOf(table)
                .QueryAsync<TableEntity>(filter, Math.Min(limit, MostInPage), cancellationToken: cancel);
            return await entities
                .Take(limit)
                .Select(entity => new Row(entity.RowKey, ContentOf(entity)))
                .ToListAsync(cancel);
        }
        catch (RequestFailedException fault) when (fault.Status == 404)
        {
            return [];
        }
    }

    public async Task WriteRowsAsync(
        StoreTable table,
        string partition,
        IReadOnlyList<Row> rows,
        CancellationToken cancel
    )
    {
        var client = ClientOf(table);
        foreach (var batch in Batches(rows))
        {
            var actions = batch.Select(row => new TableTransactionAction(
                TableTransactionActionType.UpsertReplace,
                EntityOf(partition, row)
            ));
            await AzureResource.WriteAsync(
                () => client.SubmitTransactionAsync(actions, cancel),
                () => client.CreateIfNotExistsAsync(cancel)
            );
        }
    }

    public void Dispose() { }

    private static IEnumerable<Row[]> Batches(IReadOnlyList<Row> rows) =>
        rows.Count == 0
            ? []
            : rows.Chunk(Math.Clamp(LargestBatch / (rows.Max(row => row.Content.Length) + 1), 1, MostInBatch));

    private static TableEntity EntityOf(string partition, Row row)
    {
        var entity = new TableEntity(partition, row.Key);
        foreach (var (index, chunk) in row.Content.Chunk(LargestProperty).Index())
        {
            entity[$"Content{index}"] = chunk;
        }

        return entity;
    }

    private static byte[] ContentOf(TableEntity entity) =>
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(index => entity.GetBinary($"Content{index}"))
                .TakeWhile(chunk => chunk is not null)
                .SelectMany(chunk => chunk),
        ];

    private TableClient ClientOf(StoreTable table) => tables.GetTableClient(table.Name());
}
