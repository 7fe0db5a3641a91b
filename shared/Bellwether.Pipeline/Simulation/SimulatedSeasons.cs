using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Formats.Geography;

namespace Bellwether.Pipeline.Simulation;

/// <summary>
/// Simulated weekly flu: a wave each winter, ED visits a week ahead of admissions, and a newest week that is always
/// reported a fifth too low.
/// </summary>
/// <param name="lifelike">Whether states differ in size, as their populations do, and in when their waves come.</param>
internal sealed class SimulatedSeasons(int seed, int states = 8, int weeks = 130, bool lifelike = false)
{
    public const double FirstReported = 0.8;

    private static readonly double[] ThresholdsPerFiveMillion = [100, 280, 480, 780];

    private readonly double[][] _admissions =
    [
        .. Enumerable
            .Range(0, states)
            .Select(state => Simulate(Randomness.For(seed, $"state {state}"), weeks, lifelike)),
    ];

    public DateOnly LastWeek { get; init; } = new(2026, 1, 17);

    public IEnumerable<UsState> States => UsStates.All.Skip(1).Take(states);

    /// <summary>
    /// One release's rows, as the Wednesday <paramref name="weeksAgo"/> weeks before the last would have had them.
    /// </summary>
    public IEnumerable<(UsState State, DateOnly Week, double Admissions, double EdShare)> Release(int weeksAgo) =>
        from state in States.Index()
        from week in Enumerable.Range(0, weeks - weeksAgo)
        let admissions = _admissions[state.Index]
        let reported = Math.Round(
            admissions[week]
                * (lifelike ? state.Item.Population / 5e6 : 1)
                * (week == weeks - weeksAgo - 1 ? FirstReported : 1)
        )
        select (
            state.Item,
            LastWeek.AddDays(7 * (week + 1 - weeks)),
            reported,
            Math.Round(admissions[week + 1] / 20_000, 4)
        );

    /// <summary>The last releases as one table.</summary>
    public string Csv(int releases = 8) =>
        "as_of,location,date,flu-admissions,flu-ed-share\n"
        + string.Concat(
            from weeksAgo in Enumerable.Range(0, releases)
            from row in Release(weeksAgo)
            let values = $"{Text.Exact(row.Admissions)},{Text.Exact(row.EdShare)}"
            select $"{LastWeek.AddDays(4 - 7 * weeksAgo).Iso()},{row.State.Code},{row.Week.Iso()},{values}\n"
        );

    /// <summary>Thresholds of activity, in proportion to each state's population.</summary>
    public string ThresholdsCsv() =>
        "location,signal,low,moderate,high,very_high\n"
        + string.Concat(
            from state in States
            let cuts = ThresholdsPerFiveMillion.Select(cut => Text.Exact(Math.Round(cut * state.Population / 5e6)))
            select $"{state.Code},flu-admissions,{string.Join(',', cuts)}\n"
        );

    private static double[] Simulate(Random random, int weeks, bool lifelike)
    {
        var (size, drift) = (60 + 100 * random.NextDouble(), 0.0);
        var peak = weeks + 3 + (lifelike ? 10 * random.NextDouble() - 7 : 0);
        return
        [
            .. Enumerable
                .Range(0, weeks + 1)
                .Select(week =>
                    size
                    * Math.Exp(
                        1.5 * Math.Cos(Math.Tau * (week - peak) / 52.0)
                            + (drift = 0.85 * drift + 0.12 * random.NextNormal())
                    )
                ),
        ];
    }
}
