using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Tables;

/// <summary>A header, and the way to read the rows under it as often as is needed.</summary>
internal sealed record RowSource(string Name, Header Header, Func<Rows> Open)
{
    /// <summary>The same file as other rows, under other names.</summary>
    public RowSource Reshaped(IReadOnlyList<string> names, IEnumerable<HeldRow> rows) =>
        new(Name, new(names, Line: 0) { Title = Header.Title }, () => new HeldRows(names, rows));

    /// <summary>Its rows of data, those of totals among them.</summary>
    public IEnumerable<HeldRow> Data()
    {
        using var rows = new DataRows(this, [], (_, _) => { }) { KeepsTotals = true };
        var columns = Enumerable.Range(0, Header.Names.Count).ToArray();
        while (rows.MoveNext())
        {
            yield return new(rows.Line, Array.ConvertAll(columns, column => rows[column].ToString()))
            {
                AreNumbers = Array.ConvertAll(columns, rows.IsNumber),
            };
        }
    }
}
