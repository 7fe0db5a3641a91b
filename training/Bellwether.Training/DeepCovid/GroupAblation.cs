using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.DeepCovid;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bellwether.Training.DeepCovid;

/// <summary>
/// The paper's Algorithm 2: retrain without each group of signals, and test whether the replicas' errors change.
/// </summary>
internal sealed class GroupAblation(RegionTable table, DeepCovidDesign design, DeepCovidSettings settings, int seed)
{
    private const double Significance = 0.05;

    // The replicas share their data, so t grows with their number and overstates the evidence. A group must also move
    // the error by this share.
    private const double LeastChange = 0.1;

    private readonly int _steps = settings.Steps - settings.Slack;
    private readonly IReadOnlyList<string> _signals = table.Signals;

    /// <summary>Welch's two-sided test of equal means.</summary>
    public static (double T, double P) Welch(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        var (a, b) = (first.Variance() / first.Count, second.Variance() / second.Count);
        if (!(a + b > 0))
        {
            return (0, 1);
        }

        var t = (first.Mean() - second.Mean()) / Math.Sqrt(a + b);
        return (
            t,
            2
                * StudentT.CDF(
                    0,
                    1,
                    (a + b) * (a + b) / (a * a / (first.Count - 1) + b * b / (second.Count - 1)),
                    -Math.Abs(t)
                )
        );
    }

    public Ablations Run(DateOnly asOf)
    {
        var (newest, week) = (table.Target.Count - 1, 7 / design.Step.Rules().UsualDays);
        var past = Enumerable
            .Range(0, settings.ExplainOrigins)
            .Select(back => newest - _steps - week * back)
            .Where(origin =>
                origin > 0
                && !double.IsNaN(table.ValueAt(origin))
                && new RegionFit(table, [], origin, settings).CanReach(_steps)
            )
            .ToList();
        var full = Forecasts(newest, []);
        return new(
            asOf,
            Rank(without =>
                (without.Count == 0 ? full : Forecasts(newest, without)).SelectMany(
                    (draws, step) => draws.Select(draw => Math.Abs(draw - full[step].Average()))
                )
            ),
            past.Count == 0
                ? []
                : Rank(without =>
                    past.SelectMany(origin =>
                        Forecasts(origin, without)
                            .SelectMany(
                                (draws, step) => draws.Select(draw => Math.Abs(draw - table.ValueAt(origin + step + 1)))
                            )
                    )
                )
        );
    }

    private List<double[]> Forecasts(int origin, IReadOnlyList<string> without) =>
        new RegionFit(table, [.. _signals.Except(without)], origin, settings)
            .Train(_steps, settings.ExplainBootstraps, restarts: 1, Randomness.For(seed, $"origin {origin}"))
            .Forecasts;

    private List<GroupEffect> Rank(Func<IReadOnlyList<string>, IEnumerable<double>> errorsWithout)
    {
        List<double> reference = [.. errorsWithout([]).Where(double.IsFinite)];
        var effects =
            from pair in design.Groups
            where pair.Value.Any(_signals.Contains) && reference.Count > 1
            let errors = errorsWithout(pair.Value).Where(double.IsFinite).ToList()
            let change = errors.Average() - reference.Average()
            let test = Welch(errors, reference)
            let counts = test.P < Significance && Math.Abs(change) > LeastChange * reference.Average()
            orderby counts descending, change descending
            select (
                counts,
                effect: new GroupEffect(
                    pair.Key,
                    Text.Significant(change, 4),
                    Text.Significant(test.T, 4),
                    Text.Significant(test.P, 3),
                    null
                )
            );
        return [.. effects.Select((each, index) => each.effect with { Rank = each.counts ? index + 1 : null })];
    }
}
