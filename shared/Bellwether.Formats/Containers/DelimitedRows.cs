using nietras.SeparatedValues;

namespace Bellwether.Formats.Containers;

/// <summary>Text with commas, semicolons, tabs or bars between its cells.</summary>
internal sealed class DelimitedRows(TextReader text, char separator) : Rows
{
    private const int RowsCompared = 60;

    // Commas come last: they are also decimal marks, so a tie goes to the other.
    public static IReadOnlyDictionary<char, string> Separators { get; } =
        new Dictionary<char, string>
        {
            ['\t'] = "tab",
            [';'] = "semicolon",
            ['|'] = "bar",
            [','] = "comma",
        };

    private readonly SepReader _reader = new SepReaderOptions(Sep.New(separator))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.All,
    }.From(text);

    private int _rows;

    // Sep has parsed the first row before it is asked for, and gives it the second's number.
    public override int Line => _rows == 1 ? 1 : _reader.Current.LineNumberFrom;

    public override int Width => _reader.Current.ColCount;

    public override ReadOnlySpan<char> this[int column] => _reader.Current[column].Span.Trim();

    /// <summary>The separator that splits the most of a file's first lines into one same number of cells.</summary>
    public static char SeparatorOf(string start) =>
        Separators
            .Keys.Select(separator => (separator, Fit: Fit(start, separator)))
            .Where(pair => pair.Fit > 0)
            .DefaultIfEmpty((',', 0))
            .MaxBy(pair => pair.Item2)
            .Item1;

    public override bool MoveNext()
    {
        _rows++;
        return _reader.MoveNext();
    }

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    private static int Fit(string start, char separator)
    {
        using var rows = new DelimitedRows(new StringReader(start), separator);
        List<int> widths = [];
        while (widths.Count < RowsCompared && rows.MoveNext())
        {
            widths.Add(rows.Width);
        }

        return widths
            .Where(width => width > 1)
            .CountBy(width => width)
            .Select(same => same.Value)
            .DefaultIfEmpty()
            .Max();
    }
}
