using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Models.Prior;

namespace Bellwether.Models.Outlooks;

/// <summary>The first and last days in which a peak is looked for.</summary>
internal sealed record PeakWindow(DateOnly From, DateOnly To);

/// <summary>Carries a forecast's paths on to a window's end, and finds each one's highest period.</summary>
internal static class PeakFinder
{
    private const double LatePersistence = 0.93;

    // How a path goes on is drawn at random. With one draw each, 200 paths would leave a date's chance to luck.
    private const int ContinuationsOfPath = 5;

    public static Peak Of(Course course, PathRecipe recipe, PeakWindow? asked)
    {
        var step = course.Step;
        if (step == Step.Day)
        {
            return new() { Reason = "A single day's peak is mostly chance. Forecast by week for one." };
        }

        var year = Seasonality.Of(course.Snapshot, course.Signal.Name, step);
        var window = asked ?? (year.IsSeasonal ? SeasonUnderWay(course, year.Season) : PresentWave(course));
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

        var onward = Continuations(course, recipe, periods, year.Regularity);
        var ceiling = course.Signal.CeilingGiven(course.Past);
        var peaks = course
            .EachPath(path => Enumerable.Repeat(path, ContinuationsOfPath))
            .SelectMany(repeats => repeats)
            .Select(path =>
            {
                var later = onward(path);
                var values = dates.ConvertAll(date =>
                    Math.Min(ceiling, date > last ? later[step.Between(last, date) - 1] : course.ValueOn(date, path))
                        .Or(0)
                );
                var size = values.Max();
                return (Date: dates[values.IndexOf(size)], Size: size, Sum: values.Sum());
            })
            .ToList();
        var passed = peaks.Count(peak => peak.Date <= course.Forecast.NewestDatum);
        return new(
            dates[0],
            dates[^1],
            Quantiles.Of(peaks.Select(peak => peak.Size)).Map(size => Text.Significant(size, 5)),
            peaks.Select(peak => peak.Date).Order().ElementAt(peaks.Count / 2),
            [
                .. peaks
                    .CountBy(peak => peak.Date)
                    .OrderBy(date => date.Key)
                    .Select(date => new DateChance(date.Key, date.Value / (double)peaks.Count)),
            ],
            passed / (double)peaks.Count,
            course.Signal.Measure == Measure.Count ? Estimate.Of(peaks.Select(peak => peak.Sum)) : null
        );
    }

    private static PeakWindow SeasonUnderWay(Course course, Season season)
    {
        var number = season.NumberOf(course.Ahead.First().TargetEndDate);
        return new(
            season.Start.AddDays((int)Math.Ceiling(number * Dates.DaysInYear)),
            season.Start.AddDays((int)Math.Ceiling((number + 1) * Dates.DaysInYear) - 1)
        );
    }

    // From the lowest point before the highest of the last half year, to a third of a year ahead.
    private static PeakWindow PresentWave(Course course)
    {
        var (step, newest) = (course.Step, course.Forecast.NewestDatum);
        var halfYear = (int)(step.Rules().PerYear / 2);
        var top = Recent(newest).MaxBy(date => course.Past[date]);
        return new(
            Recent(top).MinBy(date => course.Past[date]),
            step.Add(course.Ahead.First().TargetEndDate, 2 * halfYear / 3)
        );

        IEnumerable<DateOnly> Recent(DateOnly end) =>
            Enumerable
                .Range(0, halfYear)
                .Select(back => step.Add(end, -back))
                .Where(date => !double.IsNaN(course.Past[date]));
    }

    private static Func<int, double[]> Continuations(Course course, PathRecipe recipe, int periods, double regularity)
    {
        if (periods == 0)
        {
            return _ => [];
        }

        var random = Randomness.For(0, $"peak of {course.Forecast.Location}");
        var byNetwork = ByNetwork(course, recipe, periods);
        var seasons = regularity > 0 ? PastSeasons.Of(course, periods) : null;
        if (seasons?.ContinuationsOf(course, random) is not { } bySeason)
        {
            return byNetwork;
        }

        // n regular seasons carry n²/(n² + 1) of the paths: one has half, and three have nine in ten.
        var squared = seasons.Years * seasons.Years;
        var share = regularity * squared / (squared + 1);
        return path => random.NextDouble() < share ? bySeason(path) : byNetwork(path);
    }

    // The network's own paths, on the same draws as the forecast's. Each is scaled to start where the forecast's path
    // ends, and that scaling fades, since a wave that is high now does not stay high for ever.
    private static Func<int, double[]> ByNetwork(Course course, PathRecipe recipe, int periods)
    {
        const double Fading = 0.9;
        var known = course.Paths.Count;
        var last = course.Paths[^1];
        var ahead = course.Step.Between(course.Forecast.NewestDatum, last.TargetEndDate);
        var path = PriorModel
            .ForecasterFor(course.Step)
            .PathOf(
                course.Snapshot,
                course.Signal.Name,
                course.Step,
                course.Forecast.Location,
                course.Forecast.NewestDatum,
                ahead + periods
            );
        if (path is null)
        {
            return number => [.. Enumerable.Repeat(last.Values[number], periods)];
        }

        List<Quantiles> marginals = [.. Enumerable.Repeat(path[ahead - 1], known), .. path.Skip(ahead)];
        var dependence = recipe.Dependence with
        {
            Persistence =
            [
                .. Enumerable.Range(0, known - 1).Select(recipe.Dependence.PersistenceAfter),
                LatePersistence,
            ],
        };
        var values = Copula.Join(
            marginals,
            dependence,
            course.Forecast.Location,
            course.Count,
            course.Paths[0].Horizon
        );
        return number =>
        {
            var ratio = (last.Values[number] + course.Offset) / (values[known - 1][number] + course.Offset);
            return
            [
                .. values
                    .Skip(known)
                    .Select(
                        (period, later) =>
                            Math.Max(
                                0,
                                (period[number] + course.Offset) * Math.Pow(ratio, Math.Pow(Fading, later + 1))
                                    - course.Offset
                            )
                    ),
            ];
        };
    }
}
