using Bellwether.Core.Calendar;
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

    // A few phrases, such as "too few samples", may fill most of a column of values.
    private const int MostPhrases = 3;

    private readonly Dictionary<string, Label> _labels = new(StringComparer.OrdinalIgnoreCase);
    private List<int>? _ids = [];
    private string? _first;
    private Runs _runs;
    private (DateOnly First, DateOnly Last)? _usualDates;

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
    public bool IsNumeric =>
        Numbers > 0
        && (
            2 * Numbers >= Filled
            || (Texts <= MostPhrases && 5 * Numbers >= Filled && Numbers > 5 && Most > Least && Dates == 0)
        );

    /// <summary>
    /// Whether its numbers go up or down by one at even intervals, as those of rows, weeks or sort keys do.
    /// </summary>
    public bool Counts => IsNumeric && _runs.AreCounting;

    /// <summary>Whether it holds successive years, each on many rows.</summary>
    public bool HoldsYears =>
        this is { IsNumeric: true, Least: >= 1900, Most: < 2100, Ids: not null }
        && Most - Least < Labels.Count + 2
        && 3 * (Most - Least + 1) <= Rows;

    /// <summary>The first and last of its dates.</summary>
    public (DateOnly First, DateOnly Last)? Span(Seen order) =>
        DatesIn(order) is [var first, ..] all ? (first, all[^1]) : null;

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

    public bool IsMostlyFilled => 10 * (Rows - Filled) <= Math.Max(10, Rows) && Filled > 2;

    public bool IsMostly(int count) => count > 0 && 2 * count > Filled;

    /// <summary>
    /// The highest of its numbers, if they fill a range within 1 to 53 evenly, as those of weeks and months do and
    /// counts do not. A few may be 0 or 99.
    /// </summary>
    public int? HighestOfCalendar()
    {
        if (this is not { IsNumeric: true, Ids: { } ids, Labels.Count: > 2 and < 60 })
        {
            return null;
        }

        var rows = ids.CountBy(id => id).ToDictionary();
        var numbers = _labels
            .Select(label => (Number: NumberText.Read(label.Key).First, Rows: rows[label.Value.Id]))
            .Where(each => each.Number is >= 1 and <= 53)
            .ToList();
        if (numbers.Count < 3 || 10 * numbers.Sum(each => each.Rows) < 9 * Rows)
        {
            return null;
        }

        var (least, most) = ((int)numbers.Min(each => each.Number)!, (int)numbers.Max(each => each.Number)!);
        var isUnbroken = most - least < numbers.Count || (least == 1 && most >= 52 && Counts);
        return
            isUnbroken && numbers.Where(each => each.Number < 53).DistinctBy(each => each.Rows).Count() <= 2
            || Counts && isUnbroken
            ? most
            : null;
    }

    /// <summary>
    /// Whether a date is one of a few that lie further from the rest than three years, and than those span.
    /// </summary>
    public bool IsStray(DateOnly date)
    {
        var (first, last) = _usualDates ??= UsualDates();
        return date < first || date > last;
    }

    private (DateOnly, DateOnly) UsualDates()
    {
        const int LeastGapDays = 3 * 365;
        var dates = DatesIn(DateOrders);
        var few = Math.Min(2 + dates.Count / 100, dates.Count / 5);
        if (few == 0)
        {
            return (DateOnly.MinValue, DateOnly.MaxValue);
        }

        var (first, last) = (few, dates.Count - 1 - few);
        var reach = Math.Max(LeastGapDays, dates[last].DaysSince(dates[first]));
        while (first > 0 && dates[first].DaysSince(dates[first - 1]) <= reach)
        {
            first--;
        }

        while (last < dates.Count - 1 && dates[last + 1].DaysSince(dates[last]) <= reach)
        {
            last++;
        }

        // A day and month that change places move a date by under a year.
        return (dates[first].AddYears(-1), dates[last].AddYears(1));
    }

    private List<DateOnly> DatesIn(Seen order) =>
        [
            .. _labels
                .Values.Select(label => label.Date.Under(order) ?? label.Date.First ?? label.Date.Second)
                .OfType<DateOnly>()
                .Distinct()
                .Order(),
        ];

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
        var number = NumberText.Read(cell) is { IsValid: true } plain ? plain : NumberText.WithoutMark(cell);
        if ((number.First ?? number.Second) is { } value)
        {
            (Numbers, Least, Most) = (Numbers + 1, Math.Min(Least, value), Math.Max(Most, value));
            _runs.Add(value);
            HasPercentSigns |= cell[^1] == '%';
            DecimalMarks |= isStoredAsNumber ? Seen.Neither : number.Shows();
            _ids = mayBeKey && double.IsInteger(value) ? _ids : null;
            _ids?.Add(LabelOf(cell, isText: false).Id);
            return;
        }

        var label = LabelOf(cell, isText: true);
        _ids?.Add(label.Id);
        Dates += label.Date.IsValid ? 1 : 0;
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
            date,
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

    private readonly record struct Label(int Id, Readings<DateOnly> Date, bool IsWeek, bool IsMonth);
}
