using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// Where a table's rows get their dates from: one column of dates or of weeks, or the parts of one in several.
/// </summary>
/// <param name="Columns">Those that it reads. The first is the one that a mapping names.</param>
/// <param name="Read">The current row's date.</param>
/// <param name="WeekDates">Which day of its week a weekly row's date is, if the table says.</param>
/// <param name="SaysWeeks">Whether the heading speaks of weeks.</param>
internal sealed record RowDates(IReadOnlyList<int> Columns, Func<DateOnly> Read, WeekDates? WeekDates, bool SaysWeeks)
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

        if (table.Mapping.DateColumn is not null && MonthIn(table) == column && FromParts(table) is { } parts)
        {
            return parts;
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
            return new([column], Remembered(table, [column], ReadMonth), null, SaysWeeks: false)
            {
                Step = Core.Calendar.Step.Month,
            };
        }

        var areSpans = survey.Labels.Any(DateText.IsSpan);
        var anchor =
            areSpans ? Core.Releases.WeekDates.End
            : Headings.WeekStart.IsMatch(key) ? Core.Releases.WeekDates.Start
            : Headings.WeekEnd.IsMatch(key) ? Core.Releases.WeekDates.End
            : (WeekDates?)null;
        table.Remarks.Say($"Dates: '{table.Header[column]}'");
        return new([column], () => table.DateAt(column), table.Mapping.WeekDates ?? anchor, Headings.Week.IsMatch(key))
        {
            Step = Headings.Month.IsMatch(key) ? Core.Calendar.Step.Month : null,
        };

        DateOnly ReadMonth() =>
            DateText.EndOfMonth(table.TextAt(column))
            ?? throw table.QuestionAt(
                table.Line,
                $"'{table.Short(column)}' in column '{table.Header[column]}' is no month, so these may be weeks",
                "--weeks",
                "mmwr",
                "iso"
            );
    }

    /// <summary>
    /// The last day of a numbered week. The two systems differ by a day, and in some years by a week, so one is never
    /// assumed.
    /// </summary>
    public static DateOnly EndOfWeek(Table table, string heading, int year, int week, WeekNumbers? notation)
    {
        var key = Text.Hyphenated(heading);
        var system = table.Mapping.Weeks
            ?? (
                Headings.MmwrWeek.IsMatch(key) ? WeekNumbers.Mmwr
                : key.Contains("iso") || key.Contains("kw") || key.Contains("woche") ? WeekNumbers.Iso
                : notation
                    ?? throw table.Question(
                        $"the weeks of '{heading}' are ambiguous: they could be CDC's or ISO's",
                        "--weeks",
                        "mmwr",
                        "iso"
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
        var release = ReleaseColumn.Of(table);
        var found = table.Columns.Where(column => column != release && HoldsDates(table, column)).ToList();
        found = found.Any(column => table.Survey[column].Varies)
            ? [.. found.Where(column => table.Survey[column].Varies)]
            : [.. found.Where(column => IsNamedAsDate(table, column) || table.Survey[column].Filled == 1)];
        found = found.Any(column => Headings.WeekEnd.IsMatch(table.Keys[column]))
            ? [.. found.Where(column => !Headings.WeekStart.IsMatch(table.Keys[column]))]
            : found;
        return found.Count <= 1
            ? found.FirstOrNull()
            : throw table.Question(
                $"{table.List(found)} all hold dates. Name the one that dates the values "
                    + "(--release-column names one that dates their release)",
                "--date-column",
                found.Select(column => table.Header[column])
            );
    }

    private static bool IsNamedAsDate(Table table, int column) =>
        table.Keys[column] is var key
        && (Headings.DateLike.IsMatch(key) || Headings.Week.IsMatch(key))
        && !key.Contains("update")
        && !Headings.Quantity.IsMatch(key);

    // Numbers are dates only under a heading that says so: as serial numbers, or as 20250131.
    public static bool HoldsDates(Table table, int column) =>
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
                column != ReleaseColumn.Of(table)
                && HoldsWeeks(table, column)
                && (IsNamedAsDate(table, column) || table.Survey[column].Weeks > 0)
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

    private static bool HoldsMonths(Table table, int column)
    {
        var (survey, key) = (table.Survey[column], table.Keys[column]);
        var isSixDigits =
            survey is { IsNumeric: true, Least: > 190_000, Most: < 220_000 }
            && (Headings.Month.IsMatch(key) || Headings.DateLike.IsMatch(key));
        return (survey.IsMostly(Math.Max(survey.Weeks, survey.Months)) || isSixDigits) && !HoldsWeeks(table, column);
    }

    private static int? MonthIn(Table table) =>
        table
            .Columns.Where(column =>
                Headings.Month.IsMatch(table.Keys[column])
                && table.Survey[column] is var survey
                && survey.IsMostly(survey.Filled)
                && survey.Labels.Any(label => MonthNames.NumberOf(label) is not null)
            )
            .FirstOrNull();

    // The same cells recur on every location's row.
    private static Func<DateOnly> Remembered(Table table, int[] columns, Func<DateOnly> read)
    {
        Dictionary<(string, string), DateOnly> dates = [];
        return () =>
        {
            var cells = (table.TextAt(columns[0]), table.TextAt(columns[^1]));
            return dates.TryGetValue(cells, out var date) ? date : dates[cells] = read();
        };
    }

    private static int YearIn(Table table) =>
        table.Columns.Where(column => Headings.Year.IsMatch(table.Keys[column])).FirstOrNull()
        ?? throw table.FileError("its weeks are numbered, but no column gives their year; add one named year");

    private static RowDates FromWeeks(Table table, int column, int? year)
    {
        table.Remarks.Say($"Dates: the weeks in {table.List(new[] { year, column }.OfType<int>())}");
        var heading = $"{(year is { } other ? table.Header[other] : "")} {table.Header[column]}".Trim();
        int[] columns = [.. new[] { column, year }.OfType<int>()];
        return new(columns, Remembered(table, columns, Read), Core.Releases.WeekDates.End, SaysWeeks: true);

        DateOnly Read()
        {
            var text = year is { } years
                ? $"{table.NumberAt(years):0}-{table.NumberAt(column):0}"
                : table.TextAt(column);
            var week = DateText.WeekOf(text)
                ?? throw table.Error(
                    $"'{table.Short(column)}' in column '{table.Header[column]}' gives no year and week"
                );
            return EndOfWeek(table, heading, week.Year, week.Week, week.Calendar);
        }
    }

    private static RowDates? FromParts(Table table)
    {
        if (MonthIn(table) is not { } month)
        {
            return null;
        }

        var year = table.Columns.Where(column => Headings.Year.IsMatch(table.Keys[column])).FirstOrNull()
            ?? throw table.FileError("it goes by month, but no column gives the year; add one named year");
        if (table.Find("day", "tag", "jour", "dia", "día") is { } day)
        {
            table.Remarks.Say($"Dates: {table.List([year, month, day])}");
            return new([day, month, year], () => On(table.NumberAt(day)), table.Mapping.WeekDates, SaysWeeks: false);
        }

        table.Remarks.Say($"Dates: the months in {table.List([year, month])}");
        return new([month, year], Remembered(table, [month, year], () => On(1)), null, SaysWeeks: false)
        {
            Step = Core.Calendar.Step.Month,
        };

        DateOnly On(double dayOfMonth) =>
            DateText.Read($"{table.NumberAt(year):0} {MonthNames.NumberOf(table.TextAt(month))} {dayOfMonth:0}").First
            ?? throw table.Error("its year, month and day make no date");
    }
}
