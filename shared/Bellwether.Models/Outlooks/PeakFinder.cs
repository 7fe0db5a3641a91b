using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Outlooks;

/// <summary>Finds the highest period of a window in each of the season's paths.</summary>
internal static class PeakFinder
{
    private const string NoPeriod = "Its window must hold a period with data or a forecast, and end within a year.";

    // Which of several smaller counts is the highest is a matter of chance.
    private const int FewestAtPeak = 5;

    // A wave stands this many times above the last year's lower quartile.
    private const double LeastRise = 2;

    /// <summary>Why a window's peak cannot be had at all; null if it can.</summary>
    public static string? ReasonAgainst(ForecastCalendar calendar, DateOnly end) =>
        calendar.Step == Step.Day ? "A single day's peak is mostly chance. Forecast by week for one."
        : calendar.Step.Between(calendar.LastDate, end) > calendar.Step.Rules().PerYear + 1 ? NoPeriod
        : null;

    /// <param name="later">The draws after the forecast's last period.</param>
    /// <param name="asked">Null for the season or the wave that is under way.</param>
    public static Peak Of(Course course, double[][] later, PeakWindow? asked)
    {
        var window = asked
            ?? PeakWindow.UnderWay(course, Seasonality.Of(course.Snapshot, course.Signal.Name, course.Step));
        var dates = window.Periods(course.Step, course.Snapshot.Dataset.WeekEnd);
        if (!Array.Exists(dates, date => date > course.Forecast.NewestDatum || course.Past[date] >= 0))
        {
            return new() { Reason = NoPeriod };
        }

        // A window that was asked for, as a hub's is, always gets its answer.
        var season = SeasonCourse.Of(course, dates, later);
        return asked is null ? Of(season) : Counted(season);
    }

    /// <summary>The peak, unless it would mislead.</summary>
    public static Peak Of(SeasonCourse season) =>
        Counted(season) is var found && ReasonAgainst(season.Course, found) is { } reason
            ? new() { Reason = reason }
            : found;

    private static Peak Counted(SeasonCourse season)
    {
        var (dates, peaks) = (season.Dates, season.Peaks());
        var byPeriod = new int[dates.Length];
        Array.ForEach(peaks, peak => byPeriod[peak.Period]++);
        var before = 0;
        return new(
            dates[0],
            dates[^1],
            Quantiles.Of(peaks.Select(peak => peak.Size)).Map(size => Text.Significant(size, 5)),
            dates[Array.FindIndex(byPeriod, count => (before += count) > peaks.Length / 2)],
            [
                .. dates
                    .Zip(byPeriod, (date, count) => new DateChance(date, count / (double)peaks.Length))
                    .Where(each => each.Chance > 0),
            ],
            byPeriod.Take(season.Reported).Sum() / (double)peaks.Length,
            season.Course.Signal.Measure == Measure.Count ? Estimate.Of(season.Sums()) : null
        );
    }

    private static string? ReasonAgainst(Course course, Peak peak)
    {
        var size = peak.Size!.Median;
        var highestYet = Sample.Max(course.Past.Values);
        if (highestYet <= 0 || (course.Signal.IsAdditive && Math.Min(size, highestYet) < FewestAtPeak))
        {
            return "Counts are too few for a peak.";
        }

        if (course.IsUnusuallyHigh && (peak.ChancePassed >= 0.5 || course.BeforeJump is not null))
        {
            return "Values are unusually high, and it is too early to say when they will peak.";
        }

        var lastYear = course.Past.Values.ToArray().Where(double.IsFinite).TakeLast((int)course.Step.Rules().PerYear);
        return size < LeastRise * Sample.Quantile(lastYear, 0.25) ? "No wave stands out from the usual values." : null;
    }
}
