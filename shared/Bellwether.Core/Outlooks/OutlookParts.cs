using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outlooks;

/// <summary>An outlook's level, total and beds, which lie within the forecast's own horizons.</summary>
internal static class OutlookParts
{
    public static LevelOutlook LevelOf(Course course)
    {
        var thresholds = Thresholds.For(course.Snapshot, course.Signal.Name, course.Step, course.Forecast.Location);
        if (thresholds.On(course.Forecast.NewestDatum) is not { } today)
        {
            return new() { Reason = Thresholds.TooLittleHistory };
        }

        if (course.IsReportMissed)
        {
            return new() { Reason = Course.MissedReport };
        }

        // Cleaning may have taken a day's jump for a backlog, but the level must not hide it.
        var newest = Math.Max(
            course.Past[course.Forecast.NewestDatum],
            course.IsUnusuallyHigh ? course.Forecast.NewestValue : 0
        );
        if (newest == 0 && today[^1] == 0)
        {
            return new()
            {
                Reason = Language.Stored(
                    "Counts are too few: earlier years had none at this time, and there is none now."
                ),
            };
        }

        var highest = new ActivityLevel[course.Count];
        var cuts = today;
        List<HorizonLevel> horizons = [];
        foreach (var period in course.Ahead)
        {
            cuts = thresholds.On(period.TargetEndDate) ?? cuts;
            var (within, passing) = (new int[cuts.Length + 1], new int[cuts.Length + 1]);
            for (var path = 0; path < course.Count; path++)
            {
                var level = Thresholds.LevelOf(
                    course.Signal.IsAdditive ? Math.Round(period.Values[path]) : period.Values[path],
                    cuts
                );
                highest[path] = level > highest[path] ? level : highest[path];
                within[(int)level]++;
                passing[(int)highest[path]]++;
            }

            horizons.Add(
                new(
                    period.Horizon,
                    period.TargetEndDate,
                    cuts,
                    Chances: Array.ConvertAll(within, course.ShareOf),
                    Passing: [.. cuts.Select((_, cut) => course.ShareOf(passing[(cut + 1)..].Sum()))]
                )
            );
        }

        return new(Thresholds.LevelOf(newest, today), thresholds.Method, today, horizons);
    }

    public static WindowTotal TotalOf(Course course)
    {
        if (course.Signal.Measure != Measure.Count)
        {
            return new() { Reason = "Only counts of new events can be added over time." };
        }

        var weeks = course.WeeksAhead().Select(week => new DatedEstimate(week[^1].TargetEndDate, SumOf(week)));
        return new(SumOf([.. course.Ahead])) { Weeks = course.Step == Step.Day ? [.. weeks] : null };

        Estimate SumOf(PathValues[] periods) =>
            Estimate.Of(course.EachPath(path => Math.Min(course.Ceiling, periods.Sum(period => period.Values[path]))));
    }

    /// <summary>Null but for counts by day, with a whole fortnight of them.</summary>
    public static LastWeeks? LastWeeksOf(Course course)
    {
        const int Days = 7;
        if (course is not { Step: Step.Day, Signal.Measure: Measure.Count })
        {
            return null;
        }

        var newest = course.Forecast.NewestDatum;
        var reported = course.Snapshot.Reviewed(course.Signal.Name, Step.Day)[course.Forecast.Location];
        var dates = Enumerable.Range(0, 2 * Days).Select(back => newest.AddDays(-back)).ToList();
        return dates.TrueForAll(date => reported[date] >= 0)
            ? new(newest, dates[..Days].Sum(date => reported[date]), SumOf(dates[..Days]), SumOf(dates[Days..]))
            : null;

        // What was reported counts, and not what cleaning or a stand-in made of it.
        Estimate SumOf(List<DateOnly> days) =>
            Estimate.Of(
                course.EachPath(path => days.Sum(date => course.Open.GetValueOrDefault(date)?[path] ?? reported[date]))
            );
    }

    /// <param name="admissionsOn">Those of a period, in a path.</param>
    public static Beds BedsOf(Course course, Func<DateOnly, int, double> admissionsOn)
    {
        var (stay, weights) = Occupancy.Of(course);
        var occupied = course
            .Ahead.Select(period => course.EachPath(path => OccupiedOn(period.TargetEndDate, path)).ToList())
            .ToList();
        var capacity = Occupancy.CapacityOf(course.Snapshot, course.Location);
        return new(
            stay,
            [
                .. course.Ahead.Zip(occupied, (period, values) =>
                    new HorizonBeds(period.Horizon, period.TargetEndDate, Estimate.Of(values))
                ),
            ],
            capacity,
            capacity is null ? null : course.ChanceThat(path => occupied.Exists(values => values[path] > capacity))
        );

        // A period that was not reported is taken to have been like the one after it.
        double OccupiedOn(DateOnly date, int path)
        {
            double sum = 0,
                admissions = 0;
            for (var back = 0; back < weights.Length; back++)
            {
                admissions = admissionsOn(course.Step.Add(date, -back), path).Or(admissions);
                sum += weights[back] * admissions;
            }

            return Math.Min(course.Ceiling, sum);
        }
    }
}
