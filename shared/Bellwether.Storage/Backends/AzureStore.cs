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

    public byte[]? ReadBlob(string name)
    {
        try
        {
            return _container.GetBlobClient(name).DownloadContent().Value.Content.ToArray();
        }
        catch (RequestFailedException fault) when (fault.Status == 404)
        {
            return null;
        }
    }

    public async Task<bool> HasBlobAsync(string name, CancellationToken cancel) =>
        await _container.GetBlobClient(name).ExistsAsync(cancel);

    public async Task<IReadOnlyList<string>> ListBlobsAsync(string folder, CancellationToken cancel) =>
        await NoneIfMissing(_container.GetBlobsAsync(new() { Prefix = folder }, cancel))
            .Select(blob => blob.Name)
            .ToListAsync(cancel);

    public Task WriteBlobAsync(string name, byte[] content, CancellationToken cancel) =>
        AzureResource.WriteAsync(
            () => _container.GetBlobClient(name).UploadAsync(new BinaryData(content), overwrite: true, cancel),
            () => _container.CreateIfNotExistsAsync(cancellationToken: cancel)
        );

    public Task DeleteBlobAsync(string name, CancellationToken cancel) =>
        _container.DeleteBlobIfExistsAsync(name, cancellationToken: cancel);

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
        var entities = ClientOf(table)
            .QueryAsync<TableEntity>(filter, Math.Min(limit, MostInPage), cancellationToken: cancel);
        return await NoneIfMissing(entities).Take(limit).Select(RowOf).ToListAsync(cancel);
    }

    public IAsyncEnumerable<PlacedRow> ScanRowsAsync(StoreTable table, string partitionPrefix, CancellationToken cancel)
    {
        var pastPrefix = partitionPrefix + "~";
        var filter = TableClient.CreateQueryFilter(
            $"PartitionKey ge {partitionPrefix} and PartitionKey lt {pastPrefix}"
        );
        return NoneIfMissing(ClientOf(table).QueryAsync<TableEntity>(filter, MostInPage, cancellationToken: cancel))
            .Select(entity => new PlacedRow(entity.PartitionKey, RowOf(entity)));
    }

    public async Task<bool> TryAddRowAsync(StoreTable table, string partition, Row row, CancellationToken cancel)
    {
        var client = ClientOf(table);
        try
        {
            await AzureResource.WriteAsync(
                () => client.AddEntityAsync(EntityOf(partition, row), cancel),
                () => client.CreateIfNotExistsAsync(cancel)
            );
            return true;
        }
        catch (RequestFailedException fault) when (fault.ErrorCode == "EntityAlreadyExists")
        {
            return false;
        }
    }

    // One at a time, because a batch fails whole if any of its rows has gone already.
    public Task DeleteRowsAsync(
        StoreTable table,
        string partition,
        IReadOnlyList<string> keys,
        CancellationToken cancel
    ) =>
        Parallel.ForEachAsync(
            keys,
            new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancel },
            async (key, token) => await ClientOf(table).DeleteEntityAsync(partition, key, cancellationToken: token)
        );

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

    // A table or container is made by its first write.
    private static async IAsyncEnumerable<T> NoneIfMissing<T>(AsyncPageable<T> query)
        where T : notnull
    {
        await using var items = query.GetAsyncEnumerator();
        while (await TryNextAsync())
        {
            yield return items.Current;
        }

        async Task<bool> TryNextAsync()
        {
            try
            {
                return await items.MoveNextAsync();
            }
            catch (RequestFailedException fault) when (fault.Status == 404)
            {
                return false;
            }
        }
    }

    private static Row RowOf(TableEntity entity) => new(entity.RowKey, ContentOf(entity));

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
