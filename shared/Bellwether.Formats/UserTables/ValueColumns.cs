using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

internal static class ValueColumns
{
    /// <summary>
    /// The columns of numbers that have no other role. Those of text are passed over, and the user is told.
    /// </summary>
    /// <param name="keepEmpty">Whether a column with no value counts, as it does where each is a location.</param>
    public static IReadOnlyList<int> Of(Table table, IEnumerable<int> taken, bool keepEmpty = false)
    {
        if (table.Mapping.ValueColumns is { } given)
        {
            return [.. given.Select(heading => table.Named(heading, "--value-column"))];
        }

        List<int> values = [];
        foreach (
            var column in table.Columns.Except(taken).Where(column => table.Keys[column] is not ("" or Headings.AsOf))
        )
        {
            // A column that is named for values is read, so that what is wrong with it is said.
            var survey = table.Survey[column];
            if (
                survey.IsNumeric
                || (keepEmpty && survey.Filled == 0)
                || Headings.Value.Contains(table.Keys[column])
                || (survey.Numbers > 0 && Headings.Quantity.IsMatch(table.Keys[column]))
            )
            {
                values.Add(column);
            }
            else if (survey.Filled > 0)
            {
                table.Remarks.Tally("Columns of text passed over", table.Header[column]);
            }
        }

        return values;
    }
}
