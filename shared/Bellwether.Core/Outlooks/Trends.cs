using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Numerics;
using Bellwether.Core.Reporting;

namespace Bellwether.Core.Outlooks;

/// <summary>Whether the underlying level is forecast to rise or fall, and how fast.</summary>
internal static class Trends
{
    private const int DaysInWeek = 7;

    // The square root of ten is a third of it: with fewer, chance alone moves a count more than most epidemics do.
    private const int FewestCases = 10;

    // Medians that come back by less than this have levelled off, and not turned.
    private const double LeastTurn = 0.02;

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

    public static Trend Of(Course course, DateOnly referenceDate)
    {
        var (before, after) = ComparedBy(course.Step, referenceDate);
        if (ReasonAgainst(course, referenceDate, after[^1]) is { } reason)
        {
            return new() { Reason = reason };
        }

        var means = StartsOf(course, before).Zip(course.EachPath(path => MeanOf(course, after, path))).ToList();

        // Counts are whole, and two that are equal are as much a rise as a fall.
        var tie = course.Signal.IsAdditive ? 0.5 / before.Count : 0;
        var rises = means.Select(pair =>
            Math.Abs(pair.Second - pair.First) <= tie ? 0.5
            : pair.Second > pair.First ? 1
            : 0
        );
        var chance = Math.Round(rises.Average(), 4);
        var trend = new Trend(chance, LabelFor(chance)) { From = before[^1], To = after[^1] };
        if (trend.Label < TrendLabel.NotChanging && course.IsUnusuallyHigh)
        {
            return new()
            {
                Reason = Language.Stored("Values are unusually high, so a forecast fall may be no more than a return."),
            };
        }

        if (
            trend.Label <= TrendLabel.NotChanging
            && Completeness.Warning(
                course.Snapshot,
                course.Signal.Name,
                course.Step,
                course.Forecast.Location,
                course.Forecast.NewestDatum
            )
                is not null
        )
        {
            return new() { Reason = Course.MissedReport };
        }

        if (course.BeforeJump is not null)
        {
            return trend with { IsFromBeforeJump = true };
        }

        var days = after[^1].DaysSince(before[^1]);
        var growths = means.ConvertAll(pair =>
            Math.Log((pair.Second + course.Offset) / (pair.First + course.Offset)) / days
        );
        return WithPace(trend, course, growths);
    }

    private static string? ReasonAgainst(Course course, DateOnly referenceDate, DateOnly last)
    {
        if (last > course.Paths[^1].TargetEndDate)
        {
            return Language.Stored(
                $"It needs a forecast to horizon {course.Step.Between(referenceDate, last):horizon}."
            );
        }

        if (course.IsReportMissed)
        {
            return Course.MissedReport;
        }

        var periods = course.Step == Step.Day ? 2 * DaysInWeek : 4;
        var recent = Enumerable
            .Range(0, periods)
            .Sum(back => course.Past.After(course.Forecast.NewestDatum, -back).Or(0));
        var lately = Language.English.Periods(course.Step, periods);
        if (!course.Signal.IsAdditive)
        {
            return recent == 0 ? Language.Stored($"It has been zero for the last {lately:periods}.") : null;
        }

        // A day's jump may have been spread over the history as a backlog.
        recent = Math.Round(Math.Max(recent, course.Finding?.Observed ?? 0));
        return recent < FewestCases
            ? Language.Stored(
                $"Counts are too few: {recent:count} in the last {lately:periods}, where it takes {FewestCases:fewest}."
            )
            : null;
    }

    // Each path's level at the start. A week of days has little chance in it, so only longer periods are smoothed.
    private static IEnumerable<double> StartsOf(Course course, List<DateOnly> dates)
    {
        var newest = course.Forecast.NewestDatum;
        if (course.BeforeJump is { } ordinary)
        {
            var level = Sample.Mean([.. dates.Select((_, back) => ordinary.After(newest, -back))]);
            return course.EachPath(_ => level);
        }

        if (course.Step == Step.Day)
        {
            return course.EachPath(path => MeanOf(course, dates, path));
        }

        // A start that has not been reported lies on the way to horizon 0, and has only part of that chance in it.
        var behind = Math.Max(0, course.Step.Between(newest, dates[0]));
        var odd = (course.Past[newest] - UnderlyingLevel.Of(course)) / (behind + 1);
        return course.EachPath(path => Math.Max(0, MeanOf(course, dates, path) - odd));
    }

    private static double MeanOf(Course course, List<DateOnly> dates, int path) =>
        Sample
            .Mean(
                dates is [var only]
                    ? [course.ValueOn(only, path)]
                    : [.. dates.Select(date => course.ValueOn(date, path))]
            )
            .Or(course.Past[course.Forecast.NewestDatum]);

    private static Trend WithPace(Trend trend, Course course, List<double> growths)
    {
        var direction = Math.Sign(trend.Label!.Value - TrendLabel.NotChanging);
        var turn = direction == 0 ? null : TurnOf(course, direction);
        var median = Sample.Median(growths);
        double? days =
            turn is null && direction * median > 0 ? Text.Significant(Math.Log(2) / Math.Abs(median), 3) : null;
        var generation =
            course.Step == Step.Month ? null : course.Snapshot.Profile.Knowledge.GenerationOf(course.Signal);
        return trend with
        {
            DoublingDays = direction > 0 ? days : null,
            HalvingDays = direction < 0 ? days : null,
            TurnsAfter = turn,
            Reproduction = generation is null ? null : Estimate.Of(growths.Select(generation.ReproductionAt)),
            Generation = generation,
        };
    }

    // The period after which the medians go the other way. Days are taken a week at a time.
    private static DateOnly? TurnOf(Course course, int direction)
    {
        var length = course.Step == Step.Day ? DaysInWeek : 1;
        var medians = course
            .Forecast.Horizons.Chunk(length)
            .Where(periods => periods.Length == length)
            .Select(periods => (End: periods[^1].TargetEndDate, Value: periods.Average(period => period.Median)))
            .ToList();
        var furthest = medians.MaxBy(median => direction * median.Value);
        return direction * (furthest.Value - medians[^1].Value) > LeastTurn * furthest.Value ? furthest.End : null;
    }
}
