using System.Numerics.Tensors;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Models.Prior;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Outlooks;

/// <summary>Finds the highest period of a window in each of the season's paths.</summary>
internal static class PeakFinder
{
    

    // Which of several smaller counts is the highest is a matter of chance.
    private const int FewestAtPeak = 5;

    // A wave stands this many times above the last year's lower quartile.
    private const double LeastRise = 2;

    public static Peak Of(Course course, PathRecipe recipe, PeakWindow? asked)
    {
        var step = course.Step;
        if (step == Step.Day)
        {
            return new() { Reason = "A single day's peak is mostly chance. Forecast by week for one." };
        }

        var year = Seasonality.Of(course.Snapshot, course.Signal.Name, step);
        var window = asked ?? PeakWindow.UnderWay(course, year);
        var first = step.EndOf(window.From, course.Snapshot.Dataset.WeekEnd);
        var dates = Enumerable
            .Range(0, int.MaxValue)
            .Select(period => step.Add(first, period))
            .TakeWhile(date => date <= window.To)
            .ToList();
        var last = course.Paths[^1].TargetEndDate;
        var periods = dates.Count == 0 ? 0 : Math.Max(0, step.Between(last, dates[^1]));
        if (
            periods > step.Rules().PerYear + 1
            || !dates.Exists(date => date > course.Forecast.NewestDatum || course.Past[date] >= 0)
        )
        {
            return new() { Reason = "Its window must hold a period with data or a forecast, and end within a year." };
        }

        var peaks = PeaksOf(course, dates, new SeasonPaths(course, recipe, periods).Draws());
        var byPeriod = new int[dates.Count];
        peaks.ForEach(peak => byPeriod[peak.Period]++);
        var before = 0;
        var found = new Peak(
            dates[0],
            dates[^1],
            Quantiles.Of(peaks.Select(peak => peak.Size)).Map(size => Text.Significant(size, 5)),
            dates[Array.FindIndex(byPeriod, count => (before += count) > peaks.Count / 2)],
            [.. dates.Zip(byPeriod, (date, count) => new DateChance(date, count / (double)peaks.Count)).Where(each => each.Chance > 0)],
            peaks.Count(peak => dates[peak.Period] <= course.Forecast.NewestDatum) / (double)peaks.Count,
            course.Signal.Measure == Measure.Count ? Estimate.Of(peaks.Select(peak => Math.Min(course.Ceiling, peak.Sum))) : null);

        // A window that was asked for, as a hub's is, always gets its answer.
        return asked is null && ReasonAgainst(course, found) is { } reason ? new() { Reason = reason } : found;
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

    // The draws of one path differ only after the forecast's end, so the part up to there is read once.
    private static List<Highest> PeaksOf(Course course, List<DateOnly> dates, IEnumerable<double[]> draws)
    {
        var all = dates.ToArray();
        var known = dates.Count(date => date <= course.Paths[^1].TargetEndDate);
        var settled = dates.TakeWhile(course.IsSettled).Count();
        var ofPast = Highest.Of(ValuesOf(..settled, path: 0), first: 0);
        var ofPaths = course.EachPath(path => ofPast.Then(Highest.Of(ValuesOf(settled..known, path), settled))).ToList();
        return [.. draws.Select((later, draw) => ofPaths[draw / SeasonPaths.DrawsOfPath].Then(Highest.Of(later.AsSpan(^(dates.Count - known)), known)))];

        double[] ValuesOf(Range periods, int path) => Array.ConvertAll(all[periods], date => Math.Min(course.Ceiling, course.ValueOn(date, path)).Or(0));
    }

    /// <summary>The first highest of some periods, and the sum of them all.</summary>
    private readonly record struct Highest(int Period, double Size, double Sum)
    {
        public static Highest Of(ReadOnlySpan<double> values, int first)
        {
            if (values.IsEmpty)
            {
                return new(first, double.MinValue, 0);
            }

            var size = TensorPrimitives.Max(values);
            return new(first + values.IndexOf(size), size, TensorPrimitives.Sum(values));
        }

        public Highest Then(Highest later) => (later.Size > Size ? later : this) with { Sum = Sum + later.Sum };
    }
}
