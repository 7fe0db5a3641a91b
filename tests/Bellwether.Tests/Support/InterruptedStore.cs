using Bellwether.Storage;

namespace Bellwether.Tests.Support;

/// <summary>
/// Lets so many blobs and single rows be written or deleted. Then it fails as a crash would; or it does
/// <paramref name="meanwhile"/>, as another process might at that moment, and goes on.
/// </summary>
internal sealed class InterruptedStore(IStore inner, int writesLeft, Func<Task>? meanwhile = null) : IStore
{
    private int _writesLeft = writesLeft;
    private int _blobsRead;

    public bool WasInterrupted => _writesLeft < 0;

    public int BlobsRead => _blobsRead;

    public byte[]? ReadBlob(string name)
    {
        Interlocked.Increment(ref _blobsRead);
        return inner.ReadBlob(name);
    }

    public Task<byte[]?> ReadBlobAsync(string name, CancellationToken cancel) => Task.FromResult(ReadBlob(name));

    public Task<bool> HasBlobAsync(string name, CancellationToken cancel) => inner.HasBlobAsync(name, cancel);

    public Task<IReadOnlyList<string>> ListBlobsAsync(string folder, CancellationToken cancel) =>
        inner.ListBlobsAsync(folder, cancel);

    public Task<byte[]?> ReadRowAsync(StoreTable table, string partition, string key, CancellationToken cancel) =>
        inner.ReadRowAsync(table, partition, key, cancel);

    public Task<IReadOnlyList<Row>> ReadRowsAsync(
        StoreTable table,
        string partition,
        string fromKey,
        int limit,
        CancellationToken cancel
    ) => inner.ReadRowsAsync(table, partition, fromKey, limit, cancel);

    public IAsyncEnumerable<PlacedRow> ScanRowsAsync(
        StoreTable table,
        string partitionPrefix,
        CancellationToken cancel
    ) => inner.ScanRowsAsync(table, partitionPrefix, cancel);

    public async Task WriteBlobAsync(string name, byte[] content, CancellationToken cancel)
    {
        await StepAsync();
        await inner.WriteBlobAsync(name, content, cancel);
    }

    public async Task DeleteBlobAsync(string name, CancellationToken cancel)
    {
        await StepAsync();
        await inner.DeleteBlobAsync(name, cancel);
    }

    public async Task WriteRowsAsync(
        StoreTable table,
        string partition,
        IReadOnlyList<Row> rows,
        CancellationToken cancel
    )
    {
        foreach (var row in rows)
        {
            await StepAsync();
            await inner.WriteRowsAsync(table, partition, [row], cancel);
        }
    }

    public async Task<bool> TryAddRowAsync(StoreTable table, string partition, Row row, CancellationToken cancel)
    {
        await StepAsync();
        return await inner.TryAddRowAsync(table, partition, row, cancel);
    }

    public async Task DeleteRowsAsync(
        StoreTable table,
        string partition,
        IReadOnlyList<string> keys,
        CancellationToken cancel
    )
    {
        foreach (var key in keys)
        {
            await StepAsync();
            await inner.DeleteRowsAsync(table, partition, [key], cancel);
        }
    }

    public void Dispose() { }

    private Task StepAsync() =>
        (Interlocked.Decrement(ref _writesLeft), meanwhile) switch
        {
            (< 0, null) => throw new IOException("Cut off."),
            (-1, not null) => meanwhile(),
            _ => Task.CompletedTask,
        };
}
