using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using Bellwether.Models.Planning;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Measures;

/// <summary>Counts an impact from an effect's draws, each scenario beside its own unchanged draw.</summary>
internal static class ImpactCounter
{
    private static readonly Role[] Outcomes = [Role.Cases, Role.Admissions, Role.Deaths];

    /// <param name="hasIndirect">Whether the compartments were run.</param>
    public static Impact Of(Effect effect, bool hasIndirect, Language language)
    {
        var (unchanged, course) = (effect.Unchanged, effect.Unchanged.Course);
        var changed = unchanged with { Draws = effect.Changed };
        var (before, after) = (EventsIn(unchanged.Draws), EventsIn(effect.Changed));
        var direct = effect.Direct is null ? null : EventsIn(effect.Direct);
        var outcomes =
            from role in Outcomes.Union([course.Signal.Role])
            let ratios = course.Signal is { Measure: Measure.Total } total && total.Role == role
                ? [.. course.EachPath(_ => 1.0)]
                : OutcomeRatios.Of(course, role)
            where ratios is not null
            select new AvertedOutcome(
                role,
                role != course.Signal.Role,
                Scaled(ratios, draw => before[draw]),
                Scaled(ratios, draw => before[draw] - after[draw]),
                direct is null ? null : Scaled(ratios, draw => before[draw] - direct[draw]),
                direct is null || !hasIndirect ? null : Scaled(ratios, draw => direct[draw] - after[draw])
            );
        var impact = new Impact(
            course.Location,
            course.Forecast.Name ?? course.Location,
            [],
            Estimate.Of(before.Zip(after, (was, now) => (1 - now / was).Or(0))),
            [.. outcomes],
            BedsOf(unchanged, changed),
            course.Signal.Measure == Measure.Total ? null : PeakOf(unchanged, changed),
            [
                .. unchanged.Dates.Select(
                    (date, period) =>
                        new ScenarioPeriod(date, Estimate.Of(unchanged.In(period)), Estimate.Of(changed.In(period)))
                ),
            ]
        );
        return impact with { Sentences = [.. new ImpactWords(language, course.Signal, course.Step).Of(impact)] };

        double[] EventsIn(double[][] draws) =>
            Array.ConvertAll(draws, draw =>
                course.Signal.Measure == Measure.Total ? draw[^1] - course.Forecast.NewestValue : draw.Sum()
            );

        Estimate Scaled(double[] ratios, Func<int, double> eventsIn) =>
            Estimate.Of(
                Enumerable.Range(0, before.Length).Select(draw => ratios[SeasonCourse.PathOf(draw)] * eventsIn(draw))
            );
    }

    private static AvertedBeds? BedsOf(SeasonCourse unchanged, SeasonCourse changed)
    {
        if ((BedNeeds.Of(unchanged), BedNeeds.Of(changed)) is not ({ } before, { } after))
        {
            return null;
        }

        var (was, now) = (
            BedNeeds.Counted(before, before.Course.Snapshot),
            BedNeeds.Counted(after, after.Course.Snapshot)
        );
        var averted = before.Peaks().Zip(after.Peaks(), (first, second) => first.Size - second.Size);
        return new(
            was.Most,
            now.Most,
            Estimate.Of(averted),
            now.Capacity,
            now.ChanceOverCapacity,
            was.ChanceOverCapacity
        );
    }

    private static PeakChange? PeakOf(SeasonCourse unchanged, SeasonCourse changed)
    {
        var (before, after) = (unchanged.Peaks(), changed.Peaks());
        var atAnEnd = before.Count(peak => peak.Period == 0 || peak.Period == unchanged.Dates.Length - 1);
        return 2 * atAnEnd > before.Length || unchanged.Step == Step.Day
            ? null
            : new(
                Estimate.Of(before.Select(peak => peak.Size)),
                Estimate.Of(after.Select(peak => peak.Size)),
                Estimate.Of(before.Zip(after, (was, now) => (double)(now.Period - was.Period)))
            );
    }
}
