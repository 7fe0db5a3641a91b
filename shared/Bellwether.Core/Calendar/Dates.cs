using System.Globalization;

namespace Bellwether.Core.Calendar;

internal static class Dates
{
    private const string IsoFormat = "yyyy-MM-dd";

    public const double DaysInYear = 365.2425;

    public static string Iso(this DateOnly date) => date.ToString(IsoFormat, CultureInfo.InvariantCulture);

    /// <summary>
    /// Whether a date can be meant: a year outside 1900 to 2199 is a typing slip, and would make a series of millions
    /// of gaps.
    /// </summary>
    public static bool IsPlausible(DateOnly date) => date.Year is >= 1900 and < 2200;

    public static DateOnly Parse(string text, string parameter) =>
        DateOnly.TryParseExact(text, IsoFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && IsPlausible(date)
            ? date
            : throw BellwetherException.WrongCall(
                parameter,
                $"{parameter} must be a date such as 2025-01-31, not '{text}'."
            );

    /// <summary>Today in UTC, so that the answer does not depend on the machine's time zone.</summary>
    public static DateOnly Today(this TimeProvider clock) => DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);

    public static int DaysSince(this DateOnly date, DateOnly earlier) => date.DayNumber - earlier.DayNumber;

    /// <summary>The last day of the week that holds <paramref name="date"/>.</summary>
    public static DateOnly EndOfWeek(this DateOnly date, DayOfWeek weekEnd) =>
        date.AddDays((weekEnd - date.DayOfWeek + 7) % 7);

    public static DateOnly EndOfMonth(this DateOnly date) =>
        new(date.Year, date.Month, DateTime.DaysInMonth(date.Year, date.Month));
}
