namespace Bellwether.Storage;

/// <summary>The tables of a store. In Azure each is a table of this name, in lower case.</summary>
internal enum StoreTable
{
    Datasets,
    Releases,
    Feeds,
    Models,
    Promotions,
    Runs,
    Forecasts,
    Explanations,
    Failures,
    Scores,
}

internal sealed record Row(string Key, byte[] Content);

internal sealed record PlacedRow(string Partition, Row Row);

/// <summary>
/// Blobs and rows, as Azure Storage and the embedded store both keep them. A single blob or row is written whole or not
/// at all; anything larger is made visible by writing the one row that points to it last. Keys are printable ASCII
/// without / \ # or ?.
/// </summary>
internal interface IStore : IDisposable
{
    /// <summary>The most that a row holds: an Azure entity is limited to 1 MiB.</summary>
    const int LargestRow = 15 * 64 * 1024;

    Task<byte[]?> ReadBlobAsync(string name, CancellationToken cancel);

    /// <summary>For a snapshot, which reads releases in the middle of a calculation.</summary>
    byte[]? ReadBlob(string name);

    Task<bool> HasBlobAsync(string name, CancellationToken cancel);

    /// <summary>The names of the blobs under a folder such as <c>raw/</c>, or with an empty one of all.</summary>
    Task<IReadOnlyList<string>> ListBlobsAsync(string folder, CancellationToken cancel);

    /// <summary>Blobs are named for their content, so writing one again can only repair it.</summary>
    Task WriteBlobAsync(string name, byte[] content, CancellationToken cancel);

    Task DeleteBlobAsync(string name, CancellationToken cancel);

    Task<byte[]?> ReadRowAsync(StoreTable table, string partition, string key, CancellationToken cancel);

    /// <summary>
    /// At most <paramref name="limit"/> rows in ordinal order of key, from <paramref name="fromKey"/> on.
    /// </summary>
    Task<IReadOnlyList<Row>> ReadRowsAsync(
        StoreTable table,
        string partition,
        string fromKey,
        int limit,
        CancellationToken cancel
    );

    /// <summary>Inserts or replaces rows.</summary>
    Task WriteRowsAsync(StoreTable table, string partition, IReadOnlyList<Row> rows, CancellationToken cancel);

    /// <summary>The rows of every partition that begins with a prefix, in order of partition and key.</summary>
    IAsyncEnumerable<PlacedRow> ScanRowsAsync(StoreTable table, string partitionPrefix, CancellationToken cancel);

    /// <summary>Inserts a row unless its key is taken. Of two callers at once, exactly one succeeds.</summary>
    Task<bool> TryAddRowAsync(StoreTable table, string partition, Row row, CancellationToken cancel);

    /// <summary>A key that has no row is passed over.</summary>
    Task DeleteRowsAsync(StoreTable table, string partition, IReadOnlyList<string> keys, CancellationToken cancel);
}
