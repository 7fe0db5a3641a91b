using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Profiles;
using MathNet.Numerics.Distributions;

namespace Bellwether.Core.Outbreaks;

/// <summary>One draw of the share of cases that end in an outcome, and of the delay to it.</summary>
/// <param name="Weights">The delay, by period.</param>
internal sealed record OutcomeDraw(double Share, double DelayDays, double[] Weights);

/// <summary>
/// The share of cases who die, or are admitted. While an outbreak grows, outcomes over cases is too low, so they are
/// divided by the cases whose outcome is due (Nishiura et al., 2009). The mean delay is weighed by how well it lines
/// the two curves up; in steady growth it cannot be told from the share, and its doubt then goes into the share's
/// interval.
/// </summary>
/// <param name="usualDays">The mean delay before the data.</param>
/// <param name="doubt">The standard deviation of its logarithm.</param>
internal sealed class OutcomeShare(Step step, double usualDays, double doubt)
{
    /// <summary>Older outcomes may have met other care, or other testing.</summary>
    public const int DaysUsed = 112;

    public const int FewestDue = 10;

    private const int DelaysTried = 21;
    private const double FurthestScore = 2.5;

    // Delays to death and to admission commonly have a standard deviation of about this share of their mean.
    private const double Variation = 0.7;

    private readonly List<(double Score, double Days, double[] Weights)> _delays =
    [
        .. from i in Enumerable.Range(0, DelaysTried)
        let score = FurthestScore * (2.0 * i / (DelaysTried - 1) - 1)
        let days = usualDays * Math.Exp(doubt * score)
        select (score, days, new Delay(days, Variation * days).Weights(step.Rules().UsualDays)),
    ];

    /// <summary>How many periods before an outcome its case may lie.</summary>
    public int Reach => _delays[^1].Weights.Length;

    /// <summary>A share that is given, with the delay as it is before the data.</summary>
    public IReadOnlyList<OutcomeDraw> Assuming(double share, int count, Random random)
    {
        double[] chances = [.. _delays.Select(delay => Math.Exp(-delay.Score * delay.Score / 2))];
        return
        [
            .. from _ in Enumerable.Range(0, count)
            let delay = _delays[Categorical.Sample(random, chances)]
            select new OutcomeDraw(share, delay.Days, delay.Weights),
        ];
    }

    /// <summary>Null where the outcomes of too few cases are due.</summary>
    /// <param name="cases">Complete, on the same periods as the outcomes.</param>
    /// <param name="outcomes">As reported; NaN where one is not to be used.</param>
    /// <param name="knownShares">
    /// How much of each has been reported; null if they are dated by their cases' onset.
    /// </param>
    public IReadOnlyList<OutcomeDraw>? Estimate(
        double[] cases,
        double[] outcomes,
        double[]? knownShares,
        int count,
        Random random
    )
    {
        var used = Enumerable.Range(0, outcomes.Length).Where(period => outcomes[period] >= 0).ToList();
        var seen = used.ConvertAll(period => outcomes[period]);
        var due = _delays.ConvertAll(delay =>
            used.ConvertAll(period => DueIn(period, cases, delay.Weights, knownShares))
        );
        if (due[DelaysTried / 2].Sum() < FewestDue)
        {
            return null;
        }

        var fits = due.ConvertAll(own => LogLikelihood(seen, own));
        var dispersion = DispersionOf(seen, due[fits.IndexOf(fits.Max())]);
        var logChances = fits.Zip(_delays, (fit, delay) => fit / dispersion - delay.Score * delay.Score / 2).ToList();
        double[] chances = [.. logChances.Select(each => Math.Exp(each - logChances.Max()))];
        var (total, totalsDue) = (seen.Sum(), due.ConvertAll(own => own.Sum()));
        return [.. Enumerable.Range(0, count).Select(_ => Draw(Categorical.Sample(random, chances)))];

        // Each case has one outcome at most, so a high share varies less than a Poisson count would.
        OutcomeDraw Draw(int delay)
        {
            var variance = dispersion * Math.Max(0.2, 1 - total / Math.Max(totalsDue[delay], cases.Sum()));
            var share = Gamma.Sample(random, total / variance + 0.5, totalsDue[delay] / variance);
            return new(share, _delays[delay].Days, _delays[delay].Weights);
        }
    }

    private static double DueIn(int period, double[] cases, double[] weights, double[]? knownShares)
    {
        if (knownShares is null)
        {
            return cases[period] * weights.Take(cases.Length - period).Sum();
        }

        var due = 0.0;
        for (var back = 0; back < weights.Length && back <= period; back++)
        {
            due += weights[back] * cases[period - back];
        }

        return due * knownShares[period];
    }

    // Given their number, how outcomes fall on the periods does not depend on the share.
    private static double LogLikelihood(List<double> seen, List<double> due)
    {
        var total = due.Sum();
        return seen.Zip(due, (count, own) => count * Math.Log(own / total + 1e-9)).Sum();
    }

    // Pearson's, less what chance would explain.
    private static double DispersionOf(List<double> seen, List<double> due)
    {
        var share = seen.Sum() / due.Sum();
        double[] squares =
        [
            .. seen.Zip(due, (count, own) => (Count: count, Mean: share * own))
                .Where(each => each.Mean >= 1)
                .Select(each => Math.Pow(each.Count - each.Mean, 2) / each.Mean),
        ];
        return Math.Max(1, (Sample.Mean(squares) - Math.Sqrt(2.0 / squares.Length)).Or(1));
    }
}
