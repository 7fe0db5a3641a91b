namespace Bellwether.Formats.Tables;

/// <summary>What makes a table's rows distinct.</summary>
internal static class RowKeys
{
    public static int RowCount(this Table table) => table.Survey[0].Rows;

    /// <summary>
    /// How many different combinations some columns hold. A column of measurements makes every row different.
    /// </summary>
    public static int Distinct(this Table table, params IEnumerable<int> columns)
    {
        var surveys = columns.Select(column => table.Survey[column]).ToList();
        if (surveys.Exists(survey => survey.Ids is null))
        {
            return table.RowCount();
        }

        var keys = new long[table.RowCount()];
        foreach (var survey in surveys)
        {
            var (ids, radix) = (survey.Ids!, survey.Labels.Count | 1);
            for (var row = 0; row < keys.Length; row++)
            {
                keys[row] = unchecked(keys[row] * radix + ids[row]);
            }
        }

        Array.Sort(keys);
        return keys.Where((key, row) => row == 0 || key != keys[row - 1]).Count();
    }

    /// <summary>
    /// Whether rows that agree in some columns also agree in others, as a county's rows do in their state.
    /// </summary>
    public static bool Determines(this Table table, IReadOnlyList<int> columns, IEnumerable<int> others) =>
        table.Distinct(columns) == table.Distinct([.. columns, .. others]);
}
