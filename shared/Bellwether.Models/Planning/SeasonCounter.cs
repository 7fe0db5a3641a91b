using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Planning;

/// <summary>Counts what a planner asks from a season's draws.</summary>
internal static class SeasonCounter
{
    private const int MostEarlier = 5;

    // An earlier year is a fair comparison if its reported periods are those that hold this much of a season.
    private const double LeastReported = 0.9;

    /// <param name="later">The draws after the forecast's last period.</param>
    public static LocationSeason Of(Course course, double[][] later, SeasonWindow window, Language language)
    {
        var season = SeasonCourse.Of(course, window.Dates, later);
        var unreported = new[]
        {
            course.Forecast.NewestDatum.AddDays(1),
            new[] { window.Dates[0], course.Paths[0].TargetEndDate }.Min(),
        }.Max();
        var coming = SeasonCourse.Of(
            course,
            new PeakWindow(unreported, window.Dates[^1]).Periods(course.Step, course.Snapshot.Dataset.WeekEnd),
            later
        );
        var reported = course.Snapshot.Reviewed(course.Signal.Name, course.Step)[course.Location];
        var counted = new LocationSeason(
            course.Location,
            course.Forecast.Name ?? course.Location,
            [],
            window.Dates,
            [.. window.Dates.Take(season.Reported).Select(date => Known(reported[date]))],
            [.. coming.Dates.Select((date, period) => new SeasonPeriod(date, QuantilesOf(coming, period)))],
            course.Signal.Measure == Measure.Count ? Estimate.Of(season.Sums()) : null,
            PeakFinder.Of(season),
            [.. LevelsOf(season)],
            BedNeeds.Of(season) is { } beds ? BedNeeds.Counted(beds, course.Snapshot) : null,
            [.. EarlierThan(season)]
        );
        return counted with
        {
            Sentences = [.. new SeasonWords(language, course.Signal, course.Step).Of(counted, window.IsSeason, course)],
        };
    }

    // In whole percent, so that a table and a sentence cannot round it two ways.
    private static double ChanceOf(int hits, int draws) => Math.Round(hits / (double)draws, 2);

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    // Within the short forecast they are its own, so the two never disagree.
    private static Quantiles QuantilesOf(SeasonCourse season, int period) =>
        season
            .Course.Forecast.Horizons.FirstOrDefault(horizon => horizon.TargetEndDate == season.Dates[period])
            ?.Quantiles
        ?? Quantiles.Of(season.In(period)).Map(season.Course.Signal.Rounded);

    private static IEnumerable<TimeAtLevel> LevelsOf(SeasonCourse season)
    {
        var course = season.Course;
        var thresholds = Thresholds.For(course.Snapshot, course.Signal.Name, course.Step, course.Location);
        var cuts = Array.ConvertAll(season.Dates, date => thresholds.On(date));
        return Array.Exists(cuts, each => each is null)
            ? []
            : from level in Enum.GetValues<ActivityLevel>().Skip(1)
            let counts = season
                .Draws.Select(draw =>
                    (double)
                        Enumerable
                            .Range(0, draw.Length)
                            .Count(period => Whole(draw[period]) > cuts[period]![(int)level - 1])
                )
                .ToList()
            let periods = Estimate.Of(counts)
            select new TimeAtLevel(
                level,
                new(Math.Round(periods.Lower), Math.Round(periods.Median), Math.Round(periods.Upper)),
                ChanceOf(counts.Count(count => count > 0), counts.Count)
            );

        double Whole(double value) => course.Signal.IsAdditive ? Math.Round(value) : value;
    }

    private static IEnumerable<EarlierSeason> EarlierThan(SeasonCourse season)
    {
        var (course, step) = (season.Course, season.Step);
        var past = course.Snapshot.WithoutBreaks(course.Signal.Name, course.Location, course.Past);
        var expected = season.Dates.Select((_, period) => season.In(period).Average() + 1e-12).ToList();
        var earlier =
            from years in Enumerable.Range(1, UsualYear.MostYears)
            let first = step.YearsBefore(season.Dates[0], years)
            let values = season.Dates.Select((_, period) => past.After(first, period)).ToArray()
            let known = Enumerable.Range(0, values.Length).Where(period => double.IsFinite(values[period])).ToList()
            where
                known.Sum(period => expected[period]) >= LeastReported * expected.Sum()
                && step.Add(first, values.Length - 1) <= course.Forecast.NewestDatum
            let sum = known.Sum(period => values[period])
            let peak = known.MaxBy(period => values[period])
            select new EarlierSeason(
                first,
                step.Add(first, values.Length - 1),
                course.Signal.Rounded(sum / known.Count),
                course.Signal.Measure == Measure.Count ? course.Signal.Rounded(sum) : null,
                values[peak],
                step.Add(first, peak),
                ChanceOf(season.Draws.Count(draw => known.Sum(period => draw[period]) > sum), season.Draws.Length),
                [.. values.Select(Known)]
            );
        return earlier.Take(MostEarlier);
    }
}
