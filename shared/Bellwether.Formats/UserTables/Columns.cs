using Bellwether.Core;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>The headings by which the columns of a plain table are known, most specific first.</summary>
internal static class Columns
{
    public static readonly string[] Location = ["fips", "cnty_fips", "county_fips", "polygon_id", "location", "code"];
    public static readonly string[] Date = ["date", "target_end_date", "week_ending", "week_end", "ds"];
    public static readonly string[] Signal = ["target", "signal"];
    public static readonly string[] Value = ["observation", "value"];
    public static readonly string[] Name = ["name", "location_name"];
    public static readonly string[] Population = ["population"];
}

/// <summary>The columns of a plain table that may hold values. One with text alone is a label and is passed over; one with text among numbers is an error.</summary>
internal sealed class ValueColumns(Table table, params int?[] taken)
{
    private readonly Dictionary<int, BellwetherException> _firstText = [];
    private readonly bool[] _hasNumber = new bool[table.Keys.Count];

    public IReadOnlyList<int> All { get; } =
        [.. Enumerable.Range(0, table.Keys.Count).Where(column => !taken.Contains(column) && table.Keys[column] is not ("" or "as-of"))];

    /// <summary>The current row's number in a column, NaN if it is missing, or null if the cell is text.</summary>
    public double? Read(int column)
    {
        var isNumber = table.TryNumberAt(column, out var value);
        _hasNumber[column] |= isNumber && !double.IsNaN(value);
        if (!isNumber && !_firstText.ContainsKey(column))
        {
            _firstText[column] = table.NotANumber(column);
        }

        return isNumber ? value : null;
    }

    public void Finish(Intake intake)
    {
        foreach (var (column, error) in _firstText)
        {
            if (_hasNumber[column] || !_hasNumber.Contains(true) && All.Count == 1 && Columns.Value.Contains(table.Keys[column]))
            {
                throw error;
            }

            intake.PassOver(table.Keys[column], table.Header[column]);
        }
    }
}
