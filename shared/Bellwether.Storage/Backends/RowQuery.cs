using Bellwether.Core;
using Microsoft.Data.Sqlite;

namespace Bellwether.Storage.Backends;

/// <summary>
/// The query for a partition's rows, prepared once on a connection of its own. A request makes about ten, and opening
/// and preparing cost more than reading. It serves one thread at a time, and holds no lock between reads.
/// </summary>
internal sealed class RowQuery : IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly SqliteCommand _command;

    /// <param name="connection">An open one, which this then owns.</param>
    public RowQuery(SqliteConnection connection)
    {
        _connection = connection;
        _command = connection.CreateCommand();

        // It has no LIMIT, since SQLite plans a statement again for each value bound to one.
        _command.CommandText =
            "SELECT key, content FROM rows WHERE name = $name AND part = $part AND key >= $key ORDER BY key";
    }

    public List<Row> Read(StoreTable table, string partition, string fromKey, int limit)
    {
        _command.Parameters.Clear();
        _command.Parameters.AddWithValue("$name", table.Name());
        _command.Parameters.AddWithValue("$part", partition);
        _command.Parameters.AddWithValue("$key", fromKey);
        using var reader = _command.ExecuteReader();
        List<Row> rows = [];
        while (rows.Count < limit && reader.Read())
        {
            rows.Add(new(reader.GetString(0), (byte[])reader[1]));
        }

        return rows;
    }

    public void Dispose()
    {
        _command.Dispose();
        _connection.Dispose();
    }
}
