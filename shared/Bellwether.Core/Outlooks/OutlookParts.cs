using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outlooks;

/// <summary>The parts of an outlook that lie within the forecast's own horizons.</summary>
internal static class OutlookParts
{
    private const int DaysInWeek = 7;

    public static TrendLabel LabelFor(double chanceOfGrowth) =>
        chanceOfGrowth switch
        {
            > 0.9 => TrendLabel.Growing,
            > 0.75 => TrendLabel.LikelyGrowing,
            > 0.25 => TrendLabel.NotChanging,
            >= 0.1 => TrendLabel.LikelyDeclining,
            _ => TrendLabel.Declining,
        };

    /// <summary>The periods whose sums a trend compares.</summary>
    public static (List<DateOnly> Before, List<DateOnly> After) ComparedBy(Step step, DateOnly referenceDate) =>
        step == Step.Day
            ? (
                [.. Enumerable.Range(1 - DaysInWeek, DaysInWeek).Select(referenceDate.AddDays)],
                [.. Enumerable.Range(1, DaysInWeek).Select(referenceDate.AddDays)]
            )
            : ([step.Add(referenceDate, -1)], [step.Add(referenceDate, 1)]);

    public static Trend TrendOf(Course course, DateOnly referenceDate)
    {
        var (before, after) = ComparedBy(course.Step, referenceDate);
        if (after[^1] > course.Paths[^1].TargetEndDate)
        {
            return new()
            {
                Reason = $"It needs a forecast to horizon {course.Step.Between(referenceDate, after[^1])}.",
            };
        }

        var days = after[^1].DaysSince(before[^1]);
        var means = course.EachPath(path => (Before: MeanOf(before, path), After: MeanOf(after, path))).ToList();

        // Counts are whole, and two that are equal are as much a rise as a fall.
        var tie = course.Signal.IsAdditive ? 0.5 / before.Count : 0;
        var chance = Math.Round(
            means.Average(pair =>
                Math.Abs(pair.After - pair.Before) <= tie ? 0.5
                : pair.After > pair.Before ? 1
                : 0
            ),
            4
        );
        var growths = means.ConvertAll(pair =>
            Math.Log((pair.After + course.Offset) / (pair.Before + course.Offset)) / days
        );
        var (label, median) = (LabelFor(chance), Sample.Median(growths));
        var generation = course.Step == Step.Month ? null : course.Known(course.Snapshot.Profile.Knowledge.Generations);
        return new(
            chance,
            label,
            label > TrendLabel.NotChanging && median > 0 ? Text.Significant(Math.Log(2) / median, 3) : null,
            label < TrendLabel.NotChanging && median < 0 ? Text.Significant(-Math.Log(2) / median, 3) : null,
            generation is null ? null : Estimate.Of(growths.Select(generation.ReproductionAt)),
            generation
        );

        double MeanOf(List<DateOnly> dates, int path) =>
            Sample
                .Mean([.. dates.Select(date => course.ValueOn(date, path))])
                .Or(course.Past[course.Forecast.NewestDatum]);
    }

    public static LevelOutlook LevelOf(Course course)
    {
        var thresholds = Thresholds.For(course.Snapshot, course.Signal.Name, course.Step, course.Forecast.Location);
        if (thresholds.On(course.Forecast.NewestDatum) is not { } today)
        {
            return new() { Reason = Thresholds.TooLittleHistory };
        }

        var highest = new ActivityLevel[course.Count];
        var cuts = today;
        List<HorizonLevel> horizons = [];
        foreach (var period in course.Ahead)
        {
            cuts = thresholds.On(period.TargetEndDate) ?? cuts;
            var levels = Array.ConvertAll(period.Values, value =>
                Thresholds.LevelOf(course.Signal.IsAdditive ? Math.Round(value) : value, cuts)
            );
            highest = [.. highest.Zip(levels, (before, now) => now > before ? now : before)];
            var all = Enum.GetValues<ActivityLevel>();
            horizons.Add(
                new(
                    period.Horizon,
                    period.TargetEndDate,
                    cuts,
                    Chances: [.. all.Select(level => course.ChanceThat(path => levels[path] == level))],
                    Passing: [.. all.Skip(1).Select(level => course.ChanceThat(path => highest[path] >= level))]
                )
            );
        }

        return new(
            Thresholds.LevelOf(course.Past[course.Forecast.NewestDatum], today),
            thresholds.Method,
            today,
            horizons
        );
    }

    public static WindowTotal TotalOf(Course course) =>
        course.Signal.Measure == Measure.Count
            ? new(Estimate.Of(course.EachPath(path => course.Ahead.Sum(period => period.Values[path]))))
            : new() { Reason = "Only counts of new events can be added over time." };

    public static Beds? BedsOf(Course course)
    {
        if (course.Signal is not { Role: Role.Admissions, Measure: Measure.Count })
        {
            return null;
        }

        var stay = course.Known(course.Snapshot.Profile.Knowledge.StayDays) is > 0 and var known
            ? known
            : Occupancy.UsualStayDays;
        var weights = course.Snapshot.Remember((nameof(Occupancy), stay, course.Step), () =>
            new Occupancy(stay).Weights(course.Step)
        );
        var occupied = course
            .Ahead.Select(period => course.EachPath(path => OccupiedOn(period.TargetEndDate, path)).ToList())
            .ToList();
        double? capacity =
            course.Snapshot.Statics.GetValueOrDefault("capacity")?.TryGetValue(course.Forecast.Location, out var beds)
            == true
                ? beds
                : null;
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
                admissions = course.ValueOn(course.Step.Add(date, -back), path).Or(admissions);
                sum += weights[back] * admissions;
            }

            return sum;
        }
    }
}
