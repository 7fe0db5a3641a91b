using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Models.Simlr;

/// <summary>
/// One whole week: its cases and removals, the state at its end, and the rates that fit its seven days best.
/// </summary>
internal sealed record SirWeek(DateOnly End, double Cases, double Removals, SirState State, double Beta, double Gamma)
{
    /// <summary>The cases of its last three days.</summary>
    public double LateCases { get; init; }
}

/// <summary>A region's daily cases as weeks of an SIR model, in which a case is infectious for 14 days.</summary>
internal static class RegionHistory
{
    private const int InfectiousDays = 14;

    private static readonly SnapshotCache<
        (string Cases, string Location, Prior? Beta, Prior? Gamma),
        IReadOnlyList<SirWeek>
    > Cache = new();

    /// <summary>Oldest first; empty if the location has no cases or no population.</summary>
    public static IReadOnlyList<SirWeek> Of(Snapshot snapshot, string cases, string location, PolicyTables tables) =>
        Cache.Get(snapshot, (cases, location, tables.BetaPrior, tables.GammaPrior), () =>
            snapshot.PlaceOf(location).Population is { } people && DailyCases(snapshot, cases, location) is { } daily
                ? Weeks(daily, people, snapshot.Dataset.WeekEnd, tables)
                : []
        );

    /// <summary>
    /// The paper's cleaning. A negative day is missing; missing days, and zeros amid steady counts, share the next
    /// report; a day is capped at four standard deviations above the mean of the ten before.
    /// </summary>
    public static double[] Clean(Series daily)
    {
        var draft = new Draft(daily.Map((_, cases) => cases < 0 ? 0 : cases.Or(0)));
        DailyCounts.ShareUnreported(draft);
        var days = draft.Values;
        for (var day = 10; day < days.Length; day++)
        {
            // With small counts the cap would forbid any outbreak from starting.
            var (mean, variance) = (Sample.Mean(days.AsSpan(day - 10, 10)), 0.0);
            foreach (var cases in days.AsSpan(day - 10, 10))
            {
                variance += (cases - mean) * (cases - mean) / 10;
            }

            days[day] = Math.Min(days[day].Or(mean), Math.Max(20, mean + 4 * Math.Sqrt(Math.Max(variance, mean))));
        }

        return [.. days.Select(cases => cases.Or(0))];
    }

    /// <summary>
    /// Minimises the squared one-day errors of ΔS = −β·a and ΔI = β·a − γ·I, plus (rate − mean)²/(2σ²) for
    /// each prior. Null if the days do not determine the rates.
    /// </summary>
    public static (double Beta, double Gamma)? Fit(IReadOnlyList<SirState> days, Prior? beta, Prior? gamma)
    {
        var (onBeta, onGamma) = (Strength(beta), Strength(gamma));
        double aa = onBeta,
            ai = 0,
            ii = onGamma,
            forBeta = onBeta * (beta?.Mean ?? 0),
            forGamma = onGamma * (gamma?.Mean ?? 0);
        foreach (var (today, tomorrow) in days.Zip(days.Skip(1)))
        {
            var (a, i, rise) = (today.Contacts, today.Infected, tomorrow.Infected - today.Infected);
            (aa, ai, ii) = (aa + 2 * a * a, ai + a * i, ii + i * i);
            (forBeta, forGamma) = (
                forBeta + a * (rise + today.Susceptible - tomorrow.Susceptible),
                forGamma - i * rise
            );
        }

        var normal = Matrix<double>.Build.Dense(2, 2, [aa, -ai, -ai, ii]);
        return aa * ii - ai * ai > 1e-9 && normal.Solve(Vector<double>.Build.Dense([forBeta, forGamma])) is var rates
            ? (Math.Max(0, rates[0]), Math.Max(0, rates[1]))
            : null;

        static double Strength(Prior? prior) => prior is null ? 0 : 1 / (2 * prior.Deviation * prior.Deviation);
    }

    // A week's count is shared evenly among its days, and a week without one repeats the last.
    private static Series? DailyCases(Snapshot snapshot, string signal, string location)
    {
        if (snapshot.StepsOf(signal).Contains(Step.Day))
        {
            return snapshot.Reviewed(signal, Step.Day).GetValueOrDefault(location) is { Newest: { } last } daily
                ? new(daily.Start, Step.Day, Clean(daily.Until(last)))
                : null;
        }

        if (snapshot.Comparable(signal).GetValueOrDefault(location) is not { Newest: { } newest } weeks)
        {
            return null;
        }

        var known = 0.0;
        return Series.Build(weeks.Known.First().Date.AddDays(-6), newest, Step.Day, day =>
            known = Math.Max(0, weeks[day.EndOfWeek(snapshot.Dataset.WeekEnd)] / 7).Or(known)
        );
    }

    private static List<SirWeek> Weeks(Series daily, double people, DayOfWeek weekEnd, PolicyTables tables)
    {
        var cases = daily.Values.ToArray();
        var states = new SirState[cases.Length];
        for (var day = 0; day < cases.Length; day++)
        {
            states[day] = (day > 0 ? states[day - 1] : new(people, 0, people)).After(
                cases[day],
                day >= InfectiousDays ? cases[day - InfectiousDays] : 0
            );
        }

        List<SirWeek> weeks = [];
        for (
            var end = daily.Start.AddDays(InfectiousDays + 7).EndOfWeek(weekEnd).DaysSince(daily.Start);
            end < cases.Length;
            end += 7
        )
        {
            var (beta, gamma) = Fit(states[(end - 7)..(end + 1)], tables.BetaPrior, tables.GammaPrior)
                ?? (weeks is [.., var last] ? (last.Beta, last.Gamma) : (0, 0));
            var added = cases[(end - 6)..(end + 1)].Sum();
            weeks.Add(
                new(
                    daily.DateAt(end),
                    added,
                    added + states[end - 7].Infected - states[end].Infected,
                    states[end],
                    beta,
                    gamma
                )
                {
                    LateCases = cases[(end - 2)..(end + 1)].Sum(),
                }
            );
        }

        return weeks;
    }
}
