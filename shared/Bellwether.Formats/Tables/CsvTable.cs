using nietras.SeparatedValues;

namespace Bellwether.Formats.Tables;

internal sealed class CsvTable : Table
{
    private static readonly SepReaderOptions Options = new(Sep.New(','))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.All,
    };

    private readonly SepReader _reader;

    public CsvTable(string name, TextReader text)
        : base(name)
    {
        _reader = Options.From(text);

        // A line with one cell above the header is a title, as in FluView's exports.
        while (NextFilledRow())
        {
            if (_reader.Current.ColCount > 1)
            {
                Header = [.. Enumerable.Range(0, _reader.Current.ColCount).Select(TextAt)];
                return;
            }
        }

        throw FileError("it has no header row of comma-separated column names");
    }

    public override IReadOnlyList<string> Header { get; }

    public override int Line => _reader.Current.LineNumberFrom;

    public override ReadOnlySpan<char> this[int column] => _reader.Current[column].Span;

    protected override bool MoveNext()
    {
        if (!NextFilledRow())
        {
            return false;
        }

        var cells = _reader.Current.ColCount;
        return cells == Header.Count
            ? true
            : throw Error($"the row has {cells} cells and the header {Header.Count}; is the file cut short, or a comma unquoted");
    }

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    private bool NextFilledRow()
    {
        while (_reader.MoveNext())
        {
            for (var column = 0; column < _reader.Current.ColCount; column++)
            {
                if (!this[column].IsEmpty)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
