using Bellwether.Core.Calendar;

namespace Bellwether.Core.Signals;

/// <summary>
/// Evenly spaced values, read by date. NaN is missing, and so is every date outside the series: missing is never zero.
/// </summary>
internal sealed class Series(DateOnly start, Step step, double[] values)
{
    public DateOnly Start { get; } = start;

    public Step Step { get; } = step;

    public ReadOnlySpan<double> Values => values;

    public int Count => values.Length;

    public DateOnly End => DateAt(Count - 1);

    /// <summary>The date of the newest value that is not missing.</summary>
    public DateOnly? Newest => Array.FindLastIndex(values, double.IsFinite) is var last and >= 0 ? DateAt(last) : null;

    public IEnumerable<(DateOnly Date, double Value)> Known =>
        Enumerable.Range(0, Count).Where(i => !double.IsNaN(values[i])).Select(i => (DateAt(i), values[i]));

    public double this[DateOnly date]
    {
        get
        {
            var (index, offGrid) = Math.DivRem(date.DaysSince(Start), Step.Days());
            return offGrid == 0 && (uint)index < (uint)Count ? values[index] : double.NaN;
        }
    }

    public static Series Build(DateOnly first, DateOnly last, Step step, Func<DateOnly, double> valueOn)
    {
        var values = new double[last < first ? 0 : last.DaysSince(first) / step.Days() + 1];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = valueOn(first.AddDays(i * step.Days()));
        }

        return new(first, step, values);
    }

    /// <summary>Lays series of one step over each other. A later one wins wherever it has a value.</summary>
    public static Series Overlay(IReadOnlyList<Series> layers)
    {
        if (layers.Count == 1)
        {
            return layers[0];
        }

        var (start, step) = (layers.Min(layer => layer.Start), layers[0].Step);
        var merged = new double[layers.Max(layer => layer.End).DaysSince(start) / step.Days() + 1];
        Array.Fill(merged, double.NaN);
        foreach (var layer in layers)
        {
            var target = merged.AsSpan(layer.Start.DaysSince(start) / step.Days(), layer.Count);
            var source = layer.Values;
            for (var i = 0; i < source.Length; i++)
            {
                target[i] = double.IsNaN(source[i]) ? target[i] : source[i];
            }
        }

        return new(start, step, merged);
    }

    public DateOnly DateAt(int index) => Start.AddDays(index * Step.Days());

    public Series Until(DateOnly last) => last >= End ? this : Build(Start, last, Step, date => this[date]);

    public Series Map(Func<DateOnly, double, double> change) =>
        Build(Start, End, Step, date => change(date, this[date]));
}
