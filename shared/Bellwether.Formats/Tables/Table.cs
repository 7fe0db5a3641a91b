using System.Text;
using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Tables;

/// <summary>
/// Rows under a header, read once from top to bottom, whatever file they came from. Its errors name the file and the
/// line.
/// </summary>
internal sealed class Table : IDisposable
{
    /// <summary>The heading that the values of a <see cref="Grid"/> get.</summary>
    public const string MeltedValue = "value";

    private readonly DataRows _rows;
    private readonly Func<DataRows> _again;
    private readonly Lazy<ColumnSurvey[]> _survey;
    private readonly Conventions _conventions;
    private readonly Dictionary<string, string> _texts = [];
    private readonly Dictionary<(int Column, string Text), DateOnly?> _dates = [];
    private bool? _peeked;

    /// <param name="file">It must be able to seek.</param>
    public Table(string name, Stream file, Mapping mapping)
    {
        (Container, Mapping) = (new(name, file, mapping), mapping);
        var source = new RowSource(name, Tables.Header.Of(Container, mapping.HeaderLine), Container.Open);
        source = StackedTables.Of(source, Remarks) ?? source;
        var melted = new Grid(source, mapping, Remarks).Melted();
        source = melted ?? DateParts.Joined(source, mapping, Remarks) ?? source;
        IsMelted = melted is not null;
        var header = source.Header;
        (Header, Keys) = (header.Names, [.. header.Names.Select(Text.Hyphenated)]);
        Title = header.Title;
        List<(int, string)> where =
        [
            .. (mapping.Where ?? []).Select(condition =>
                condition.Split('=', 2, StringSplitOptions.TrimEntries) is [var column, var text]
                    ? (Named(column, "--where"), text)
                    : throw BellwetherException.WrongCall(
                        "where",
                        $"--where is written COLUMN=VALUE, not '{condition}'."
                    )
            ),
        ];
        _rows = new(source, where, Remarks.Tally);
        _again = () => new(source, where, (_, _) => { });
        _survey = new(() =>
        {
            using var again = _again();
            return ColumnSurvey.Of(again, Keys);
        });
        _conventions = new(this);
    }

    public Container Container { get; }

    public Mapping Mapping { get; }

    public Remarks Remarks { get; } = new();

    public string Name => Container.Name;

    public IReadOnlyList<string> Header { get; }

    /// <summary>The text above the header.</summary>
    public string Title { get; }

    /// <summary>Whether its periods ran across the columns, so that its last column holds all its values.</summary>
    public bool IsMelted { get; }

    /// <summary>What next week's file of its kind has in common with it: the headings that are no dates.</summary>
    public string Shape =>
        field ??= Text.Digest(
            Columns.Where(HasLastingHeading).Select(column => Keys[column]).Order(StringComparer.Ordinal)
        );

    /// <summary>The conventions that its cells have shown, if any were in doubt or against the usual.</summary>
    public DateOrder? DateOrderSeen => _conventions.DateOrderSeen;

    public DecimalMark? DecimalSeen => _conventions.DecimalSeen;

    /// <summary>Whether any value that has been read is said to be unknown, as by NA or "pending".</summary>
    public bool WritesUnknown { get; private set; }

    /// <summary>Whether its rows are people, so that no message may quote a cell.</summary>
    public bool IsConfidential { get; set; }

    /// <summary>Whether any cell that has been read hides a small number, as <c>&lt;5</c> does.</summary>
    public bool SuppressesCells { get; private set; }

    /// <summary>The header in lower case with hyphens, which is how columns are matched and signals named.</summary>
    public IReadOnlyList<string> Keys { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Keys.Count);

    /// <summary>
    /// What each column holds. It takes a pass through the file, which is made only if this is asked for.
    /// </summary>
    public IReadOnlyList<ColumnSurvey> Survey => _survey.Value;

    /// <summary>The current row's line, counted from 1.</summary>
    public int Line => _rows.Line;

    public ReadOnlySpan<char> this[int column] => _rows[column];

    /// <summary>Reads a table, and puts in plain words whatever its decoders throw.</summary>
    public static T Open<T>(string name, Stream file, Mapping mapping, Func<Table, T> read)
    {
        try
        {
            using var table = new Table(name, file, mapping);
            return read(table);
        }
        catch (DecoderFallbackException)
        {
            throw BellwetherException.BadData(
                $"{name}: it is not UTF-8 text. If it is a table, save it as CSV UTF-8, "
                    + "or pass --encoding with its code page, such as windows-1251 or shift_jis."
            );
        }
        catch (Exception fault)
            when (fault is InvalidDataException or IOException or JsonException or NotSupportedException)
        {
            var place = fault is JsonException { LineNumber: { } number }
                ? $"{name}, line {number + 1}: it is not valid JSON, so"
                : $"{name}:";
            throw BellwetherException.BadData(
                $"{place} it is damaged or cut short; save or download it again. ({fault.Message})"
            );
        }
    }

    /// <summary>Moves to the next row; false at the end.</summary>
    public bool Read()
    {
        var found = Peek();
        _peeked = null;
        return found;
    }

    /// <summary>Moves to the next row, and leaves it for the next <see cref="Read"/> as well.</summary>
    public bool Peek() => _peeked ??= _rows.MoveNext();

    /// <summary>
    /// Whether two rows have the same text in a column. It reads the file afresh, as far as the first repeat.
    /// </summary>
    public bool Repeats(int column)
    {
        using var again = _again();
        HashSet<string> seen = [];
        while (seen.Count <= Limits.Locations && again.MoveNext())
        {
            if (!seen.Add(again[column].ToString()))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Reads the rows afresh, and leaves the current row as it is.</summary>
    public DataRows ReadAgain() => _again();

    public void Dispose() => _rows.Dispose();

    /// <summary>The column with the first of these names that the header has.</summary>
    public int? Find(params IEnumerable<string> names) =>
        names.Select(Text.Hyphenated).SelectMany(wanted => Columns.Where(i => Keys[i] == wanted)).FirstOrNull();

    public bool Has(params IEnumerable<string> names) => names.All(wanted => Find(wanted) is not null);

    public int Column(params string[] names) => Find(names) ?? throw FileError($"it has no column '{names[0]}'");

    /// <summary>The column that the user named with a flag.</summary>
    public int Named(string heading, string flag) =>
        Find(heading)
        ?? throw FileError($"it has no column '{heading}' for {flag}; its columns are {List(Columns.Take(30))}");

    public string List(IEnumerable<int> columns) => string.Join(", ", columns.Select(column => $"'{Header[column]}'"));

    /// <summary>A cell as a string. Repeated values share one, since codes and dates recur on every row.</summary>
    public string TextAt(int column)
    {
        var cell = this[column];
        if (!_texts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var text))
        {
            var written = cell.ToString();
            _texts[written] = text = LabelText.Tidy(written);
        }

        return text;
    }

    public bool Is(int column, string word) => this[column].Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool IsMissing(int column) => NumberText.IsMissing(this[column]);

    /// <summary>A number, or NaN for a missing or suppressed value.</summary>
    public double NumberAt(int column)
    {
        var cell = this[column];
        if (NumberText.IsMissing(cell))
        {
            SuppressesCells |= cell is ['<' or '≤' or '*' or 'x' or 'X' or 's' or 'S', ..];
            if (cell is ['<' or '≤' or '*' or '#', ..])
            {
                Remarks.Tally("Suppressed or faulty cells read as missing", $"'{cell}' on line {Line}");
            }

            return NumberText.MostOf(cell) is { } most ? Series.AtMost(most) : double.NaN;
        }

        var number = NumberText.Read(cell);
        return (_rows.IsNumber(column) ? number.First : _conventions.Number(number, column))
            ?? throw Error(
                $"'{Short(column)}' in column '{Header[column]}' is not a number; correct it, "
                    + "or leave the cell empty if the value is missing"
            );
    }

    /// <summary>
    /// The same among a user's values, where one odd cell must not stop the rest. A mark of revision is dropped, and a
    /// cell that is no number is missing. The user is told of both.
    /// </summary>
    public double ValueAt(int column)
    {
        var cell = this[column];
        var isPlainCount = cell.Length < 16 && !cell.ContainsAnyExceptInRange('0', '9');
        if (isPlainCount || NumberText.Read(cell).IsValid)
        {
            return NumberAt(column);
        }

        if (NumberText.IsMissing(cell))
        {
            WritesUnknown |= cell is not ("-" or "--" or "–" or "—");
            return NumberAt(column);
        }

        if (
            NumberText.WithoutMark(cell) is { IsValid: true } marked
            && _conventions.Number(marked, column) is { } number
        )
        {
            Remarks.Tally("Numbers read without the mark beside them", $"'{Short(column)}' on line {Line}");
            return number;
        }

        // A column of text that was named as values is a mistake, and no odd cell.
        if (Mapping.ValueColumns is not null && Survey[column].Numbers == 0)
        {
            return NumberAt(column);
        }

        SuppressesCells = WritesUnknown = true;
        Remarks.Tally(
            "Cells that are no number, read as missing",
            $"'{Short(column)}' in '{Header[column]}' on line {Line}"
        );
        return double.NaN;
    }

    /// <summary>
    /// A row's own date. Null for one of a few that are no date, or that lie years from all the others, as 1900-01-01
    /// does when it stands for "unknown".
    /// </summary>
    public DateOnly? UsualDateAt(int column)
    {
        var survey = Survey[column];
        if (DateOrNullAt(column) is not { } date)
        {
            var usual = survey.Dates + survey.Numbers;
            var othersAreFew = usual > 2 && 10 * (survey.Rows - usual) <= Math.Max(10, survey.Rows);
            return othersAreFew && !DateText.Read(TextAt(column)).IsValid ? null : DateAt(column);
        }

        return survey.IsStray(date) ? null : date;
    }

    public DateOnly DateAt(int column) =>
        DateOrNullAt(column)
        ?? throw Error($"'{Short(column)}' in column '{Header[column]}' is not a date; write it as 2025-01-31");

    public DateOnly? DateOrNullAt(int column)
    {
        var text = TextAt(column);
        if (!_dates.TryGetValue((column, text), out var date))
        {
            _dates[(column, text)] = date = _conventions.Date(DateText.Read(text), column)
                ?? DateText.FromSerial(NumberText.Read(text).First);
        }

        return date;
    }

    /// <summary>The columns whose heading is a date: the days or weeks of a wide table.</summary>
    /// <param name="order">The publisher's own order of day and month, for headings that do not show it.</param>
    public IReadOnlyList<(int Column, DateOnly Date)> DateColumns(DateOrder? order = null) =>
        _conventions.DateHeadings(order);

    public BellwetherException Error(string cause) => ErrorAt(Line, cause);

    public BellwetherException ErrorAt(int line, string cause) =>
        BellwetherException.BadData($"{Name}, line {line}: {cause}.");

    public BellwetherException FileError(string cause) => BellwetherException.BadData($"{Name}: {cause}.");

    public BellwetherException Question(string cause, params IReadOnlyList<string[]> answers) =>
        BellwetherException.Question($"{Name}: {cause}", answers);

    /// <summary>A question that a flag answers with any one of some values.</summary>
    public BellwetherException Question(string cause, string flag, params IEnumerable<string> values) =>
        Question(cause, [.. values.Select(value => new[] { flag, value })]);

    public BellwetherException QuestionAt(int line, string cause, string flag, params IEnumerable<string> values) =>
        BellwetherException.Question(
            $"{Name}, line {line}: {cause}",
            [.. values.Select(value => new[] { flag, value })]
        );

    /// <summary>A cell for a message, cut short if it is long.</summary>
    public string Short(int column) =>
        IsConfidential ? "…"
        : TextAt(column) is var text && text.Length > 60 ? $"{text[..60]}…"
        : text;

    private bool HasLastingHeading(int column) =>
        Keys[column] is [not (>= '0' and <= '9'), ..]
        && !DateText.Read(Header[column]).IsValid
        && DateText.EndOfMonth(Header[column]) is null
        && DateText.WeekOf(Header[column]) is null;
}
