using Bellwether.Core.Calendar;
using Bellwether.Models.Seasonal;

namespace Bellwether.Training.Seasonal;

/// <summary>
/// Finds the covariance under which some series are likeliest. Each of its numbers has a log-normal prior about a usual
/// value, which decides while the history is short.
/// </summary>
/// <param name="repeats">Whether the series are long enough for one year to be like another.</param>
internal sealed class CovarianceFit(Step step, bool repeats)
{
    private const int Numbers = 12;

    // A search by coordinates, in ever smaller moves on the log scale. The likelihood is flat near its top.
    private static readonly double[] Moves = [0.8, 0.8, 0.4, 0.4, 0.2, 0.2, 0.1];

    public Covariance To(IReadOnlyList<double[]> series)
    {
        var best = new double[Numbers];
        var lowest = Loss(best, series);
        foreach (var move in Moves)
        {
            for (var number = 0; number < Numbers; number++)
            {
                _ = Improves(number, move) || Improves(number, -move);
            }
        }

        return CovarianceAt(best);

        bool Improves(int number, double move)
        {
            double[] moved = [.. best];
            moved[number] += move;
            var loss = Loss(moved, series);
            var isBetter = loss < lowest;
            (best, lowest) = isBetter ? (moved, loss) : (best, lowest);
            return isBetter;
        }
    }

    /// <param name="logs">The logarithm of each number over its usual value.</param>
    private static Covariance CovarianceAt(double[] logs)
    {
        var factors = Array.ConvertAll(logs, Math.Exp);
        return new(
            Drift: new(0.3 * factors[0], 40 * factors[1]),
            Waves: new(0.3 * factors[2], 6 * factors[3]),
            Bursts: new(0.1 * factors[4], 3 * factors[5]),
            Year: new(0.3 * factors[6], 6 * factors[7]),
            Holidays: new(0.05 * factors[8], 0.6 * factors[9]),
            Years: 10 * factors[10],
            Noise: 0.15 * factors[11]
        );
    }

    // Twice the negative log of the posterior: Σ (e²/v + ln v) over the one-step errors, and the prior's squares.
    private double Loss(double[] logs, IReadOnlyList<double[]> series)
    {
        var longest = series.Max(each => (int?)each.Length) ?? 1;
        var predictor = new LinearPredictor(CovarianceAt(logs).AtLags(step, longest, repeats));
        var misfit = series
            .SelectMany(predictor.Errors)
            .Sum(each => each.Error * each.Error / each.Variance + Math.Log(each.Variance));
        return misfit + logs.Sum(log => log * log);
    }
}
