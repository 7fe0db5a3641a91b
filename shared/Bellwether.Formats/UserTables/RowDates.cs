using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// Where a table's rows get their dates from: one column of dates or of weeks, or the parts of one in several.
/// </summary>
/// <param name="Columns">Those that it reads. The first is the one that a mapping names.</param>
/// <param name="Read">The current row's date; null for an odd row, which is passed over.</param>
/// <param name="WeekDates">Which day of its week a weekly row's date is, if the table says.</param>
/// <param name="SaysWeeks">Whether the heading speaks of weeks.</param>
internal sealed record RowDates(IReadOnlyList<int> Columns, Func<DateOnly?> Read, WeekDates? WeekDates, bool SaysWeeks)
{
    /// <summary>The step, if the dates are written in a way that says it.</summary>
    public Step? Step { get; init; }

    /// <summary>Whether year, month and day each have a column, so that no one of them can be named for it.</summary>
    public bool IsInParts { get; init; }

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
            return CalendarColumns.In(table, named: null);
        }

        if (named is not null && CalendarColumns.In(table, column) is { } parts)
        {
            return parts;
        }

        var (key, survey) = (table.Keys[column], table.Survey[column]);
        if (HoldsWeeks(table, column))
        {
            return CalendarColumns.FromWeeks(table, column, year: null);
        }

        if (HoldsMonths(table, column))
        {
            table.Remarks.Tell(
                $"Dates: the months in '{table.Header[column]}' (if they are weeks, pass --weeks mmwr or --weeks iso)"
            );
            return new([column], Remembered(table, [column], ReadMonth), null, SaysWeeks: false)
            {
                Step = Core.Calendar.Step.Month,
            };
        }

        var areSpans = survey.Labels.Any(DateText.IsSpan);
        var anchor =
            areSpans || EndsWeeks(table, column) ? Core.Releases.WeekDates.End
            : table.Columns.Any(other => SpanWeeks(table, column, other)) || Headings.WeekStart.IsMatch(key)
                ? Core.Releases.WeekDates.Start
            : Headings.WeekEnd.IsMatch(key) ? Core.Releases.WeekDates.End
            : (WeekDates?)null;
        var saysWeeks =
            Headings.Week.IsMatch(key)
            || (
                anchor is not null
                && table.Columns.Any(other => SpanWeeks(table, column, other) || SpanWeeks(table, other, column))
            );
        table.Remarks.Tell($"Dates: '{table.Header[column]}'");
        return new([column], () => table.UsualDateAt(column), table.Mapping.WeekDates ?? anchor, saysWeeks)
        {
            Step = Headings.Month.IsMatch(key) ? Core.Calendar.Step.Month : null,
        };

        DateOnly? ReadMonth() =>
            !table.TextAt(column).Any(char.IsDigit) && survey.Rows > 2
                ? null
                : DateText.EndOfMonth(table.TextAt(column))
                    ?? throw table.QuestionAt(
                        table.Line,
                        $"'{table.Short(column)}' in column '{table.Header[column]}' is no month, "
                            + $"so these may be weeks",
                        "--weeks",
                        "mmwr",
                        "iso"
                    );
    }

    // The same cells recur on every location's row.
    public static Func<DateOnly?> Remembered(Table table, int[] columns, Func<DateOnly?> read)
    {
        Dictionary<(string, string), DateOnly?> dates = [];
        return () =>
        {
            var cells = (table.TextAt(columns[0]), table.TextAt(columns[^1]));
            return dates.TryGetValue(cells, out var date) ? date : dates[cells] = read();
        };
    }

    private static bool EndsWeeks(Table table, int column) =>
        table.Columns.Any(other => SpanWeeks(table, other, column));

    // Whatever their headings, two columns that lie six days apart hold a week's first and last.
    private static bool SpanWeeks(Table table, int first, int last) =>
        first != last
        && table.Survey[first].IsMostly(table.Survey[first].Dates)
        && table.Survey[last].IsMostly(table.Survey[last].Dates)
        && ReleaseColumn.Of(table) is var release
        && release != first
        && release != last
        && table.Survey[first].Labels.Count == table.Survey[last].Labels.Count
        && (table.Survey[first].DateOrders | table.Survey[last].DateOrders) is var order
        && (table.Survey[first].Span(order), table.Survey[last].Span(order)) is ({ } starts, { } ends)
        && ends.First.DaysSince(starts.First) == 6
        && ends.Last.DaysSince(starts.Last) == 6
        && starts.Last.DaysSince(starts.First) % 7 == 0;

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
        found = found.Where(column => EndsWeeks(table, column)).ToList() is [_] ends && found.Count == 2 ? ends : found;

        // Two ways of writing one date.
        found =
            found.Count > 1
            && found.Select(column => table.Survey[column].Span(table.Survey[column].DateOrders)).Distinct().Count()
                == 1
            && table.Determines([found[0]], found)
                ? found[..1]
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
            : isNamed && survey is { IsNumeric: true, Least: > 190_000, Most: < 220_000 };
    }

    private static bool HoldsMonths(Table table, int column)
    {
        var (survey, key) = (table.Survey[column], table.Keys[column]);
        var isSixDigits =
            survey is { IsNumeric: true, Least: > 190_000, Most: < 220_000 }
            && (Headings.Month.IsMatch(key) || Headings.DateLike.IsMatch(key));
        return (survey.IsMostly(Math.Max(survey.Weeks, survey.Months)) || isSixDigits) && !HoldsWeeks(table, column);
    }
}
