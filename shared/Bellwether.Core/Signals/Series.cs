using Bellwether.Core.Calendar;

namespace Bellwether.Core.Signals;

/// <summary>
/// Evenly spaced values, read by date. NaN is missing, and so is every date outside the series: missing is never zero.
/// </summary>
internal sealed class Series(DateOnly start, Step step, double[] values)
{
    // A blank keeps its bound, plus one, in these spare bits of its NaN, so that it is stored and laid over like any
    // value.
    private const long BoundBits = 0x3_FFFE;

    private readonly StepRules _rules = step.Rules();

    /// <summary>
    /// The NaN of a cell that was there but held no number, such as a suppressed count. Unlike a period with no row, it
    /// is never taken for zero.
    /// </summary>
    public static double Blank { get; } = BitConverter.Int64BitsToDouble(0x7FF8_0000_0000_0001);

    public DateOnly Start { get; } = start;

    public Step Step { get; } = step;

    public ReadOnlySpan<double> Values => values;

    public int Count => values.Length;

    public DateOnly End => DateAt(Count - 1);

    /// <summary>The date of the newest value that is not missing.</summary>
    public DateOnly? Newest => Array.FindLastIndex(values, double.IsFinite) is var last and >= 0 ? DateAt(last) : null;

    public IEnumerable<(DateOnly Date, double Value)> Known
    {
        get
        {
            for (var i = 0; i < values.Length; i++)
            {
                if (!double.IsNaN(values[i]))
                {
                    yield return (DateAt(i), values[i]);
                }
            }
        }
    }

    public double this[DateOnly date]
    {
        get
        {
            var index = _rules.Between(Start, date);
            return (uint)index < (uint)Count && DateAt(index) == date ? values[index] : double.NaN;
        }
    }

    public static bool IsBlank(double value) =>
        (BitConverter.DoubleToInt64Bits(value) & ~BoundBits) == BitConverter.DoubleToInt64Bits(Blank);

    /// <summary>A blank that is known to be at most a whole number, as <c>&lt;5</c> is at most 4.</summary>
    public static double AtMost(ushort most) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(Blank) | (most + 1L) << 1);

    /// <summary>Null for anything but such a blank.</summary>
    public static long? BoundOf(double value) =>
        IsBlank(value) && (BitConverter.DoubleToInt64Bits(value) & BoundBits) >> 1 is var stored and > 0
            ? stored - 1
            : null;

    /// <summary>Whether a value stands for a period that has no row at all.</summary>
    public static bool IsAbsent(double value) => double.IsNaN(value) && !IsBlank(value);

    public static Series Build(DateOnly first, DateOnly last, Step step, Func<DateOnly, double> valueOn)
    {
        var values = new double[PeriodsIn(first, last, step)];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = valueOn(step.Add(first, i));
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
        var merged = new double[step.Between(start, layers.Max(layer => layer.End)) + 1];
        Array.Fill(merged, double.NaN);
        foreach (var layer in layers)
        {
            var target = merged.AsSpan(step.Between(start, layer.Start), layer.Count);
            var source = layer.Values;
            for (var i = 0; i < source.Length; i++)
            {
                target[i] = double.IsNaN(source[i]) && !IsAbsent(target[i]) ? target[i] : source[i];
            }
        }

        return new(start, step, merged);
    }

    /// <summary>This series with a later one laid over it.</summary>
    public Series Under(Series later) =>
        later.Start <= Start && later.End >= End && later.HasNoGaps() ? later : Overlay([this, later]);

    public DateOnly DateAt(int index) => _rules.Add(Start, index);

    /// <summary>The value some periods after a date, or before it if <paramref name="periods"/> is negative.</summary>
    public double After(DateOnly date, int periods) => this[_rules.Add(date, periods)];

    public Series Until(DateOnly last) => last >= End ? this : new(Start, Step, values[..PeriodsIn(Start, last, Step)]);

    public Series Map(Func<DateOnly, double, double> change)
    {
        var changed = new double[Count];
        for (var i = 0; i < changed.Length; i++)
        {
            changed[i] = change(DateAt(i), values[i]);
        }

        return new(Start, Step, changed);
    }

    private static int PeriodsIn(DateOnly first, DateOnly last, Step step)
    {
        var periods = step.Between(first, last);
        return last < first ? 0 : periods + (step.Add(first, periods) <= last ? 1 : 0);
    }

    private bool HasNoGaps() => Array.TrueForAll(values, double.IsFinite);
}
