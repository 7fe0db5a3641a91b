using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// Dates numbered weeks. The systems differ by a day, and in some years by a week, so one is never assumed.
/// </summary>
internal static class WeekCalendar
{
    /// <summary>The last day of a week; null for a number that is none, such as 99 for "unknown".</summary>
    /// <param name="notation">The system that the way of writing it implies.</param>
    public static DateOnly? EndOf(Table table, string heading, int year, int week, WeekNumbers? notation)
    {
        var system = SystemOf(table, heading, notation, hasWeekZero: week == 0);
        if (system is WeekNumbers.FirstSunday or WeekNumbers.FirstMonday)
        {
            return FromFirst(system == WeekNumbers.FirstSunday ? DayOfWeek.Sunday : DayOfWeek.Monday, year, week);
        }

        // A week that only the other system has shows that the wrong one was chosen.
        var (mmwr, iso) = (DateText.EndOfMmwrWeek(year, week), DateText.EndOfIsoWeek(year, week));
        return (system == WeekNumbers.Mmwr ? mmwr : iso)
            ?? (
                (mmwr ?? iso) is null
                    ? null
                    : throw table.Error(
                        $"{year} has no week {week} in the {system.Name().ToUpperInvariant()} calendar; "
                            + $"check the row, or --weeks"
                    )
            );
    }

    /// <summary>The same for a week that must exist.</summary>
    public static DateOnly RequiredEndOf(
        Table table,
        string heading,
        (int Year, int Week, WeekNumbers? Calendar) week
    ) =>
        EndOf(table, heading, week.Year, week.Week, week.Calendar)
        ?? throw table.FileError($"{week.Year} has no week {week.Week}, which '{heading}' names");

    public static WeekNumbers SystemOf(Table table, string heading, WeekNumbers? notation, bool hasWeekZero)
    {
        var key = Text.Hyphenated(heading);
        var named =
            Headings.MmwrWeek.IsMatch(key) ? WeekNumbers.Mmwr
            : key.Contains("iso") || key.Contains("kw") || key.Contains("woche") ? WeekNumbers.Iso
            : notation;
        var system = table.Mapping.Weeks
            ?? named
            ?? throw (
                hasWeekZero
                    ? table.Question(
                        $"'{heading}' has a week 0. Is that the days before the year's first Sunday or Monday, "
                            + $"or does it mean unknown, among CDC's or ISO's weeks",
                        "--weeks",
                        "first-sunday",
                        "first-monday",
                        "mmwr",
                        "iso"
                    )
                    : table.Question(
                        $"the weeks of '{heading}' are ambiguous: they could be CDC's or ISO's",
                        "--weeks",
                        "mmwr",
                        "iso"
                    )
            );
        table.Remarks.Tell(
            system switch
            {
                WeekNumbers.Mmwr => "Weeks: CDC's (MMWR), Sunday to Saturday (--weeks changes that)",
                WeekNumbers.Iso => "Weeks: ISO, Monday to Sunday (--weeks changes that)",
                _ => $"Weeks: from each year's {system.Name().Replace('-', ' ')}. One that New Year splits is left out",
            }
        );
        return system;
    }

    private static DateOnly? FromFirst(DayOfWeek start, int year, int week) =>
        year is >= 1900 and < 2200
        && week is >= 1 and <= 53
        && new DateOnly(year, 1, 1).EndOfWeek(start).AddDays(7 * week - 1) is var end
        && end.Year == year
            ? end
            : null;
}
