using System.Globalization;
using Bellwether.Core.Calendar;

namespace Bellwether.Pipeline.Dhis2;

/// <summary>One of DHIS2's kinds of period, and its ids.</summary>
/// <param name="WeekMark">What stands between a week's year and its number.</param>
internal sealed record Dhis2Periods(Step Step, DayOfWeek WeekEnd = DayOfWeek.Saturday, string WeekMark = "")
{
    /// <summary>Null for one that is not forecast, such as a quarter.</summary>
    public static Dhis2Periods? Named(string? type) =>
        type switch
        {
            "Daily" => new(Step.Day),
            "Monthly" => new(Step.Month),
            "Weekly" => new(Step.Week, DayOfWeek.Sunday, "W"),
            _ when type?.StartsWith("Weekly", StringComparison.Ordinal) == true
                    && Enum.TryParse<DayOfWeek>(type["Weekly".Length..], out var first) => new(
                Step.Week,
                (DayOfWeek)(((int)first + 6) % 7),
                $"{first.ToString()[..3]}W"
            ),
            _ => null,
        };

    /// <summary>
    /// The ends of the periods that were over before a day: five years of them, or two of days. Oldest first.
    /// </summary>
    public List<DateOnly> Before(DateOnly day)
    {
        var (current, count) = (Step.EndOf(day, WeekEnd), (int)((Step == Step.Day ? 2 : 5) * Step.Rules().PerYear));
        return [.. Enumerable.Range(-count, count).Select(periods => Step.Add(current, periods))];
    }

    /// <summary>Week 1 of every kind holds 4 January, so a week is of the year in which its fourth day lies.</summary>
    public string IdOf(DateOnly end) =>
        Step switch
        {
            Step.Day => end.ToString("yyyyMMdd", CultureInfo.InvariantCulture),
            Step.Month => end.ToString("yyyyMM", CultureInfo.InvariantCulture),
            _ => $"{end.AddDays(-3).Year}{WeekMark}{(end.AddDays(-3).DayOfYear + 6) / 7}",
        };
}
