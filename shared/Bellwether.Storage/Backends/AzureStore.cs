using System.Collections.Concurrent;
using Azure;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Bellwether.Core;

namespace Bellwether.Storage.Backends;

/// <summary>
/// Rows in Table Storage and blobs in one container. Tables and the container are made on the first write.
/// </summary>
internal sealed class AzureStore(TableServiceClient tables, BlobServiceClient blobs) : IStore
{
    private const int LargestProperty = 64 * 1024;
    private const int MostInBatch = 100;
    private const int MostInPage = 1000;

    // A batch may be 4 MiB on the wire, where binary grows by a third.
    private const int LargestBatch = 2_500_000;

    private readonly BlobContainerClient _container = blobs.GetBlobContainerClient("bellwether");
    private readonly ConcurrentDictionary<string, bool> _created = new();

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
        await EnsureAsync(_container.Name, () => _container.CreateIfNotExistsAsync(cancellationToken: cancel));
        try
        {
            await _container.GetBlobClient(name).UploadAsync(new BinaryData(content), overwrite: false, cancel);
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
        await EnsureAsync(client.Name, () => client.CreateIfNotExistsAsync(cancel));
        foreach (var batch in Batches(rows))
        {
            var actions = batch.Select(row => new TableTransactionAction(
                TableTransactionActionType.UpsertReplace,
                EntityOf(partition, row)
            ));
            await client.SubmitTransactionAsync(actions, cancel);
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

    private async Task EnsureAsync(string name, Func<Task> create)
    {
        if (!_created.ContainsKey(name))
        {
            await create();
            _created[name] = true;
        }
    }
}
