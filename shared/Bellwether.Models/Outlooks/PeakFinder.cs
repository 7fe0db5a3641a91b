using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Models.Prior;

namespace Bellwether.Models.Outlooks;

/// <summary>Carries a forecast's paths on to a window's end, and finds each one's highest period.</summary>
internal static class PeakFinder
{
    private const double LatePersistence = 0.93;

    // Which of several smaller counts is the highest is a matter of chance.
    private const int FewestAtPeak = 5;

    // A wave stands this many times above the last year's lower quartile.
    private const double LeastRise = 2;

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

        var onward = Continuations(course, recipe, periods, year.Regularity);
        var ceiling = course.Ceiling;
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
                return (Date: dates[values.IndexOf(size)], Size: size, Sum: Math.Min(ceiling, values.Sum()));
            })
            .ToList();
        var passed = peaks.Count(peak => peak.Date <= course.Forecast.NewestDatum);
        var found = new Peak(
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

        // A window that was asked for, as a hub's is, always gets its answer.
        return asked is null && ReasonAgainst(course, found) is { } reason ? new() { Reason = reason } : found;
    }

    private static string? ReasonAgainst(Course course, Peak peak)
    {
        var size = peak.Size!.Median;
        var highestYet = course.Past.Known.Max(point => point.Value);
        if (highestYet <= 0 || (course.Signal.IsAdditive && Math.Min(size, highestYet) < FewestAtPeak))
        {
            return "Counts are too few for a peak.";
        }

        if (course.IsUnusuallyHigh && (peak.ChancePassed >= 0.5 || course.BeforeJump is not null))
        {
            return "Values are unusually high, and it is too early to say when they will peak.";
        }

        var lastYear = course.Past.Known.TakeLast((int)course.Step.Rules().PerYear).Select(point => point.Value);
        return size < LeastRise * Sample.Quantile(lastYear, 0.25) ? "No wave stands out from the usual values." : null;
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
