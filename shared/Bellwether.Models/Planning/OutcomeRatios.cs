using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Planning;

/// <summary>How many cases, admissions or deaths go with each event of a course's own signal.</summary>
internal static class OutcomeRatios
{
    // With fewer events in a year, chance alone moves a ratio by over a fifth.
    private const int FewestEvents = 20;

    // Of the ratio's logarithm, from one season to the next, as the strain and the ages that it reaches change.
    private const double Drift = 0.25;

    /// <summary>The ratio in each path; null where nothing shows it.</summary>
    public static double[]? Of(Course course, Role outcome) =>
        course.Signal.Measure != Measure.Count ? null
        : course.Signal.Role == outcome ? [.. course.EachPath(_ => 1.0)]
        : (outcome == Role.Cases ? null : Severities.Of(course, outcome)?.SharesByPath())
            ?? OfLastYear(course, outcome);

    private static double[]? OfLastYear(Course course, Role outcome)
    {
        var (snapshot, step) = (course.Snapshot, course.Step);
        var alike = snapshot
            .Catalog.WithoutTotals.Where(signal =>
                signal.Measure == Measure.Count && signal.Disease == course.Signal.Disease
            )
            .ToList();
        if (
            alike.Count(signal => signal.Role == course.Signal.Role) > 1
            || alike.FindAll(signal => signal.Role == outcome) is not [var other]
            || !snapshot.StepsOf(other.Name).Contains(step)
            || snapshot.Reviewed(other.Name, step).GetValueOrDefault(course.Location) is not { } outcomes
        )
        {
            return null;
        }

        var year = course
            .Past.Known.Where(point => outcomes[point.Date] >= 0)
            .TakeLast((int)step.Rules().PerYear)
            .ToList();
        var (events, others) = (year.Sum(point => point.Value), year.Sum(point => outcomes[point.Date]));
        var doubt = Math.Sqrt(Drift * Drift + 1 / events + 1 / others);
        var random = Randomness.For(0, $"ratio of {outcome.Name()}");
        return Math.Min(events, others) < FewestEvents
            ? null
            : [.. course.EachPath(_ => others / events * Math.Exp(doubt * random.NextNormal()))];
    }
}
