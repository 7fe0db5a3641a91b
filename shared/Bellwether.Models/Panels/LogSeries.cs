using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Models.Panels;

/// <summary>
/// One series as the network reads it: u = ln(x + c), where c is 1 for counts and 2% of a year's mean for rates. By
/// day, x is the mean of the last seven, which has no weekday in it. Whatever is read at an index uses no later value.
/// </summary>
internal sealed class LogSeries
{
    private const int DaysInWeek = 7;
    private const int WeeksOfWeekdays = 8;

    private readonly double[] _filled;
    private readonly Lazy<UsualYear> _usual;

    /// <param name="values">NaN where missing.</param>
    /// <param name="logs">u, at the same indices.</param>
    public LogSeries(LogLayout layout, double[] values, double[] logs, double offset, bool isCount)
    {
        Layout = layout;
        Values = values;
        Logs = logs;
        Offset = offset;
        IsCount = isCount;
        First = Array.FindIndex(logs, double.IsFinite);
        _filled = Interpolated(logs);
        _usual = new(() => new(layout, logs, First));
    }

    public LogLayout Layout { get; }

    public double[] Values { get; }

    public double[] Logs { get; }

    public double Offset { get; }

    public bool IsCount { get; }

    /// <summary>The index of the first value; −1 if there is none.</summary>
    public int First { get; }

    public UsualYear Usual => _usual.Value;

    /// <summary>u with its gaps bridged. Before the first value it is that value.</summary>
    public double this[int index] => _filled[Math.Max(index, 0)];

    /// <param name="known">How many of the values may set the offset.</param>
    public static LogSeries Of(LogLayout layout, double[] values, bool isCount, int known)
    {
        var last = Array.FindLastIndex(values, Math.Min(known, values.Length) - 1, double.IsFinite);
        var lastYear = values.AsSpan(Math.Max(0, last + 1 - layout.PeriodsIn(1))..(last + 1));
        var offset = isCount ? 1 : Math.Max(1e-9, 0.02 * Sample.Mean(lastYear).Or(0));
        var logs = new double[values.Length];
        for (var i = 0; i < logs.Length; i++)
        {
            var level =
                layout.Unit == 1 || double.IsNaN(values[i])
                    ? values[i]
                    : Sample.Mean(values.AsSpan(Math.Max(0, i + 1 - layout.Unit)..(i + 1)));
            logs[i] = Math.Log(Math.Max(0, level) + offset);
        }

        return new(layout, values, logs, offset, isCount);
    }

    public bool Has(int index) => (uint)index < (uint)Logs.Length && double.IsFinite(Logs[index]);

    /// <summary>Bridged u over the periods up to an index, or as many of them as there have been.</summary>
    public ReadOnlySpan<double> Window(int index, int periods) =>
        _filled.AsSpan(Math.Max(First, index + 1 - periods)..(index + 1));

    public double LogOf(double value) => Math.Log(Math.Max(0, value) + Offset);

    /// <summary>
    /// What a forecast is measured from, by periods ahead modulo the array's length. It is u; by day, with each
    /// weekday's recent share of the week put back.
    /// </summary>
    public double[] Anchors(int index)
    {
        if (Layout.Step != Step.Day)
        {
            return [Logs[index]];
        }

        var (reported, expected) = (new double[DaysInWeek], new double[DaysInWeek]);

        for (var day = index; day > Math.Max(First + 5, index - DaysInWeek * WeeksOfWeekdays); day--)
        {
            // The mean that ends three days on is centred on this day.
            var level = Math.Exp(this[Math.Min(index, day + 3)]) - Offset;
            if (Values[day] >= 0 && level > 0.2 * Offset)
            {
                var weekday = (day - index + DaysInWeek * WeeksOfWeekdays) % DaysInWeek;
                var weight = level / (level + 10 * Offset);
                reported[weekday] += weight * Values[day] / level;
                expected[weekday] += weight;
            }
        }

        // Half a week of no pattern is mixed in, so that a few days do not make one.
        var shares = reported.Zip(expected, (sum, weight) => (sum + 0.5) / (weight + 0.5)).ToList();
        var mean = Math.Exp(Logs[index]) - Offset;
        return [.. shares.Select(share => LogOf(mean * share / shares.Average()))];
    }

    /// <summary>The values that changes from the anchors lead to, for each period after an index.</summary>
    public IEnumerable<double[]> ValuesAfter(int index, IEnumerable<double[]> changes)
    {
        // A bound on what an input unlike any in training can do.
        const double MostAboveHighest = 500;
        var highest = LogOf(MostAboveHighest * (Offset + Sample.Max(Values.AsSpan(0, index + 1))));
        var anchors = Anchors(index);
        return changes.Select(
            (own, step) =>
                Array.ConvertAll(own, change =>
                    Math.Exp(Math.Min(highest, anchors[(step + 1) % anchors.Length] + change)) - Offset
                )
        );
    }

    private static double[] Interpolated(double[] logs)
    {
        var filled = (double[])logs.Clone();
        var last = -1;
        for (var i = 0; i < logs.Length; i++)
        {
            if (double.IsNaN(logs[i]))
            {
                filled[i] = last < 0 ? 0 : logs[last];
                continue;
            }

            for (var gap = last + 1; gap < i; gap++)
            {
                filled[gap] = last < 0 ? logs[i] : double.Lerp(logs[last], logs[i], (gap - last) / (double)(i - last));
            }

            last = i;
        }

        return filled;
    }
}
