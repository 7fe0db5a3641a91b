using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Outlooks;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Outlooks;

/// <summary>
/// Carries a run's courses on to a date. A place that is the sum of others gets the sum of their draws, and each place
/// is drawn only once.
/// </summary>
/// <param name="to">Null to go no further than the forecast.</param>
internal sealed class SeasonRun(Courses courses, DateOnly? to, CancellationToken cancel)
{
    public Courses Courses => courses;

    /// <summary>Works something out from each location's course and its draws after the forecast's end.</summary>
    public IReadOnlyDictionary<string, T> ForEach<T>(IReadOnlyList<string> locations, Func<Course, double[][], T> work)
    {
        var (wanted, done) = (locations.ToHashSet(), new ConcurrentDictionary<string, T>());
        foreach (
            var total in courses
                .WidestFirst(locations)
                .TakeWhile(location => courses.PartsOf(location).Count > 0)
                .Where(location => !done.ContainsKey(location))
        )
        {
            Visit(total);
        }

        locations
            .Where(location => !done.ContainsKey(location))
            .ToList()
            .AsParallel()
            .WithCancellation(cancel)
            .ForAll(location => Visit(location));
        return done;

        double[][] Visit(string location)
        {
            cancel.ThrowIfCancellationRequested();
            var course = courses.Of(location);
            var periods = to is { } end ? Math.Max(0, course.Step.Between(course.Paths[^1].TargetEndDate, end)) : 0;
            var later =
                course.Parts.Count > 0 ? Draws.SumOver(course.Parts, Visit) : SeasonPaths.After(course, periods);
            if (wanted.Contains(location))
            {
                done[location] = work(course, later);
            }

            return later;
        }
    }

    public SeasonCourse Of(string location, DateOnly[] dates) =>
        ForEach([location], (course, later) => SeasonCourse.Of(course, dates, later))[location];
}
