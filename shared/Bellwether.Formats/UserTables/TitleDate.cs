using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Pathogens;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>The one period of a bulletin, which only its title gives.</summary>
internal static class TitleDate
{
    /// <summary>Null unless the title names a period, and the table counts a disease.</summary>
    public static RowDates? Of(Table table)
    {
        var countsDisease = table.Keys.Any(key =>
            SignalWords.RoleIn(key) is Role.Cases or Role.Deaths or Role.Admissions || KnownDiseases.In(key) is not null
        );
        if (table.Title == "" || !countsDisease || table.DateColumns().Count > 0)
        {
            return null;
        }

        var (title, phrases) = (Text.Hyphenated(table.Title), TitlePeriods.PhrasesOf(table.Title));
        var saysWeek = Headings.Week.IsMatch(title);
        var days = phrases.Select(DateText.Read).Where(date => date.IsValid).Distinct().ToList();
        if (days.Count > 0)
        {
            var order = table.Mapping.DateOrder switch
            {
                DateOrder.DayFirst => Seen.First,
                DateOrder.MonthFirst => Seen.Second,
                _ => Seen.Neither,
            };
            var dates = days.Select(day =>
                    day.Under(order)
                    ?? throw table.Question(
                        "the date in its title is ambiguous",
                        "--date-order",
                        "day-first",
                        "month-first"
                    )
                )
                .ToList();
            var isStart = dates.Count == 1 && Headings.WeekStart.IsMatch(title);
            var isEnd = dates.Count > 1 || Headings.WeekEnd.IsMatch(title);
            return dates.Count == 1 || dates.Max().DaysSince(dates.Min()) == 6
                ? Dated(
                    dates.Max(),
                    table.Mapping.WeekDates
                        ?? (
                            isStart ? WeekDates.Start
                            : isEnd ? WeekDates.End
                            : null
                        ),
                    null
                )
                : throw table.FileError("its title has several dates, and no column has any; add a column named date");
        }

        if (
            saysWeek
            && phrases.Select(DateText.WeekOf).FirstOrDefault(week => week is not null) is var (year, week, calendar)
        )
        {
            return Dated(
                WeekCalendar.RequiredEndOf(table, table.Title, (year, week, calendar)),
                WeekDates.End,
                Step.Week
            );
        }

        return
            phrases.Where(phrase => phrase.Any(char.IsLetter)).Select(DateText.EndOfMonth).Max() is { } month
            && !saysWeek
            ? Dated(month, null, Step.Month)
            : null;

        RowDates Dated(DateOnly date, WeekDates? anchor, Step? step)
        {
            table.Remarks.Tell($"Dates: {date.Iso()}, from the title");
            return new([], () => date, anchor, saysWeek) { Step = step };
        }
    }
}
