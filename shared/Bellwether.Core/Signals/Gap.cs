using Bellwether.Core.Calendar;

namespace Bellwether.Core.Signals;

/// <summary>A run of periods with no value, from its first index up to the index after its last.</summary>
internal sealed record Gap(Series Series, int Start, int End)
{
    // Beside counts this high, chance gives a zero less than once in a hundred million.
    private const double TooManyForZero = 20;
    private const int LongestCovered = 31;

    public int Length => End - Start;

    /// <summary>NaN at the series' start.</summary>
    public double Before => Start > 0 ? Series.Values[Start - 1] : double.NaN;

    /// <summary>NaN at the series' end.</summary>
    public double After => End < Series.Count ? Series.Values[End] : double.NaN;

    public bool IsInside => double.IsFinite(Before + After);

    /// <summary>The smaller of the values beside it.</summary>
    public double Level => double.MinNumber(Before, After);

    public static IEnumerable<Gap> In(Series series, Func<double, bool> isGap)
    {
        for (var end = 0; end < series.Count; end++)
        {
            var start = end;
            while (end < series.Count && isGap(series.Values[end]))
            {
                end++;
            }

            if (end > start)
            {
                yield return new(series, start, end);
            }
        }
    }

    public bool CouldMean(Absent meaning) =>
        meaning switch
        {
            Absent.Zero => !(Level >= TooManyForZero),
            Absent.Covered => IsInside && Length * Series.Step.Rules().UsualDays < LongestCovered,
            _ => true,
        };
}
