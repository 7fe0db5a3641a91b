using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Scoring;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Pooled;

namespace Bellwether.Training.Ensemble;

/// <summary>
/// Learns weights and widths from hindcasts. Each is the best in hindsight, drawn toward its prior: with n rounds
/// scored and a prior worth k, the hindsight value has the share n/(n + k). A few weeks of one wave say little about
/// the next.
/// </summary>
/// <param name="trust">That share.</param>
internal sealed class Weighing(Combination combination, IReadOnlyList<Hindcast> hindcasts, double trust)
{
    private const double Move = 0.05;
    private const double MostChange = 2;
    private const double MostGain = 7;

    /// <summary>
    /// The mean weighted interval score on the z scale, of the first forecasts combined with these weights.
    /// </summary>
    public double ScoreOf(IReadOnlyList<double> weights) =>
        Sample.Mean([.. Combined(weights).Select(each => Score.Of(each.Z, each.Truth).Wis)]);

    /// <summary>Moves weight from one member to another for as long as that lowers the score.</summary>
    public double[] Weights(double[] prior)
    {
        var (best, score) = (prior, ScoreOf(prior));
        for (var improved = hindcasts.Count > 0; improved; )
        {
            var moves =
                from giver in Enumerable.Range(0, best.Length)
                from taker in Enumerable.Range(0, best.Length)
                where giver != taker && best[giver] > 0
                let amount = Math.Min(Move, best[giver])
                let moved = best.Select(
                        (weight, i) =>
                            weight
                            + (
                                i == taker ? amount
                                : i == giver ? -amount
                                : 0
                            )
                    )
                    .ToArray()
                select (Weights: moved, Score: ScoreOf(moved));
            var next = moves.DefaultIfEmpty((best, score)).MinBy(move => move.Item2);
            improved = next.Item2 < score * (1 - 1e-9);
            (best, score) = improved ? next : (best, score);
        }

        // A member that has barely joined is not made a leader by a few lucky weeks.
        var weights = prior
            .Zip(best, (before, learnt) => Math.Min(MostGain * before, double.Lerp(before, learnt, trust)))
            .ToList();
        return [.. weights.Select(weight => Math.Round(weight / weights.Sum(), 4))];
    }

    /// <summary>The factors that would have made the 50% and the 95% intervals hold just that share.</summary>
    public Calibration Widths(double[] weights, double priorTail)
    {
        var combined = Combined(weights).ToList();
        return new(Trust: 1, Centre: Factor(50, prior: 1), Tail: Factor(95, priorTail));

        double Factor(int percent, double prior)
        {
            var needed =
                from each in combined
                let edge = each.Truth > each.Z.Median ? each.Z.Interval(percent).Upper : each.Z.Interval(percent).Lower
                select Math.Abs(each.Truth - each.Z.Median) / (Math.Abs(edge - each.Z.Median) + 1e-9);
            var hindsight = Math.Clamp(Sample.Quantile(needed, percent / 100.0).Or(prior), 1 / MostChange, MostChange);
            return Math.Round(Math.Pow(prior, 1 - trust) * Math.Pow(hindsight, trust), 4);
        }
    }

    /// <summary>How the errors of the combined forecasts went together.</summary>
    public Dependence DependenceOf(double[] weights, Step step) =>
        Dependence.Of(
            [
                .. from each in hindcasts
                group Combination.Mean(each.Forecasts, weights).ScoreOf(each.Truth) by (
                    each.Origin,
                    each.Location
                ) into path
                select new PastScores(path.Key.Origin, path.Key.Location, [.. path]),
            ],
            step
        );

    private IEnumerable<(Quantiles Z, double Truth)> Combined(IReadOnlyList<double> weights) =>
        hindcasts.Select(each =>
            (Combination.Mean(each.Forecasts, weights).Map(combination.ToZ), combination.ToZ(each.Truth))
        );
}
