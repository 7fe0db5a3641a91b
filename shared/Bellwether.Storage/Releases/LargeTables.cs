using System.Text.Json;
using Bellwether.Core.Releases;

namespace Bellwether.Storage.Releases;

/// <summary>
/// Reads the JSON of static values and of flows, which for counties have hundreds of thousands of rows. The serialiser
/// is slower, and makes a new string of every name and code in every row.
/// </summary>
internal sealed class LargeTables
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _texts = new HashSet<string>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private char[] _buffer = [];

    private delegate T RowReader<T>(ref Utf8JsonReader reader);

    public List<StaticValue> StaticsIn(byte[] json) =>
        RowsIn(json, (ref reader) =>
            new StaticValue(Text(ref reader, "name"u8), Text(ref reader, "location"u8), Number(ref reader, "value"u8))
        );

    public List<Flow> FlowsIn(byte[] json) =>
        RowsIn(json, (ref reader) =>
            new Flow(
                Text(ref reader, "name"u8),
                Text(ref reader, "from"u8),
                Text(ref reader, "to"u8),
                Number(ref reader, "size"u8)
            )
        );

    private static List<T> RowsIn<T>(byte[] json, RowReader<T> read)
    {
        List<T> rows = new(json.AsSpan().Count((byte)'{'));
        var reader = new Utf8JsonReader(json);
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                rows.Add(read(ref reader));
            }
        }

        return rows;
    }

    // The properties have one order in every format, since a release is named for the digest of its bytes.
    private static void MoveTo(ref Utf8JsonReader reader, ReadOnlySpan<byte> property)
    {
        if (!reader.Read() || !reader.ValueTextEquals(property) || !reader.Read())
        {
            throw new JsonException("A stored table's properties are out of order.");
        }
    }

    private static double Number(ref Utf8JsonReader reader, ReadOnlySpan<byte> property)
    {
        MoveTo(ref reader, property);
        return reader.GetDouble();
    }

    private string Text(ref Utf8JsonReader reader, ReadOnlySpan<byte> property)
    {
        MoveTo(ref reader, property);
        _buffer = _buffer.Length < reader.ValueSpan.Length ? new char[reader.ValueSpan.Length] : _buffer;
        var text = _buffer.AsSpan(0, reader.CopyString(_buffer));
        if (!_texts.TryGetValue(text, out var known))
        {
            _texts.Set.Add(known = new(text));
        }

        return known;
    }
}
