using Bellwether.Formats.Cells;

namespace Bellwether.Formats.Tables;

/// <summary>Finds the column that says when each row was published.</summary>
internal static class ReleaseColumn
{
    private const string None = "none";

    /// <summary>
    /// A heading such as "report date" gives the release only beside another column of time. Alone it dates the values,
    /// and if it never changes it dates the export.
    /// </summary>
    public static int? Of(Table table)
    {
        if (table.Mapping.ReleaseColumn is { } heading)
        {
            return heading == None ? null : table.Named(heading, "--release-column");
        }

        var dateColumn = table.Mapping.DateColumn is { } named ? table.Find(named) : null;
        return table.Find(Headings.AsOf)
            ?? table
                .Columns.Where(column => column != dateColumn && Headings.Release.IsMatch(table.Keys[column]))
                .Where(column => table.Survey[column].Varies && (HoldsDates(column) || HoldsWeekNumbers(table, column)))
                .Where(column => table.Columns.Any(other => other != column && TellsTime(other)))
                .FirstOrNull();

        bool HoldsDates(int column) => table.Survey[column].IsMostly(table.Survey[column].Dates);

        bool TellsTime(int column) =>
            table.Survey[column] is { Varies: true } survey
            && (
                survey.IsMostly(survey.Dates + survey.Weeks + survey.Months)
                || Headings.Week.IsMatch(table.Keys[column])
                || Headings.Month.IsMatch(table.Keys[column])
            );
    }

    /// <summary>
    /// The current row's release date. An issue that is named for a week, as 202503, is out within the next.
    /// </summary>
    public static DateOnly DateIn(Table table, int column) =>
        table[column].Length == 6
        && DateText.WeekOf(table.TextAt(column)) is var (year, week, _)
        && DateText.EndOfMmwrWeek(year, week) is { } end
            ? end.AddDays(6)
            : table.DateAt(column);

    private static bool HoldsWeekNumbers(Table table, int column) =>
        table.Survey[column] is { IsNumeric: true, Least: > 190_000, Most: < 220_000 };
}
