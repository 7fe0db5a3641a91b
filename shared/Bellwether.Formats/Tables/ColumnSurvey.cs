using Bellwether.Formats.Cells;

namespace Bellwether.Formats.Tables;

/// <summary>
/// What one column holds, over all its rows, so that their order decides nothing. A cell can count as several things.
/// </summary>
/// <param name="mayBeKey">Whether its numbers could be codes or calendar numbers, and so tell rows apart.</param>
internal sealed class ColumnSurvey(bool mayBeKey)
{
    private const int MostLabels = 200_000;
    private const int MostKeyColumns = 60;

    private readonly Dictionary<string, Label> _labels = new(StringComparer.OrdinalIgnoreCase);
    private List<int>? _ids = [];
    private string? _first;

    public int Rows { get; private set; }

    /// <summary>Cells that are not missing.</summary>
    public int Filled { get; private set; }

    public int Numbers { get; private set; }

    public int Dates { get; private set; }

    /// <summary>Cells that give a year and a week.</summary>
    public int Weeks { get; private set; }

    /// <summary>Cells that give a year and a month.</summary>
    public int Months { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Most { get; private set; } = double.NegativeInfinity;

    public bool HasPercentSigns { get; private set; }

    public bool Varies { get; private set; }

    /// <summary>How many different texts it has that are not numbers, up to a bound.</summary>
    public int Texts { get; private set; }

    /// <summary>Its different cells, in the order of their ids. They are complete only if it has ids.</summary>
    public IReadOnlyCollection<string> Labels => _labels.Keys;

    /// <summary>For each row, which label it has; null for a column of measurements, or of too many labels.</summary>
    public IReadOnlyList<int>? Ids => _ids;

    public Seen DecimalMarks { get; private set; }

    public Seen DateOrders { get; private set; }

    /// <summary>
    /// Whether it is a column of numbers, in which text is a slip; or one of labels, in which a number is.
    /// </summary>
    public bool IsNumeric => Numbers > 0 && 2 * Numbers >= Filled;

    public bool IsText => Filled > 0 && !IsNumeric && !IsMostly(Dates + Math.Max(Weeks, Months));

    public static ColumnSurvey[] Of(DataRows rows, IReadOnlyList<string> keys)
    {
        ColumnSurvey[] columns =
        [
            .. keys.Select((key, column) => new ColumnSurvey(column < MostKeyColumns && MayBeKey(key))),
        ];
        while (rows.MoveNext())
        {
            for (var column = 0; column < columns.Length; column++)
            {
                columns[column].Add(rows[column], rows.IsNumber(column));
            }
        }

        return columns;

        static bool MayBeKey(string key) =>
            key is not [>= '0' and <= '9', ..]
            && (Headings.Bookkeeping.IsMatch(key) || !Headings.Quantity.IsMatch(key));
    }

    public bool IsMostly(int count) => count > 0 && 2 * count > Filled;

    private void Add(ReadOnlySpan<char> cell, bool isStoredAsNumber)
    {
        Rows++;
        if (NumberText.IsMissing(cell))
        {
            _ids?.Add(LabelOf(cell, isText: false).Id);
            return;
        }

        Filled++;
        Varies |= !cell.SequenceEqual(_first ??= cell.ToString());
        var number = NumberText.Read(cell);
        if ((number.First ?? number.Second) is { } value)
        {
            (Numbers, Least, Most) = (Numbers + 1, Math.Min(Least, value), Math.Max(Most, value));
            HasPercentSigns |= cell[^1] == '%';
            DecimalMarks |= isStoredAsNumber ? Seen.Neither : number.Shows();
            _ids = mayBeKey && double.IsInteger(value) ? _ids : null;
            _ids?.Add(LabelOf(cell, isText: false).Id);
            return;
        }

        var label = LabelOf(cell, isText: true);
        _ids?.Add(label.Id);
        Dates += label.IsDate ? 1 : 0;
        Weeks += label.IsWeek ? 1 : 0;
        Months += label.IsMonth ? 1 : 0;
    }

    private Label LabelOf(ReadOnlySpan<char> cell, bool isText)
    {
        if (_labels.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var label))
        {
            return label;
        }

        var text = cell.ToString();
        var date = isText ? DateText.Read(text) : default;
        var mayBePeriod = isText && !date.IsValid && cell.ContainsAnyInRange('0', '9');
        label = new(
            _labels.Count,
            date.IsValid,
            mayBePeriod && DateText.WeekOf(text) is not null,
            mayBePeriod && DateText.EndOfMonth(text) is not null
        );
        DateOrders |= date.Shows();
        if (_labels.Count < MostLabels)
        {
            _labels[text] = label;
            Texts += isText ? 1 : 0;
        }
        else
        {
            _ids = null;
        }

        return label;
    }

    private readonly record struct Label(int Id, bool IsDate, bool IsWeek, bool IsMonth);
}
