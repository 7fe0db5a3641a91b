using System.Text.Json;

namespace Bellwether.Formats.Tables;

/// <summary>A JSON array of flat objects, as Socrata sends it: numbers may be strings, and a missing value's field is left out of its row.</summary>
internal sealed class JsonTable : Table
{
    private readonly JsonDocument _document;
    private JsonElement.ArrayEnumerator _rows;
    private int _row;

    public JsonTable(string name, Stream json)
        : base(name)
    {
        _document = JsonDocument.Parse(json);
        var root = _document.RootElement;
        if (root.ValueKind != JsonValueKind.Array || root.EnumerateArray().Any(row => row.ValueKind != JsonValueKind.Object))
        {
            throw FileError("JSON must be an array with one object for each row");
        }

        Header = [.. root.EnumerateArray().SelectMany(row => row.EnumerateObject()).Select(field => field.Name).Distinct()];
        _rows = root.EnumerateArray();
    }

    public override IReadOnlyList<string> Header { get; }

    public override int Line => _row;

    public override ReadOnlySpan<char> this[int column] => _rows.Current.TryGetProperty(Header[column], out var cell) ? cell.ToString().AsSpan().Trim() : "";

    protected override bool MoveNext()
    {
        _row++;
        return _rows.MoveNext();
    }

    public override void Dispose()
    {
        _document.Dispose();
        base.Dispose();
    }
}
