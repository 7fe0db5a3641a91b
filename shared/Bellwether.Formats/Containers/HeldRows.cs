namespace Bellwether.Formats.Containers;

internal sealed record HeldRow(int Line, string[] Cells)
{
    /// <summary>For each cell, whether its file stores it as a number.</summary>
    public bool[] AreNumbers { get; init; } = [];

    public int Filled => Cells.Count(cell => cell != "");

    public string At(int column) => Cells.ElementAtOrDefault(column) ?? "";

    public static HeldRow Of(Rows rows) =>
        new(rows.Line, rows.ToArray()) { AreNumbers = [.. Enumerable.Range(0, rows.Width).Select(rows.IsNumber)] };

    public bool IsNumber(int column) => AreNumbers.ElementAtOrDefault(column);
}

/// <summary>Rows that were made from a file's own, each with the line that it came from.</summary>
internal sealed class HeldRows(IReadOnlyList<string> names, IEnumerable<HeldRow> rows) : Rows
{
    private readonly IEnumerator<HeldRow> _rows = rows.GetEnumerator();
    private int _line;

    public override IReadOnlyList<string> Names => names;

    public override int Line => _line;

    public override int Width => _rows.Current.Cells.Length;

    public override ReadOnlySpan<char> this[int column] => _rows.Current.Cells[column];

    public override bool IsNumber(int column) => _rows.Current.IsNumber(column);

    public override bool MoveNext()
    {
        var found = _rows.MoveNext();
        _line = found ? _rows.Current.Line : _line;
        return found;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        base.Dispose();
    }
}
