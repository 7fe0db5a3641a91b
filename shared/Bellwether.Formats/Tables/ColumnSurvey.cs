using Bellwether.Formats.Cells;

namespace Bellwether.Formats.Tables;

/// <summary>
/// What one column holds, over all its rows, so that their order decides nothing. A cell can count as several things.
/// </summary>
internal sealed class ColumnSurvey
{
    private const int MostRemembered = 20_000;

    private readonly Dictionary<string, (bool IsDate, bool IsWeek)> _known = [];
    private string? _first;

    /// <summary>Cells that are not missing.</summary>
    public int Filled { get; private set; }

    public int Numbers { get; private set; }

    public int Dates { get; private set; }

    /// <summary>Cells that give a year and a week.</summary>
    public int Weeks { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Most { get; private set; } = double.NegativeInfinity;

    public bool HasPercentSigns { get; private set; }

    public bool Varies { get; private set; }

    /// <summary>How many different texts it has, up to a bound.</summary>
    public int Texts => _known.Count;

    public Seen DecimalMarks { get; private set; }

    public Seen DateOrders { get; private set; }

    /// <summary>
    /// Whether it is a column of numbers, in which text is a slip; or one of labels, in which a number is.
    /// </summary>
    public bool IsNumeric => Numbers > 0 && 2 * Numbers >= Filled;

    public static ColumnSurvey[] Of(DataRows rows, int width)
    {
        ColumnSurvey[] columns = [.. Enumerable.Range(0, width).Select(_ => new ColumnSurvey())];
        while (rows.MoveNext())
        {
            for (var column = 0; column < width; column++)
            {
                columns[column].Add(rows[column], rows.IsNumber(column));
            }
        }

        return columns;
    }

    public bool IsMostly(int count) => count > 0 && 2 * count > Filled;

    private void Add(ReadOnlySpan<char> cell, bool isStoredAsNumber)
    {
        if (NumberText.IsMissing(cell))
        {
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
            return;
        }

        if (!_known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var kind))
        {
            var text = cell.ToString();
            var date = DateText.Read(text);
            (kind, DateOrders) = ((date.IsValid, DateText.WeekOf(text) is not null), DateOrders | date.Shows());
            if (_known.Count < MostRemembered)
            {
                _known[text] = kind;
            }
        }

        (Dates, Weeks) = (Dates + (kind.IsDate ? 1 : 0), Weeks + (kind.IsWeek ? 1 : 0));
    }
}
