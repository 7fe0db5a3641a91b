using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Models.Simlr;

internal sealed record FittedWeek(DateOnly End, double Cases, double Beta, double Gamma);

internal sealed record NextPolicy(double Relaxes, double Stays, double Tightens);

/// <param name="Regions">For a nation, how many regions' chances were weighed; otherwise 0.</param>
/// <param name="PolicyChanges">Those of the last eight weeks; null if the location has no policy data.</param>
internal sealed record SimlrFigures(
    IReadOnlyList<FittedWeek> Fitted,
    IReadOnlyList<PolicyChange>? PolicyChanges,
    int Regions,
    NextPolicy NextPolicy,
    IReadOnlyList<ExpertWeek> Weeks
) : Figures
{
    private const int WeeksShown = 12;

    /// <summary>The growth expert's share of the forecast's logarithm.</summary>
    public double? GrowthWeight { get; init; }

    /// <summary>The share by which one tightening lowers cases after three weeks.</summary>
    public Estimate? TighteningLowers { get; init; }

    /// <summary>How many past changes that was estimated from; with none it is an assumption.</summary>
    public int? ChangesStudied { get; init; }

    public static string InWords(Estimate reduction, int changes) =>
        $"A tightening is taken to lower cases by {Text.Percent(reduction.Median)} after three weeks (90% interval "
        + $"{Text.Percent(reduction.Lower)} to {Text.Percent(reduction.Upper)}), and a relaxation to raise them alike. "
        + (
            changes > 0
                ? $"The direction is assumed, and the size is estimated from {Text.Count(changes, "past change")}."
                : "That is an assumption: the data have too few past changes to estimate it."
        );

    public static SimlrFigures Of(
        IReadOnlyList<SirWeek> history,
        PolicyOutlook own,
        int regions,
        double[] next,
        ExpertWeek[] weeks
    ) =>
        new(
            [
                .. history
                    .TakeLast(WeeksShown)
                    .Select(week => new FittedWeek(week.End, week.Cases, week.Beta, week.Gamma)),
            ],
            own.HasData ? own.Changes : null,
            regions,
            new(next[0], next[1], next[2]),
            weeks
        );

    public IEnumerable<string> Narrate()
    {
        var (now, last) = (Fitted[^1], Weeks[^1]);
        yield return $"In the week to {now.End.Iso()}, transmission β was {Text.Readable(now.Beta)} a "
            + $"day and removal γ {Text.Readable(now.Gamma)}. "
            + $"Their trends give {Text.Readable(Weeks[0].Beta)} and {Text.Readable(Weeks[0].Gamma)} for the week "
            + "after.";
        yield return (Regions, PolicyChanges) switch
        {
            (> 0, _) => $"Policy changes are those of its {Regions} regions, weighed by population.",
            (_, null) => "There are no data on its tracked policies.",
            (_, []) => "No tracked policy has changed in eight weeks.",
            _ => $"Lately: {string.Join("; ", PolicyChanges.TakeLast(3).Select(Describe))}.",
        };
        if (Regions > 0 || PolicyChanges is not null)
        {
            yield return $"The chance that policy tightens in a coming week is {Text.Percent(NextPolicy.Tightens)}, "
                + $"and that it relaxes {Text.Percent(NextPolicy.Relaxes)}.";
        }

        yield return $"For the week to {last.End.Iso()}, following the trend gives "
            + $"{Text.Readable(last.TrendCases)}, "
            + $"with weight {Text.Percent(last.TrendWeight)}; "
            + $"repeating the last week gives {Text.Readable(last.LastWeekCases)}, "
            + $"with weight {Text.Percent(1 - last.TrendWeight)}.";
        if (last.GrowthCases is { } damped)
        {
            yield return $"Recent growth, fading week by week, gives {Text.Readable(damped)}, "
                + $"and has {Text.Percent(GrowthWeight!.Value)} of the weight against those two together.";
        }

        if (last.PolicyFactor is { } factor && Math.Abs(factor - 1) >= 0.005)
        {
            yield return $"Policy changes {(factor < 1 ? "lower" : "raise")} that week by "
                + $"{Text.Percent(Math.Abs(factor - 1))}. "
                + InWords(TighteningLowers!, ChangesStudied!.Value);
        }

        yield return $"Together these give {Text.Readable(last.Forecast ?? last.Cases)} for that week.";
    }

    private static string Describe(PolicyChange change) =>
        $"{change.Policy} {(change.Direction > 0 ? "tightened" : "relaxed")} on {change.Date.Iso()}";
}
