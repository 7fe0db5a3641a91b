using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Core.Signals;

/// <summary>What the time of year, or by day the weekday, does to a series. Only earlier cycles are read.</summary>
internal static class Cycle
{
    private const int Years = 5;
    private const int Weeks = 8;
    private const int DaysInWeek = 7;

    /// <summary>How many periods before a value are read for it.</summary>
    public static int Reach(Step step) =>
        step == Step.Day ? DaysInWeek * (Weeks + 1) : (int)((Years + 0.1) * step.Rules().PerYear);

    /// <summary>A number that the count at an index should be in proportion to; NaN with no earlier cycle.</summary>
    public static double At(Step step, double[] counts, int index) =>
        step == Step.Day ? WeekdayShare(counts, index) : UsualForTimeOfYear(step, counts, index);

    // Years are averaged by their square roots, so that one with an outbreak counts for less.
    private static double UsualForTimeOfYear(Step step, double[] counts, int index)
    {
        var neighbours = step == Step.Week ? 3 : 0;
        var (roots, years, periods) = (0.0, 0, 0.0);
        for (var back = 1; back <= Years; back++)
        {
            var anniversary = index - (int)Math.Round(back * step.Rules().PerYear);
            var (sum, weights) = (0.0, 0.0);
            for (var apart = -neighbours; apart <= neighbours && anniversary >= neighbours; apart++)
            {
                if (counts[anniversary + apart] is >= 0 and var count)
                {
                    var weight = 1 - Math.Abs(apart) / (neighbours + 1.0);
                    sum += weight * count;
                    weights += weight;
                }
            }

            if (weights > 0)
            {
                roots += Math.Sqrt(sum / weights + 0.25);
                periods += weights;
                years++;
            }
        }

        // Half a case is added, since years with none do not show that there can be none.
        return Math.Pow(roots / years, 2) - 0.25 + 0.5 / periods;
    }

    private static double WeekdayShare(double[] counts, int index)
    {
        var (onWeekday, onAnyDay, weeks) = (0.0, 0.0, 0);
        for (var day = index - DaysInWeek; day >= Math.Max(3, index - Weeks * DaysInWeek); day -= DaysInWeek)
        {
            if (counts[day] >= 0)
            {
                onWeekday += counts[day];
                onAnyDay += Sample.Mean(counts.AsSpan(day - 3, DaysInWeek));
                weeks++;
            }
        }

        return weeks > 0 ? (onWeekday + 1) / (onAnyDay + 1) : double.NaN;
    }
}
