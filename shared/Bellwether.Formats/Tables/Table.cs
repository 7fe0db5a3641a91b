using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;

namespace Bellwether.Formats.Tables;

/// <summary>Rows of text under a header, read once from top to bottom, whatever file they came from. Its errors name the file and the line.</summary>
internal abstract class Table(string name) : IDisposable
{
    private static readonly string[] DateFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];
    private static readonly HashSet<string> MissingMarkers = new(["", "NA", "N/A", "NaN", "null", "X", "-999", "-999.0"], StringComparer.OrdinalIgnoreCase);

    private readonly HashSet<string> _strings = [];
    private readonly Dictionary<string, DateOnly> _dates = [];
    private string[]? _keys;
    private bool? _peeked;

    public string Name { get; } = name;

    public abstract IReadOnlyList<string> Header { get; }

    /// <summary>The current row's line, counted from 1.</summary>
    public abstract int Line { get; }

    /// <summary>The header in lower case with hyphens, which is how columns are matched and signals named.</summary>
    public IReadOnlyList<string> Keys => _keys ??= [.. Header.Select(Text.Hyphenated)];

    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Moves to the next row; false at the end.</summary>
    public bool Read()
    {
        var found = Peek();
        _peeked = null;
        return found;
    }

    /// <summary>Moves to the next row, and leaves it for the next <see cref="Read"/> as well.</summary>
    public bool Peek() => _peeked ??= MoveNext();

    public virtual void Dispose() { }

    /// <summary>The column with the first of these names that the header has.</summary>
    public int? Find(params IEnumerable<string> names) =>
        names.SelectMany(wanted => Enumerable.Range(0, Keys.Count).Where(i => Keys[i] == Text.Hyphenated(wanted))).Cast<int?>().FirstOrDefault();

    public bool Has(params IEnumerable<string> names) => names.All(wanted => Find(wanted) is not null);

    public int Column(params string[] names) => Find(names) ?? throw FileError($"it has no column '{names[0]}'");

    /// <summary>A cell as a string. Repeated values share one, since codes and dates recur on every row.</summary>
    public string TextAt(int column)
    {
        var cell = this[column];
        if (!_strings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var text))
        {
            _strings.Add(text = cell.ToString());
        }

        return text;
    }

    public bool IsMissing(int column) => MissingMarkers.GetAlternateLookup<ReadOnlySpan<char>>().Contains(this[column]);

    /// <summary>Reads a number, or NaN for a missing value. False for any other text.</summary>
    public bool TryNumberAt(int column, out double value)
    {
        value = double.NaN;
        return IsMissing(column) || (double.TryParse(this[column], NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value));
    }

    public double NumberAt(int column) => TryNumberAt(column, out var value) ? value : throw NotANumber(column);

    public BellwetherException NotANumber(int column) =>
        Error($"'{this[column]}' in column '{Header[column]}' is not a number; correct it, or leave the cell empty if the value is missing");

    public DateOnly DateAt(int column)
    {
        var text = TextAt(column);
        if (!_dates.TryGetValue(text, out var date))
        {
            _dates[text] = date =
                DateTimeOffset.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
                && Dates.IsPlausible(DateOnly.FromDateTime(moment.DateTime))
                    ? DateOnly.FromDateTime(moment.DateTime)
                    : throw Error($"'{text}' in column '{Header[column]}' is not a date; write it as 2025-01-31");
        }

        return date;
    }

    /// <summary>The columns whose heading is a date in <paramref name="format"/>: the days of a wide table.</summary>
    public IReadOnlyList<(int Column, DateOnly Date)> DateColumns(string format) =>
        [
            .. from column in Enumerable.Range(0, Header.Count)
            let date = DateOnly.TryParseExact(Header[column], format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var parsed) ? parsed : default
            where Dates.IsPlausible(date)
            select (column, date),
        ];

    public BellwetherException Error(string cause) => ErrorAt(Line, cause);

    public BellwetherException ErrorAt(int line, string cause) => BellwetherException.BadData($"{Name}, line {line}: {cause}.");

    public BellwetherException FileError(string cause) => BellwetherException.BadData($"{Name}: {cause}.");

    protected abstract bool MoveNext();
}
