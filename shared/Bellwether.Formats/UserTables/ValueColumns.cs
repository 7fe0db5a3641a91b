using Bellwether.Core;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// The columns of a plain table that may hold values. One with text alone is a label and is passed over; one with text among numbers is an
/// error.
/// </summary>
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
