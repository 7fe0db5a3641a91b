using Bellwether.Core.Calendar;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>One value of a file, as it was dated there.</summary>
internal readonly record struct Point(DateOnly Date, int Line, double Value);

/// <summary>Whether a signal is daily, weekly or monthly, from its dates.</summary>
internal static class Spacing
{
    // Dates that all fall on one weekday are weeks. One date alone could be either, and weekly totals read as days
    // would be seven times too large.
    /// <param name="known">The step that the dataset has it at.</param>
    public static Step Of(Table table, string signal, List<List<Point>> series, bool saysWeeks, Step? known)
    {
        // A weekly column in a daily table is empty on six days in seven, so empty cells count only when there are too
        // few others.
        var dates = series
            .SelectMany(points => points)
            .Where(point => !double.IsNaN(point.Value))
            .Select(point => point.Date)
            .ToHashSet();
        dates = dates.Count >= 3 ? dates : [.. series.SelectMany(points => points).Select(point => point.Date)];
        if (dates.Count == 1 && !saysWeeks && known is { } step)
        {
            return step;
        }

        if (AreMonths(dates))
        {
            return Step.Month;
        }

        if (dates.DistinctBy(date => date.DayOfWeek).Count() == 1)
        {
            return dates.Count > 1 || saysWeeks
                ? Step.Week
                : throw table.Question(
                    $"'{signal}' has one date only, which does not show how long a period it covers",
                    "--step",
                    "day",
                    "week",
                    "month"
                );
        }

        var longest = series.MaxBy(points => points.Count)!.Select(point => point.Date).Distinct().Order().ToList();
        var gaps = longest.Zip(longest.Skip(1), (before, after) => after.DaysSince(before)).Order().ToList();
        var isOddWeek = gaps is [_, _, _, ..] && gaps[gaps.Count / 2] is >= 6 and <= 8;
        if (isOddWeek && !saysWeeks)
        {
            var odd = dates.GroupBy(date => date.DayOfWeek).OrderBy(day => (day.Count(), day.Key)).First().Min();
            throw table.Question(
                $"the dates of '{signal}' are about a week apart, but {odd.Iso()} falls on another weekday than most",
                "--step",
                "week",
                "day"
            );
        }

        // A policy may be listed only on the days that it changes.
        return gaps is [>= 28, _, ..] && !SignalGuesser.NamesRatio(signal)
                ? throw table.Question(
                    $"the dates of '{signal}' are a month or more apart; check --date-order",
                    "--step",
                    "month",
                    "day"
                )
            : isOddWeek ? Step.Week
            : Step.Day;
    }

    // Each is its month's last day; or all are one day of the month, and most follow the month before.
    private static bool AreMonths(HashSet<DateOnly> dates)
    {
        var isOneDay = dates.DistinctBy(date => date.Day).Count() == 1;
        var following = dates.Count(date => dates.Contains(date.AddMonths(-1)));
        return dates.Count > 1
            && (dates.All(date => date == date.EndOfMonth()) || (isOneDay && 2 * following >= dates.Count));
    }
}
