using System.Text.Json;

namespace Bellwether.Formats.Containers;

/// <summary>
/// JSON with an object for each row, in an array or one on each line. A field that a row leaves out is missing, as
/// Socrata has it. An object that wraps such an array, or has an array for each column, is read too, but whole and not
/// as a stream.
/// </summary>
internal sealed class JsonRows : Rows
{
    private static readonly JsonSerializerOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private readonly IEnumerator<IEnumerable<(string Name, JsonElement Value)>> _rows;
    private readonly Dictionary<string, int> _columns;
    private readonly string[] _cells;
    private int _row;

    public JsonRows(Stream json, bool isArray, IReadOnlyList<string> names)
    {
        (_rows, Names, _cells) = (RowsIn(json, isArray).GetEnumerator(), names, new string[names.Count]);
        _columns = names.Index().ToDictionary(name => name.Item, name => name.Index);
    }

    public override IReadOnlyList<string> Names { get; }

    public override int Line => _row;

    public override int Width => _cells.Length;

    public override ReadOnlySpan<char> this[int column] => _cells[column].AsSpan().Trim();

    /// <summary>Every field of any row, up to one more than the limit.</summary>
    public static IReadOnlyList<string> NamesIn(Stream json, bool isArray) =>
        [.. RowsIn(json, isArray).SelectMany(row => row, (_, field) => field.Name).Distinct().Take(Limits.Columns + 1)];

    public override bool MoveNext()
    {
        if (!_rows.MoveNext())
        {
            return false;
        }

        _row++;
        Array.Fill(_cells, "");
        foreach (var (name, value) in _rows.Current)
        {
            // Half of an escaped surrogate pair is noticed only when a name or value is decoded.
            _cells[_columns[name]] = Decoder.Run(value.ToString);
        }

        return true;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        base.Dispose();
    }

    private static IEnumerable<IEnumerable<(string Name, JsonElement Value)>> RowsIn(Stream json, bool isArray) =>
        JsonSerializer
            .DeserializeAsyncEnumerable<JsonElement>(json, topLevelValues: !isArray, Lenient)
            .ToBlockingEnumerable()
            .SelectMany(value => isArray ? [FieldsOf(value)] : Unwrapped(value));

    private static IEnumerable<IEnumerable<(string, JsonElement)>> Unwrapped(JsonElement value)
    {
        var arrays = FieldsOf(value)
            .Where(field => field.Value.ValueKind == JsonValueKind.Array)
            .Select(field => (field.Name, Items: field.Value.EnumerateArray().ToList()))
            .ToList();
        return arrays
                .Where(array => array.Items is [{ ValueKind: JsonValueKind.Object }, ..])
                .Select(array => array.Items)
                .MaxBy(items => items.Count)
                is { } rows
                ? rows.Select(FieldsOf)
            : arrays.Count > 1 && arrays.All(array => array.Items.Count == arrays[0].Items.Count)
                ? arrays[0].Items.Select((_, row) => arrays.Select(array => (array.Name, array.Items[row])))
            : [FieldsOf(value)];
    }

    // ArcGIS and GeoJSON keep a row's fields one level down.
    private static IEnumerable<(string Name, JsonElement Value)> FieldsOf(JsonElement row) =>
        row.ValueKind != JsonValueKind.Object
            ? throw new InvalidDataException("JSON must hold one object for each row")
            : row.EnumerateObject()
                .Select(field => (Name: Decoder.Run(() => field.Name), field.Value))
                .SelectMany(field =>
                    field is ("attributes" or "properties", { ValueKind: JsonValueKind.Object })
                        ? FieldsOf(field.Value)
                        : [field]
                );
}
