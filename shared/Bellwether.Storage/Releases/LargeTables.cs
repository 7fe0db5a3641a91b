using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Releases;

namespace Bellwether.Storage.Releases;

/// <summary>
/// Reads the JSON of static values and of flows, which for counties have hundreds of thousands of rows. A release is
/// named for the digest of its bytes, so every format has written them alike: one order, no spaces, and a quotation
/// mark within a text as \u0022. So this can step over the rows, which is faster than a JSON reader.
/// </summary>
/// <remarks>
/// A short command ends before the runtime would optimise its hottest methods, so they ask for that from the start.
/// </remarks>
internal sealed class LargeTables(byte[] json)
{
    // By the text as it was written, so that each is decoded once and all its rows share it.
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> _texts = new Dictionary<
        string,
        string
    >(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private char[] _buffer = [];

    // At the bracket or comma before a row.
    private int _at;

    public List<StaticValue> Statics() =>
        Rows(() => new StaticValue(Text("{\"name\":"u8), Text("\"location\":"u8), Number("\"value\":"u8)));

    public List<Flow> Flows() =>
        Rows(() => new Flow(Text("{\"name\":"u8), Text("\"from\":"u8), Text("\"to\":"u8), Number("\"size\":"u8)));

    private List<T> Rows<T>(Func<T> read)
    {
        List<T> rows = new(json.AsSpan().Count((byte)'{'));
        while (_at + "[]".Length < json.Length)
        {
            rows.Add(read());
        }

        return rows;
    }

    /// <summary>All that follows the next separator and a property's name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<byte> After(ReadOnlySpan<byte> name)
    {
        if (!json.AsSpan(_at + 1).StartsWith(name))
        {
            throw Unexpected();
        }

        _at += 1 + name.Length;
        return json.AsSpan(_at);
    }

    // A number is its row's last property, so the closing brace is passed too.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Number(ReadOnlySpan<byte> name)
    {
        var isNumber = Utf8Parser.TryParse(After(name), out double number, out var length);
        _at += length + 1;
        return isNumber ? number : throw Unexpected();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string Text(ReadOnlySpan<byte> name)
    {
        var rest = After(name);
        var quoted = rest[..(rest[1..].IndexOf((byte)'"') + 2)];
        _at += quoted.Length;
        _buffer = _buffer.Length < quoted.Length ? new char[quoted.Length] : _buffer;
        var written = _buffer.AsSpan(0, Encoding.Latin1.GetChars(quoted, _buffer));
        return _texts.TryGetValue(written, out var known) ? known : _texts[written] = Json.Read<string>(quoted);
    }

    private static JsonException Unexpected() => new("A stored table is not in the form in which it was written.");
}
