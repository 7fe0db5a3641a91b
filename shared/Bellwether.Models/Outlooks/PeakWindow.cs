using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;

namespace Bellwether.Models.Outlooks;

/// <summary>The first and last days in which a peak is looked for.</summary>
internal sealed record PeakWindow(DateOnly From, DateOnly To)
{
    // A wave is over once it is down to this share of its top.
    private const double Ebb = 0.25;

    // And another has begun once values are this many times that trough.
    private const double NewRise = 2;

    /// <summary>
    /// That of the wave under way. It ends with the season, or for a disease with none a third of a year ahead. It
    /// begins with the season, or at the trough before the highest point of the last half year; but never before the
    /// end of an earlier wave.
    /// </summary>
    public static PeakWindow UnderWay(Course course, Seasonality year)
    {
        var (step, newest) = (course.Step, course.Forecast.NewestDatum);
        var next = course.Ahead.First().TargetEndDate;
        var halfYear = (int)(step.Rules().PerYear / 2);
        var window = year.IsSeasonal
            ? SeasonOf(next, year.Season)
            : new(step.Add(newest, 1 - halfYear), EndAfter(next, step, year));
        if (Smoothed(course, window.From, newest) is not [_, ..] heights)
        {
            return window;
        }

        var top = heights.MaxBy(point => point.Height);
        var trough = heights.Where(point => point.Date >= top.Date).MinBy(point => point.Height);
        var hasEbbed = trough.Height <= Ebb * top.Height;
        var hasRisenAgain = heights[^1].Height >= NewRise * (trough.Height + course.Offset);

        // A season that has ebbed has had its peak. Without seasons, a top of three months ago is an earlier wave's.
        var isLongPast = !year.IsSeasonal && step.Between(top.Date, newest) >= halfYear / 2;
        if (hasEbbed && (hasRisenAgain || isLongPast))
        {
            return window with { From = trough.Date };
        }

        if (year.IsSeasonal)
        {
            return window;
        }

        var rise = Smoothed(course, step.Add(top.Date, 1 - halfYear), top.Date);
        return window with { From = rise.MinBy(point => point.Height).Date };
    }

    /// <summary>The last day of the window of every wave that is under way in a period.</summary>
    public static DateOnly EndAfter(DateOnly next, Step step, Seasonality year) =>
        year.IsSeasonal ? SeasonOf(next, year.Season).To : step.Add(next, PeriodsOfWave(step));

    /// <summary>Four months: how far a wave is followed where no season says when it ends.</summary>
    public static int PeriodsOfWave(Step step) => (int)step.Rules().PerYear / 3;

    public static PeakWindow SeasonOf(DateOnly date, Season season)
    {
        var number = season.NumberOf(date);
        return new(
            season.Start.AddDays((int)Math.Ceiling(number * Dates.DaysInYear)),
            season.Start.AddDays((int)Math.Ceiling((number + 1) * Dates.DaysInYear) - 1)
        );
    }

    /// <summary>The ends of its periods.</summary>
    public DateOnly[] Periods(Step step, DayOfWeek weekEnd)
    {
        var first = step.EndOf(From, weekEnd);
        return
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(period => step.Add(first, period))
                .TakeWhile(date => date <= To),
        ];
    }

    // Means of three weeks, so that one odd count makes no wave. Newest last.
    private static List<(DateOnly Date, double Height)> Smoothed(Course course, DateOnly first, DateOnly last) =>
        [
            .. from point in course.Past.Known
            where point.Date >= first && point.Date <= last
            let height = course.Step == Step.Week
                ? Sample.Mean([course.Past.After(point.Date, -1), point.Value, course.Past.After(point.Date, 1)])
                : point.Value
            select (point.Date, height),
        ];
}
