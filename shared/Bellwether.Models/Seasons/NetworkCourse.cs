using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Models.Prior;

namespace Bellwether.Models.Seasons;

/// <summary>
/// Carries paths on as the network of <c>prior</c> expects. Each keeps its rank among the others for a while, and is
/// scaled to start where it ends. That scaling fades, since a wave that is high now does not stay high for ever.
/// </summary>
internal static class NetworkCourse
{
    // From one period to the next. Both were chosen on the peaks of past seasons.
    private const double Persistence = 0.93;
    private const double Fading = 0.9;

    // With no year to go by, what is unknown is how the disease runs, and that is the same everywhere. Were each place
    // to stray alone, some would soar in every draw, and their sum with them. This share was set, and not fitted.
    private const double SharedInFirstYear = 0.9;

    public static Continuation ContinuationOf(Course course, int periods)
    {
        var (forecast, last) = (course.Forecast, course.Paths[^1]);
        var ahead = course.Step.Between(forecast.NewestDatum, last.TargetEndDate);
        var expected = PriorModel
            .ForecasterFor(course.Step)
            .PathOf(
                course.Snapshot,
                course.Signal.Name,
                course.Step,
                forecast.Location,
                forecast.NewestDatum,
                ahead + periods
            );
        if (expected is null)
        {
            return path => (_, values) => values.Fill(last.Values[path]);
        }

        var inCommon = Math.Max(course.Dependence.Shared, SeasonPaths.IsInFirstYear(course) ? SharedInFirstYear : 0);
        var (ofAll, ofOwn) = (Math.Sqrt(inCommon), Math.Sqrt(1 - inCommon));
        var fresh = Math.Sqrt(1 - Persistence * Persistence);
        var random = Randomness.For(0, $"network course of {forecast.Location}");
        return path =>
        {
            var rank =
                last.Values.Count(value => value < last.Values[path])
                + last.Values.AsSpan().Count(last.Values[path]) * random.NextDouble();
            var start = Quantiles.ScoreOfLevel(Math.Clamp(rank, 0.5, course.Count - 0.5) / course.Count);
            var gap = Math.Log(
                (last.Values[path] + course.Offset) / (expected[ahead - 1].AtScore(start) + course.Offset)
            );
            return (shared, values) =>
            {
                var common = Copula.Normals(shared[0], periods);
                var own = Copula.Normals(random.NextDouble(), periods);
                var (score, left) = (start, gap);
                for (var period = 0; period < periods; period++)
                {
                    score = Persistence * score + fresh * (ofAll * common[period] + ofOwn * own[period]);
                    left *= Fading;
                    values[period] =
                        (expected[ahead + period].AtScore(score) + course.Offset) * Math.Exp(left) - course.Offset;
                }
            };
        };
    }
}
