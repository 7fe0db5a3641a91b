using System.Globalization;

namespace Bellwether.Core.Calendar;

/// <summary>
/// A holiday that follows the moon, and so falls in another week each year. Earlier years' same weeks do not show it.
/// </summary>
/// <param name="Name">Stored models know it by this.</param>
internal sealed record MovingHoliday(string Name, Func<DateOnly, bool> FallsOn)
{
    private static readonly ChineseLunisolarCalendar Chinese = new();
    private static readonly UmAlQuraCalendar Islamic = new();
    private static readonly JulianCalendar Julian = new();

    /// <summary>Those that close offices in many countries. The data must show which of them count.</summary>
    public static IReadOnlyList<MovingHoliday> All { get; } =
    [
        After("Good Friday", Easter, -2),
        After("Easter Monday", Easter, 1),
        After("Ascension Day", Easter, 39),
        After("Whit Monday", Easter, 50),
        After("Corpus Christi", Easter, 60),
        After("Carnival", Easter, -47),
        After("Orthodox Good Friday", OrthodoxEaster, -2),
        After("Orthodox Easter Monday", OrthodoxEaster, 1),
        On("Lunar New Year", Chinese, month: 1, day: 1),
        On("the Mid-Autumn Festival", Chinese, month: 8, day: 15),
        On("Eid al-Fitr", Islamic, month: 10, day: 1),
        On("Eid al-Adha", Islamic, month: 12, day: 10),
    ];

    public bool IsInWeekEnding(DateOnly end) => Enumerable.Range(0, 7).Any(back => FallsOn(end.AddDays(-back)));

    // Gauss's rule, with Lichtenberg's correction.
    private static DateOnly Easter(int year)
    {
        var century = year / 100;
        var moonShift = 15 + (3 * century + 3) / 4 - (8 * century + 13) / 25;
        var cycle = year % 19;
        var age = (19 * cycle + moonShift) % 30;
        var correction = (age + cycle / 11) / 29;
        return SundayAfter(new DateOnly(year, 3, 21).AddDays(age - correction));
    }

    private static DateOnly OrthodoxEaster(int year) =>
        SundayAfter(new DateOnly(year, 3, 21, Julian).AddDays((19 * (year % 19) + 15) % 30));

    private static DateOnly SundayAfter(DateOnly fullMoon) => fullMoon.AddDays(7 - (int)fullMoon.DayOfWeek);

    private static MovingHoliday After(string name, Func<int, DateOnly> easter, int days) =>
        new(name, date => date == easter(date.Year).AddDays(days));

    private static MovingHoliday On(string name, System.Globalization.Calendar calendar, int month, int day) =>
        new(name, date =>
        {
            var time = date.ToDateTime(TimeOnly.MinValue);
            if (time < calendar.MinSupportedDateTime || time > calendar.MaxSupportedDateTime)
            {
                return false;
            }

            // A leap month is counted among the year's, and puts those after it one later.
            var leapMonth = calendar.GetLeapMonth(calendar.GetYear(time));
            var counted = leapMonth > 0 && leapMonth <= month ? month + 1 : month;
            return calendar.GetDayOfMonth(time) == day && calendar.GetMonth(time) == counted;
        });
}
