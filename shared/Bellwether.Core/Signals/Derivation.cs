using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Core.Signals;

/// <summary>Turns days into longer periods, totals into counts, and counts into totals.</summary>
internal static class Derivation
{
    public static Series Convert(Series series, Measure from, Measure to, Step step, DayOfWeek weekEnd)
    {
        var stepped = series.Step == step ? series : FromDays(series, from, step, weekEnd);
        if (from != to && to == Measure.Rise)
        {
            var totals = from == Measure.Total ? stepped : Totals(stepped);
            return step == Step.Day ? Rises(totals, 7) : totals.Map((date, total) => total - totals[date.AddDays(-7)]);
        }

        return from == to ? stepped
            : to == Measure.Total ? Totals(stepped)
            : Counts(stepped);
    }

    /// <summary>The rise over each step. The first is missing, since the total before it is unknown.</summary>
    public static Series Counts(Series totals) => Rises(totals, 1);

    /// <summary>The running sum of what was reported. A step with no report has no total.</summary>
    public static Series Totals(Series counts)
    {
        var total = 0.0;
        return counts.Map((_, count) => double.IsNaN(count) ? count : total += count);
    }

    /// <summary>Whether a total that is counted from the start of each year or season has started again.</summary>
    public static bool HasRestarted(double before, double now, DateOnly date, Step step) =>
        now < before / 2 || (now < before && step.Add(date, -2).Year < date.Year);

    /// <summary>One running total, from totals that start again.</summary>
    public static Series WithoutRestarts(Series totals)
    {
        var (carried, before) = (0.0, 0.0);
        return totals.Map(
            (date, total) =>
            {
                carried += HasRestarted(before, total, date, totals.Step) ? before : 0;
                before = total.Or(before);
                return double.IsNaN(total) ? total : carried + total;
            }
        );
    }

    private static Series Rises(Series totals, int periods)
    {
        var values = totals.Values;
        var rises = new double[values.Length];
        for (var i = 0; i < rises.Length; i++)
        {
            rises[i] = values[i] - (i < periods ? double.NaN : values[i - periods]);
        }

        return new(totals.Start, totals.Step, rises);
    }

    // A period with a missing day is missing, so only whole periods are ever used.
    private static Series FromDays(Series days, Measure measure, Step step, DayOfWeek weekEnd)
    {
        return Series.Build(step.EndOf(days.Start, weekEnd), days.End, step, ValueOf);

        double ValueOf(DateOnly end)
        {
            if (measure is Measure.Total or Measure.Rise)
            {
                return days[end];
            }

            var length = end.DaysSince(step.Add(end, -1));
            var sum = Enumerable.Range(0, length).Sum(back => days[end.AddDays(-back)]);
            return measure == Measure.Count ? sum : sum / length;
        }
    }
}
