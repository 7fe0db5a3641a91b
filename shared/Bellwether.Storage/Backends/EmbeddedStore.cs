using Bellwether.Core;
using Microsoft.Data.Sqlite;

namespace Bellwether.Storage.Backends;

/// <summary>
/// A folder with rows in SQLite and a file for each blob. Several processes can share it, and reading never creates it.
/// </summary>
internal sealed class EmbeddedStore(string folder) : IStore
{
    private const int SchemaVersion = 1;

    private readonly string _database = Path.GetFullPath(Path.Combine(folder, "tables.db"));
    private volatile bool _ready;

    private string ConnectionString =>
        new SqliteConnectionStringBuilder { DataSource = _database, DefaultTimeout = 60 }.ToString();

    public async Task<byte[]?> ReadBlobAsync(string name, CancellationToken cancel) =>
        File.Exists(PathOf(name)) ? await File.ReadAllBytesAsync(PathOf(name), cancel) : null;

    public async Task CreateBlobAsync(string name, byte[] content, CancellationToken cancel)
    {
        var path = PathOf(name);
        if (File.Exists(path))
        {
            return;
        }

        // Flushed and then renamed, so that a crash leaves the whole blob or none.
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        await using (var file = File.Create(partial))
        {
            await file.WriteAsync(content, cancel);
            file.Flush(flushToDisk: true);
        }

        File.Move(partial, path, overwrite: true);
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
        List<Row> rows = [];
        if (_ready || File.Exists(_database))
        {
            using var connection = Open();
            using var query = Command(
                connection,
                table,
                partition,
                "SELECT key, content FROM rows WHERE name = $name AND part = $part AND key >= $key ORDER BY key "
                    + "LIMIT $limit"
            );
            query.Parameters.AddWithValue("$key", fromKey);
            query.Parameters.AddWithValue("$limit", limit);
            using var reader = query.ExecuteReader();
            while (reader.Read())
            {
                rows.Add(new(reader.GetString(0), (byte[])reader[1]));
            }
        }

        return Task.FromResult<IReadOnlyList<Row>>(rows);
    }

    public Task WriteRowsAsync(StoreTable table, string partition, IReadOnlyList<Row> rows, CancellationToken cancel)
    {
        Directory.CreateDirectory(folder);
        using var connection = Open();
        using var transaction = connection.BeginTransaction();
        using var insert = Command(
            connection,
            table,
            partition,
            "INSERT OR REPLACE INTO rows VALUES ($name, $part, $key, $content)"
        );
        var (key, content) = (
            insert.Parameters.Add("$key", SqliteType.Text),
            insert.Parameters.Add("$content", SqliteType.Blob)
        );
        foreach (var row in rows)
        {
            (key.Value, content.Value) = (row.Key, row.Content);
            insert.ExecuteNonQuery();
        }

        transaction.Commit();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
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

    private string PathOf(string blob) => Path.Combine(folder, "blobs", blob);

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
