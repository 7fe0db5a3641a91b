using Bellwether.Core.Calendar;

namespace Bellwether.Models.Panels;

/// <summary>How far back and ahead the network of one step looks, in that step's periods.</summary>
/// <param name="Lags">The twelve distances back between which it sees each change.</param>
/// <param name="Windows">Ten spans, short to long, over which it sees means, extremes and roughness.</param>
/// <param name="Knots">The twelve distances ahead that it forecasts. Those between are interpolated.</param>
/// <param name="Unit">The periods in a change that is worth measuring: days go by the week.</param>
/// <param name="Memory">The most periods that it reads.</param>
internal sealed record LogLayout(Step Step, int[] Lags, int[] Windows, int[] Knots, int Unit, int Memory)
{
    private static readonly LogLayout[] ByStep =
    [
        new(
            Step.Day,
            Lags: [1, 2, 3, 4, 5, 7, 10, 14, 18, 22, 28, 35],
            Windows: [3, 7, 14, 21, 28, 42, 63, 91, 182, 364],
            Knots: [1, 2, 4, 7, 10, 14, 21, 28, 38, 52, 72, 104],
            Unit: 7,
            Memory: 1200
        ),
        new(
            Step.Week,
            Lags: [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 19],
            Windows: [2, 3, 4, 6, 8, 13, 26, 52, 104, 208],
            Knots: [1, 2, 3, 4, 5, 6, 8, 11, 15, 20, 26, 34],
            Unit: 1,
            Memory: 370
        ),
        new(
            Step.Month,
            Lags: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
            Windows: [2, 3, 4, 6, 9, 12, 18, 24, 48, 96],
            Knots: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
            Unit: 1,
            Memory: 160
        ),
    ];

    /// <summary>
    /// The places among the 23 of the levels that it learns: 1, 2.5, 10, 25 and 50%, and their mirrors.
    /// </summary>
    public static int[] Levels { get; } = [0, 1, 3, 6, 11, 16, 19, 21, 22];

    public int Outputs => Knots.Length * Levels.Length;

    public int Reach => Knots[^1];

    public static LogLayout Of(Step step) => ByStep[(int)step];

    /// <summary>The periods in so many years.</summary>
    public int PeriodsIn(int years) => (int)Math.Round(years * Step.Rules().PerYear);
}
