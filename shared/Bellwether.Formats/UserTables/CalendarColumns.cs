using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// Dates whose year, and week or month, lie in columns of their own. Headings find them where they can, and the values
/// where they cannot.
/// </summary>
internal static class CalendarColumns
{
    /// <summary>Null if the table has none.</summary>
    /// <param name="named">The column that the user says dates the rows.</param>
    public static RowDates? In(Table table, int? named)
    {
        var year = YearColumn(table);
        var columns = named is { } given ? [given] : table.Columns.Where(column => column != year).ToList();
        if (
            columns.Where(column => HoldsWeeks(table, column)).FirstOrNull() is { } weeks
            && (named is not null || DayColumn(table) is null)
        )
        {
            return FromWeeks(table, weeks, YearOfRow(table, year, "its weeks are numbered"));
        }

        if (columns.Where(column => HoldsMonths(table, column)).FirstOrNull() is { } months)
        {
            return FromMonths(table, months, YearOfRow(table, year, "it goes by month"));
        }

        if (columns.Where(column => HoldsWeeks(table, column)).FirstOrNull() is { } others)
        {
            return FromWeeks(table, others, YearOfRow(table, year, "its weeks are numbered"));
        }

        var numbered = columns.FindAll(column =>
            named is null
                ? year is not null
                    && !CodeColumns.IsNamedAsMeasured(table.Keys[column])
                    && table.Survey[column].HighestOfCalendar() is not null
                : table.Survey[column] is { IsNumeric: true, Least: >= 0, Most: <= 53 or 99 }
        );
        return ByValues(table, numbered, year);
    }

    /// <param name="year">Null where each cell has its own.</param>
    public static RowDates FromWeeks(Table table, int column, Years? year)
    {
        int[] columns = [column, .. new[] { year?.Column }.OfType<int>()];
        table.Remarks.Tell($"Dates: the weeks in {table.List(columns.Reverse())}{year?.Remark}");
        var heading = string.Join(' ', columns.Reverse().Select(each => table.Header[each]));
        var hasWeekZero = year is not null && table.Survey[column].Least == 0;
        return new(columns, RowDates.Remembered(table, columns, Read), WeekDates.End, SaysWeeks: true);

        DateOnly? Read()
        {
            var digits = string.Concat(table.TextAt(column).SkipWhile(char.IsLetter)).Trim(' ', '.', '-');
            if (
                DateText.WeekOf(
                    year is null ? table.TextAt(column) : $"{year.Read()}-{NumberText.Read(digits).First:0}"
                )
                is not var (ofYear, week, notation)
            )
            {
                return null;
            }

            WeekCalendar.SystemOf(table, heading, notation, hasWeekZero);
            return WeekCalendar.EndOf(table, heading, ofYear, week, notation);
        }
    }

    // One column that counts evenly to 53 or to 12, beside one of years. Places may be numbered so too, so the user
    // is asked.
    private static RowDates? ByValues(Table table, List<int> found, int? year)
    {
        if (found is not [var column, ..])
        {
            return null;
        }

        if (found.Count > 1)
        {
            throw table.Question(
                $"any of {table.List(found)} could number its weeks or months",
                "--date-column",
                found.Select(each => table.Header[each])
            );
        }

        var years = YearOfRow(table, year, "its periods are numbered");
        var isWeekly =
            table.Mapping.Step == Step.Week
            || table.Mapping.Weeks is not null
            || (table.Survey[column].HighestOfCalendar() ?? table.Survey[column].Most) > 12;
        return isWeekly ? FromWeeks(table, column, years)
            : table.Mapping.Step == Step.Month ? FromMonths(table, column, years)
            : throw table.Question(
                $"the numbers in '{table.Header[column]}' could be weeks or months",
                "--step",
                "week",
                "month"
            );
    }

    private static RowDates FromMonths(Table table, int month, Years year)
    {
        int[] columns = [month, .. new[] { year.Column }.OfType<int>()];
        if (DayColumn(table) is { } day)
        {
            table.Remarks.Tell($"Dates: {table.List([.. columns.Reverse(), day])}{year.Remark}");
            return new([day, .. columns], () => On(table.ValueAt(day)), table.Mapping.WeekDates, SaysWeeks: false)
            {
                IsInParts = true,
            };
        }

        table.Remarks.Tell($"Dates: the months in {table.List(columns.Reverse())}{year.Remark}");
        return new(columns, RowDates.Remembered(table, columns, () => On(1)), null, SaysWeeks: false)
        {
            Step = Step.Month,
        };

        DateOnly? On(double dayOfMonth) =>
            MonthNames.NumberOf(table.TextAt(month)) is { } number && year.Read() is { } ofYear
                ? DateText.Read($"{ofYear} {number} {dayOfMonth:0}").First
                : null;
    }

    private static int? DayColumn(Table table) =>
        table
            .Columns.Where(column => Headings.Day.IsMatch(table.Keys[column]) && table.Survey[column].IsNumeric)
            .FirstOrNull();

    private static bool HoldsWeeks(Table table, int column) =>
        table.Survey[column] is var survey
        && Headings.Week.IsMatch(table.Keys[column])
        && !Headings.Quantity.IsMatch(table.Keys[column])
        && (
            survey is { IsNumeric: true, Least: >= 0, Most: <= 53 or 99 or 999 }
            || survey.HighestOfCalendar() is not null
            || (
                survey.IsText
                && 2
                    * survey.Labels.Count(label =>
                        label.Length < 12
                        && NumberText.Read(string.Concat(label.SkipWhile(char.IsLetter)).Trim()).First <= 53
                    )
                    > survey.Labels.Count
            )
        );

    private static bool HoldsMonths(Table table, int column) =>
        table.Survey[column] is { Labels.Count: < 30 } survey
        && (Headings.Month.IsMatch(table.Keys[column]) || survey is { IsText: true, Labels.Count: > 2 })
        && 2 * survey.Labels.Count(label => MonthNames.NumberOf(label) is not null) > survey.Labels.Count;

    private static int? YearColumn(Table table) =>
        table.Columns.Where(column => Headings.Year.IsMatch(table.Keys[column])).FirstOrNull()
        ?? table
            .Columns.Where(column =>
                table.Survey[column].HoldsYears && !CodeColumns.IsNamedAsMeasured(table.Keys[column])
            )
            .FirstOrNull();

    private static Years YearOfRow(Table table, int? column, string why)
    {
        if (column is { } own)
        {
            return new(own, "", () => NumberText.Read(table[own]).First is >= 1900 and < 2200 and var year ? (int)year
                : table.Survey[own].IsNumeric && table.Survey[own].Most > 1900 ? null
                : throw table.Error(
                    $"'{table.Short(own)}' in column '{table.Header[own]}' is no year; write it as 2025"
                ));
        }

        var year = table.Mapping.Year
            ?? (
                TitlePeriods.YearIn(table.Title) is (var titled, false)
                    ? titled
                    : throw table.FileError($"{why}, but no column gives the year; add one named year, or pass --year")
            );
        return new(null, $", of {year} (--year changes that)", () => year);
    }
}

/// <summary>Where each row's year comes from: a column, or else the title or the user.</summary>
internal sealed record Years(int? Column, string Remark, Func<int?> Read);
