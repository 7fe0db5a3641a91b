using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// Where a table's rows get their dates from: one column of dates or of weeks, or the parts of one in several.
/// </summary>
/// <param name="Column">The column that a mapping names.</param>
/// <param name="Read">The current row's date.</param>
/// <param name="WeekDates">Which day of its week a weekly row's date is, if the table says.</param>
/// <param name="SaysWeeks">Whether the heading speaks of weeks.</param>
internal sealed record RowDates(int Column, Func<DateOnly> Read, WeekDates? WeekDates, bool SaysWeeks)
{
    /// <summary>The step, if the dates are written in a way that says it.</summary>
    public Step? Step { get; init; }

    /// <summary>Null if the table has none.</summary>
    public static RowDates? Find(Table table)
    {
        var named = table.Mapping.DateColumn is { } heading
            ? table.Named(heading, "--date-column")
            : table.Find(Headings.Date);
        if (
            (
                named
                ?? ByContent(table)
                ?? Numbered(table)
                ?? table.Columns.Where(each => HoldsMonths(table, each)).FirstOrNull()
            )
            is not { } column
        )
        {
            return FromParts(table);
        }

        var (key, survey) = (table.Keys[column], table.Survey[column]);
        if (HoldsWeeks(table, column))
        {
            return FromWeeks(table, column, year: survey.Most <= 53 && survey.IsNumeric ? YearIn(table) : null);
        }

        if (HoldsMonths(table, column))
        {
            table.Remarks.Say(
                $"Dates: the months in '{table.Header[column]}' (if they are weeks, pass --weeks mmwr or --weeks iso)"
            );
            return new(column, ReadMonth, null, SaysWeeks: false) { Step = Core.Calendar.Step.Month };
        }

        DateOnly ReadMonth() =>
            DateText.EndOfMonth(table.TextAt(column))
            ?? throw table.Error(
                $"'{table.Short(column)}' in column '{table.Header[column]}' is no month; if these "
                    + "are weeks, pass --weeks mmwr or --weeks iso"
            );

        var anchor =
            Headings.WeekStart.IsMatch(key) ? Core.Releases.WeekDates.Start
            : Headings.WeekEnd.IsMatch(key) ? Core.Releases.WeekDates.End
            : (WeekDates?)null;
        table.Remarks.Say($"Dates: '{table.Header[column]}'");
        return new(column, () => table.DateAt(column), table.Mapping.WeekDates ?? anchor, Headings.Week.IsMatch(key));
    }

    /// <summary>
    /// The last day of a numbered week. The two systems differ by a day, and in some years by a week, so one is never
    /// assumed.
    /// </summary>
    public static DateOnly EndOfWeek(Table table, string heading, int year, int week, bool isIsoNotation)
    {
        var key = Text.Hyphenated(heading);
        var system = table.Mapping.Weeks
            ?? (
                Headings.MmwrWeek.IsMatch(key) ? WeekNumbers.Mmwr
                : isIsoNotation || key.Contains("iso") || key.Contains("kw") || key.Contains("woche") ? WeekNumbers.Iso
                : throw table.FileError(
                    $"the weeks of '{heading}' are ambiguous: they could be CDC's or ISO's; "
                        + "pass --weeks mmwr or --weeks iso"
                )
            );
        table.Remarks.Say(
            system == WeekNumbers.Mmwr
                ? "Weeks: CDC's (MMWR), Sunday to Saturday (--weeks changes that)"
                : "Weeks: ISO, Monday to Sunday (--weeks changes that)"
        );
        return (system == WeekNumbers.Mmwr ? DateText.EndOfMmwrWeek(year, week) : DateText.EndOfIsoWeek(year, week))
            ?? throw table.Error(
                $"{year} has no week {week} in the {system.Name().ToUpperInvariant()} calendar; check the row, "
                    + "or --weeks"
            );
    }

    // Of several, one that never changes dates the export; and of a week's first day and its last, either will do.
    private static int? ByContent(Table table)
    {
        var found = table
            .Columns.Where(column => table.Keys[column] != Headings.AsOf && HoldsDates(table, column))
            .ToList();
        found = found.Any(column => table.Survey[column].Varies)
            ? [.. found.Where(column => table.Survey[column].Varies)]
            : [.. found.Where(column => IsNamedAsDate(table, column) || table.Survey[column].Filled == 1)];
        found = found.Any(column => Headings.WeekEnd.IsMatch(table.Keys[column]))
            ? [.. found.Where(column => !Headings.WeekStart.IsMatch(table.Keys[column]))]
            : found;
        return found.Count <= 1
            ? found.FirstOrNull()
            : throw table.FileError($"{table.List(found)} all hold dates; pass --date-column with the one to use");
    }

    private static bool IsNamedAsDate(Table table, int column) =>
        table.Keys[column] is var key
        && (Headings.DateLike.IsMatch(key) || Headings.Week.IsMatch(key))
        && !key.Contains("update")
        && !Headings.Quantity.IsMatch(key);

    // Numbers are dates only under a heading that says so: as serial numbers, or as 20250131.
    private static bool HoldsDates(Table table, int column) =>
        table.Survey[column] is var survey
        && (
            survey.IsMostly(survey.Dates)
            || (
                IsNamedAsDate(table, column)
                && survey.IsNumeric
                && (AreSerials(survey) || survey is { Least: > 19e6, Most: < 22e6 })
            )
        );

    private static bool AreSerials(ColumnSurvey survey) =>
        DateText.FromSerial(survey.Least) is not null && DateText.FromSerial(survey.Most) is not null;

    private static int? Numbered(Table table) =>
        table
            .Columns.Where(column =>
                HoldsWeeks(table, column) && (IsNamedAsDate(table, column) || table.Survey[column].Weeks > 0)
            )
            .FirstOrNull();

    // 2025-03 is a week under a heading that says so, and otherwise a month.
    private static bool HoldsWeeks(Table table, int column)
    {
        var (survey, isNamed) = (
            table.Survey[column],
            Headings.Week.IsMatch(table.Keys[column]) || table.Mapping.Weeks is not null
        );
        return survey.IsMostly(survey.Weeks)
            ? isNamed || (table.Peek() && table[column].ContainsAny('W', 'w'))
            : isNamed
                && survey
                    is { IsNumeric: true }
                        and ({ Least: >= 1, Most: <= 53 } or { Least: > 190_000, Most: < 220_000 })
                && (Headings.Week.IsMatch(table.Keys[column]) || survey.Least > 53);
    }

    private static bool HoldsMonths(Table table, int column) =>
        table.Survey[column].IsMostly(table.Survey[column].Weeks) && !HoldsWeeks(table, column);

    private static int YearIn(Table table) =>
        table.Columns.Where(column => Headings.Year.IsMatch(table.Keys[column])).FirstOrNull()
        ?? throw table.FileError("its weeks are numbered, but no column gives their year; add one named year");

    private static RowDates FromWeeks(Table table, int column, int? year)
    {
        table.Remarks.Say($"Dates: the weeks in {table.List(new[] { year, column }.OfType<int>())}");
        var (heading, ends) = (
            $"{(year is { } other ? table.Header[other] : "")} {table.Header[column]}".Trim(),
            new Dictionary<string, DateOnly>()
        );
        return new(column, Read, Core.Releases.WeekDates.End, SaysWeeks: true);

        DateOnly Read()
        {
            var text = year is { } years
                ? $"{table.NumberAt(years):0}-{table.NumberAt(column):0}"
                : table.TextAt(column);
            if (!ends.TryGetValue(text, out var end))
            {
                var week = DateText.WeekOf(text)
                    ?? throw table.Error(
                        $"'{table.Short(column)}' in column '{table.Header[column]}' gives no year and week"
                    );
                ends[text] = end = EndOfWeek(table, heading, week.Year, week.Week, week.IsIso);
            }

            return end;
        }
    }

    private static RowDates? FromParts(Table table)
    {
        if ((table.Find("year"), table.Find("month"), table.Find("day")) is not ({ } year, { } month, { } day))
        {
            return table.Find("month") is not null
                ? throw table.FileError("it seems to go by month; write each month in one cell, as 2019-03")
                : null;
        }

        table.Remarks.Say($"Dates: {table.List([year, month, day])}");
        return new(
            day,
            () =>
                DateText.Read($"{table[year]} {table[month]} {table[day]}").First
                ?? throw table.Error("its year, month and day make no date"),
            table.Mapping.WeekDates,
            SaysWeeks: false
        );
    }
}
