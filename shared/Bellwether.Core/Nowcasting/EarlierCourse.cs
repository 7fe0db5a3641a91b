using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Nowcasting;

/// <summary>
/// What the periods before it lead one to expect of a period: their mean, carried on at their growth. How many periods
/// it reads, whether it heeds their growth, and by day the weekday, is whatever has foretold the settled periods best.
/// </summary>
internal sealed class EarlierCourse
{
    // A usual change in the logarithm from one stretch to the next. A change within counting noise of it is shrunk.
    private const double UsualChange = 0.35;
    private const double MostChange = 1;

    // The relative error that is assumed, as if seen in two periods; and the least that is believed.
    private const double UsualError = 0.3;
    private const double UsualErrorPeriods = 2;
    private const double LeastError = 0.08;

    // It keeps a series with no case open to one.
    private const double LeastCount = 0.1;

    private readonly Rule _rule;
    private readonly double _relativeVariance;

    /// <param name="counts">NaN where missing.</param>
    /// <param name="settled">How many of them, from the first, will not change.</param>
    public EarlierCourse(double[] counts, int settled, Step step)
    {
        int[] lengths = step == Step.Day ? [7, 14] : [1, 2, 4];
        double[]?[] weekdays = step == Step.Day ? [null, WeekdaysOf(counts, settled)] : [null];
        var tried = Enumerable.Range(0, settled).TakeLast(PeriodsTried(step)).ToList();
        bool[] growths = [true, false];
        (_rule, _relativeVariance) = (
            from length in lengths
            from shares in weekdays
            from grows in growths
            let rule = new Rule(length, shares, grows)
            select (rule, Variance: RelativeVariance(counts, tried, rule))
        ).MinBy(rival => rival.Variance);
    }

    /// <summary>How many settled periods it reads.</summary>
    public static int Reach(Step step) => PeriodsTried(step) + (step == Step.Day ? Cycle.Reach(step) : 8);

    /// <summary>NaN with no earlier count.</summary>
    public double MeanAt(double[] counts, int index) => Mean(counts, index, _rule);

    /// <summary>That of counting, and its own past error.</summary>
    public double VarianceAt(double mean) => mean + Math.Max(_relativeVariance, LeastError * LeastError) * mean * mean;

    private static int PeriodsTried(Step step) => step == Step.Day ? 28 : 13;

    // An open day takes the share of the last settled day of its weekday.
    private static double[] WeekdaysOf(double[] counts, int settled)
    {
        var shares = new double[counts.Length];
        for (var day = 0; day < shares.Length; day++)
        {
            shares[day] =
                day < settled + 3 ? Cycle.At(Step.Day, counts, day).Or(1)
                : day >= 7 ? shares[day - 7]
                : 1;
        }

        return shares;
    }

    private static double Mean(double[] counts, int index, Rule rule)
    {
        var (length, weekdays, grows) = rule;
        var (near, far) = (Math.Max(0, index - length), Math.Max(0, index - 2 * length));
        var last = Sample.Mean(counts.AsSpan(near..index)) + LeastCount / length;
        var before = Sample.Mean(counts.AsSpan(far..near)) + LeastCount / length;
        var noise = (1 / last + 1 / before) / length;
        var change = Math.Log(last / before) * UsualChange * UsualChange / (UsualChange * UsualChange + noise);

        // The last stretch's middle lies (length + 1) / 2 periods back.
        var growth = Math.Clamp(change.Or(0), -MostChange, MostChange) * (length + 1) / (2 * length);
        return last * Math.Exp(grows ? growth : 0) * (weekdays?[index] ?? 1);
    }

    private static double RelativeVariance(double[] counts, List<int> tried, Rule rule)
    {
        var (excess, weights) = (UsualErrorPeriods * UsualError * UsualError, UsualErrorPeriods);
        foreach (var index in tried)
        {
            var mean = Mean(counts, index, rule);
            var size = (mean + counts[index]) / 2;
            if (size > 0)
            {
                // A small count is mostly chance, and says little of the relative error.
                var weight = Math.Pow(size / (size + 1 / (UsualError * UsualError)), 2);
                excess += weight * (Math.Pow(counts[index] - mean, 2) - size) / (size * size);
                weights += weight;
            }
        }

        return excess / weights;
    }

    private sealed record Rule(int Length, double[]? Weekdays, bool Grows);
}
