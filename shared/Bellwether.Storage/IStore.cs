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

    /// <summary>
    /// Writes a blob unless one of that name exists. Blobs are named for their content, so they never change.
    /// </summary>
    Task CreateBlobAsync(string name, byte[] content, CancellationToken cancel);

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
}
