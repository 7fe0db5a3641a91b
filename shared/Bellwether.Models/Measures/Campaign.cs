using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Measures;

/// <summary>Coverage through a season: the share of people who have been vaccinated by each day.</summary>
internal sealed class Campaign(Func<DateOnly, double> coverageOn)
{
    // New doses with no dates of their own are spread over so many days.
    private const int DaysOfNewDoses = 56;

    // The share of a season's doses that are given by the end of each month, as in the US Flu Scenario Modeling Hub's
    // usual campaign, which begins in August.
    private static readonly double[] UsualPace = [0, 0.06, 0.25, 0.59, 0.77, 0.85, 0.91, 0.95, 0.97, 0.99, 1];

    public double On(DateOnly day) => coverageOn(day);

    /// <summary>The usual pace, from a first day to a final coverage.</summary>
    public static Campaign Usual(DateOnly start, double final) =>
        Through([.. UsualPace.Select((share, months) => (start.AddMonths(months).AddDays(-1), final * share))]);

    /// <summary>Straight between some known coverages, and level before and after them.</summary>
    public static Campaign Through(IReadOnlyList<(DateOnly Date, double Share)> known) =>
        new(day =>
        {
            var next = known.Count(point => point.Date < day);
            if (next == 0 || next == known.Count)
            {
                return known[Math.Min(next, known.Count - 1)].Share;
            }

            var (before, after) = (known[next - 1], known[next]);
            return double.Lerp(
                before.Share,
                after.Share,
                day.DaysSince(before.Date) / (double)after.Date.DaysSince(before.Date)
            );
        });

    /// <summary>Some known coverages, with the usual pace before the first and after the last.</summary>
    /// <param name="final">Null to go on as the usual pace would from the last.</param>
    public static Campaign Partly(DateOnly start, IReadOnlyList<(DateOnly Date, double Share)> known, double? final)
    {
        var (usual, through, first, last) = (Usual(start, 1), Through(known), known[0], known[^1]);
        var left = 1 - usual.On(last.Date);
        var end = final ?? Math.Min(1, (last.Share / usual.On(last.Date)).Or(last.Share));
        return new(day =>
            day < first.Date ? first.Share * (usual.On(day) / usual.On(first.Date)).Or(0)
            : day <= last.Date ? through.On(day)
            : double.Lerp(last.Share, end, ((usual.On(day) - usual.On(last.Date)) / left).Or(1))
        );
    }

    /// <summary>The campaign with the doses between a change's dates moved, or made more or fewer.</summary>
    /// <param name="season">Its first and last days.</param>
    public Campaign Changed(CovariateChange change, (DateOnly First, DateOnly Last) season)
    {
        if (change.Covariate == Levers.Campaign)
        {
            return new(day => On(day) - Within(day) + Within(day.AddDays(-(int)change.Shift!)));
        }

        var (final, doses) = (On(season.Last), Within(season.Last));
        var more = change.Scale is { } scale ? (scale - 1) * doses : change.Apply(100 * final) / 100 - final;
        if (final + more > 1 + 1e-9 || doses + more < -1e-9)
        {
            throw BellwetherException.WrongCall(
                "changes",
                $"Coverage cannot go from {Text.Percent(final)} to {Text.Percent(final + more)}: "
                    + $"between the change's dates it can be "
                    + $"from {Text.Percent(final - doses)} to 100%."
            );
        }

        var first = change.From ?? season.First;
        var added = Through([(first.AddDays(-1), 0), (change.To ?? first.AddDays(DaysOfNewDoses), more)]);

        // More doses than were planned between those dates would not keep to that plan's pace.
        return more > doses
            ? new(day => On(day) + added.On(day))
            : new(day => On(day) + (more * Within(day) / doses).Or(0));

        double Within(DateOnly day) =>
            day < change.From
                ? 0
                : On(day > change.To ? change.To.Value : day) - (change.From is { } from ? On(from.AddDays(-1)) : 0);
    }
}
