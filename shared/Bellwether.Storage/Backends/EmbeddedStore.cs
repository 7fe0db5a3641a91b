using System.Collections.Concurrent;
using Bellwether.Core;
using Microsoft.Data.Sqlite;

namespace Bellwether.Storage.Backends;

/// <summary>
/// A folder with rows in SQLite and a file for each blob. Several processes can share it, and reading never creates it.
/// </summary>
internal sealed class EmbeddedStore(string folder) : IStore
{
    private const int SchemaVersion = 1;
    private const int RowsInPage = 200;

    private readonly string _database = Path.GetFullPath(Path.Combine(folder, "tables.db"));
    private readonly BlobFolder _blobs = new(Path.Combine(folder, "blobs"));
    private readonly ConcurrentQueue<RowQuery> _idleQueries = [];
    private volatile bool _ready;

    private string ConnectionString =>
        new SqliteConnectionStringBuilder { DataSource = _database, DefaultTimeout = 60 }.ToString();

    private bool Exists => _ready || File.Exists(_database);

    public Task<byte[]?> ReadBlobAsync(string name, CancellationToken cancel) => Task.FromResult(ReadBlob(name));

    public byte[]? ReadBlob(string name) => _blobs.Read(name);

    public Task<bool> HasBlobAsync(string name, CancellationToken cancel) => Task.FromResult(_blobs.Has(name));

    public Task<IReadOnlyList<string>> ListBlobsAsync(string folder, CancellationToken cancel) =>
        Task.FromResult<IReadOnlyList<string>>(_blobs.List(folder));

    public Task WriteBlobAsync(string name, byte[] content, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        _blobs.Write(name, content);
        return Task.CompletedTask;
    }

    public Task DeleteBlobAsync(string name, CancellationToken cancel)
    {
        _blobs.Delete(name);
        return Task.CompletedTask;
    }

    public async Task<byte[]?> ReadRowAsync(StoreTable table, string partition, string key, CancellationToken cancel) =>
        await ReadRowsAsync(table, partition, key, 1, cancel) is [var row] && row.Key == key ? row.Content : null;

    public Task<IReadOnlyList<Row>> ReadRowsAsync(
        StoreTable table,
        string partition,
        string fromKey,
        int limit,
        CancellationToken cancel
    )
    {
        if (!Exists)
        {
            return Task.FromResult<IReadOnlyList<Row>>([]);
        }

        var query = _idleQueries.TryDequeue(out var idle) ? idle : new(Open());
        try
        {
            return Task.FromResult<IReadOnlyList<Row>>(query.Read(table, partition, fromKey, limit));
        }
        finally
        {
            _idleQueries.Enqueue(query);
        }
    }

    public IAsyncEnumerable<PlacedRow> ScanRowsAsync(
        StoreTable table,
        string partitionPrefix,
        CancellationToken cancel
    ) => Scan(table, partitionPrefix).ToAsyncEnumerable();

    public Task WriteRowsAsync(StoreTable table, string partition, IReadOnlyList<Row> rows, CancellationToken cancel) =>
        Task.FromResult(
            Change(table, partition, rows, "INSERT OR REPLACE INTO rows VALUES ($name, $part, $key, $content)")
        );

    public Task<bool> TryAddRowAsync(StoreTable table, string partition, Row row, CancellationToken cancel) =>
        Task.FromResult(
            Change(table, partition, [row], "INSERT OR IGNORE INTO rows VALUES ($name, $part, $key, $content)") == 1
        );

    public Task DeleteRowsAsync(
        StoreTable table,
        string partition,
        IReadOnlyList<string> keys,
        CancellationToken cancel
    )
    {
        var rows = keys.Select(key => new Row(key, []));
        return Task.FromResult(
            Change(table, partition, rows, "DELETE FROM rows WHERE name = $name AND part = $part AND key = $key")
        );
    }

    public void Dispose()
    {
        while (_idleQueries.TryDequeue(out var query))
        {
            query.Dispose();
        }

        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
    }

    private static SqliteCommand Command(SqliteConnection connection, StoreTable table, string partition, string sql)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddWithValue("$name", table.Name());
        command.Parameters.AddWithValue("$part", partition);
        return command;
    }

    // A page at a time, so that no long read holds back the write-ahead log.
    private IEnumerable<PlacedRow> Scan(StoreTable table, string prefix)
    {
        var last = new PlacedRow(prefix, new("", []));
        while (Exists && PageAfter(table, last, prefix + "~") is [_, ..] page)
        {
            foreach (var row in page)
            {
                yield return last = row;
            }
        }
    }

    private List<PlacedRow> PageAfter(StoreTable table, PlacedRow last, string endPartition)
    {
        using var connection = Open();
        using var query = Command(
            connection,
            table,
            last.Partition,
            "SELECT part, key, content FROM rows WHERE name = $name AND (part, key) > ($part, $key) AND part < $end "
                + $"ORDER BY part, key LIMIT {RowsInPage}"
        );
        query.Parameters.AddWithValue("$key", last.Row.Key);
        query.Parameters.AddWithValue("$end", endPartition);
        using var reader = query.ExecuteReader();
        List<PlacedRow> rows = [];
        while (reader.Read())
        {
            rows.Add(new(reader.GetString(0), new(reader.GetString(1), (byte[])reader[2])));
        }

        return rows;
    }

    // Runs a statement for each row in one transaction, and returns how many rows it changed.
    private int Change(StoreTable table, string partition, IEnumerable<Row> rows, string sql)
    {
        Directory.CreateDirectory(folder);
        _blobs.SweepOnce();
        using var connection = Open();
        using var transaction = connection.BeginTransaction();
        using var command = Command(connection, table, partition, sql);
        var key = command.Parameters.Add("$key", SqliteType.Text);
        var content = command.Parameters.Add("$content", SqliteType.Blob);
        var changed = 0;
        foreach (var row in rows)
        {
            key.Value = row.Key;
            content.Value = row.Content;
            changed += command.ExecuteNonQuery();
        }

        transaction.Commit();
        return changed;
    }

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection(ConnectionString);
        try
        {
            connection.Open();
            if (!_ready)
            {
                Prepare(connection);
            }

            return connection;
        }
        catch (SqliteException fault)
        {
            connection.Dispose();
            throw BellwetherException.BadData($"The store's database {_database} cannot be opened: {fault.Message}");
        }
    }

    private void Prepare(SqliteConnection connection)
    {
        using var command = connection.CreateCommand();
        command.CommandText = "PRAGMA user_version";
        var version = (int)(long)command.ExecuteScalar()!;
        FormatVersions.RefuseNewer($"The store {folder}", version, SchemaVersion);
        if (version == 0)
        {
            // The write-ahead log lets a server go on reading while a command writes.
            command.CommandText = $"""
                PRAGMA journal_mode = WAL;
                CREATE TABLE IF NOT EXISTS rows (name TEXT, part TEXT, key TEXT, content BLOB NOT NULL,
                    PRIMARY KEY (name, part, key));
                PRAGMA user_version = {SchemaVersion};
                """;
            command.ExecuteNonQuery();
        }

        _ready = true;
    }
}
