using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Core.Outbreaks;

/// <summary>How many times a Poisson count's variance a series has, apart from its trend and its weekdays.</summary>
internal static class Dispersion
{
    /// <summary>
    /// The square root of a count has the variance φ/4. Differences take out the rest: by day, from the week before and
    /// then from the day before; otherwise three times from the period before. It is never below 1.
    /// </summary>
    /// <param name="last">The last index that is read.</param>
    public static double Of(double[] counts, int last, Step step)
    {
        (int Back, int Times)[] terms =
            step == Step.Day ? [(0, 1), (1, -1), (7, -1), (8, 1)] : [(0, 1), (1, -3), (2, 3), (3, -1)];
        var periods = step == Step.Day ? 42 : 13;
        double[] squares =
        [
            .. from index in Enumerable.Range(last + 1 - periods, periods)
            where index >= terms[^1].Back
            select Math.Pow(terms.Sum(term => term.Times * Math.Sqrt(counts[index - term.Back] + 3 / 8.0)), 2),
        ];
        return Math.Max(1, (4 * Sample.Mean(squares) / terms.Sum(term => term.Times * term.Times)).Or(1));
    }
}
