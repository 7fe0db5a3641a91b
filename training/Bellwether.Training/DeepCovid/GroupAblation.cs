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
        // Each is held to one fit, and draws anew: so the reference is how far a refit with nothing dropped lands.
        var full = Forecasts(newest, [], "reference").ConvertAll(draws => draws.Average());
        return new(
            asOf,
            Rank(without => [DistancesOf(Forecasts(newest, without), step => full[step])], eitherWay: false),
            past.Count == 0
                ? []
                : Rank(
                    without =>
                        past.ConvertAll(origin =>
                            DistancesOf(Forecasts(origin, without), step => table.ValueAt(origin + step + 1))
                        ),
                    eitherWay: true
                )
        );
    }

    // A replica's steps share their rows, so they count as one: its mean absolute distance.
    private static List<double> DistancesOf(List<double[]> forecasts, Func<int, double> from) =>
        [
            .. Enumerable
                .Range(0, forecasts[0].Length)
                .Select(replica =>
                    Sample.Mean([.. forecasts.Select((draws, step) => Math.Abs(draws[replica] - from(step)))])
                )
                .Where(double.IsFinite),
        ];

    private List<double[]> Forecasts(int origin, IReadOnlyList<string> without, string draw = "origin") =>
        new RegionFit(table, [.. _signals.Except(without)], origin, settings)
            .Train(_steps, settings.ExplainBootstraps, restarts: 1, Randomness.For(seed, $"{draw} {origin}"))
            .Forecasts;

    /// <param name="errorsWithout">For each origin, each replica's error.</param>
    /// <param name="eitherWay">Whether a group whose removal lowers the error is ranked too.</param>
    private List<GroupEffect> Rank(Func<IReadOnlyList<string>, List<List<double>>> errorsWithout, bool eitherWay)
    {
        var byOrigin = errorsWithout([]);
        List<double> reference = [.. byOrigin.SelectMany(errors => errors)];
        var tried = design.Groups.Where(pair => pair.Value.Any(_signals.Contains) && reference.Count > 1).ToList();
        var effects =
            from pair in tried
            let dropped = errorsWithout(pair.Value)
            let errors = dropped.SelectMany(each => each).ToList()
            let change = errors.Average() - reference.Average()
            let test = Welch(errors, reference)
            let isSteady = dropped
                .Zip(byOrigin)
                .All(origin => (origin.First.Mean() - origin.Second.Mean()) * change > 0)
            let counts = test.P < Significance / tried.Count
                && isSteady
                && (eitherWay ? Math.Abs(change) : change) > LeastChange * reference.Average()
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
