using Bellwether.Formats.Describing;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>The cells that say what a row's value is, as a column "metric" or "unit" does.</summary>
internal sealed class DescribingCells(Table table, SeriesLayout layout)
{
    // Beside several columns of values, a cell could describe any of them.
    private readonly List<int> _columns =
        layout.ColumnsAreSignals && layout.Values.Count > 1
            ? []
            :
            [
                .. table
                    .Columns.Except([.. layout.Places.Taken, .. layout.SignalColumns])
                    .Where(column =>
                        table.Survey[column] is { IsText: true } survey
                        && !Headings.Remark.IsMatch(table.Keys[column])
                        && (
                            !survey.Varies
                            || (layout.SignalColumns.Count > 0 && table.Determines(layout.SignalColumns, [column]))
                        )
                    ),
            ];

    /// <summary>Those of the current row, in lower case with hyphens.</summary>
    public string OfRow() => SignalNaming.WordsIn(string.Join(' ', _columns.Select(table.TextAt)));
}
