using System.Numerics;
using MathNet.Numerics;

namespace Bellwether.Models.Forecasting;

/// <summary>A group's effect on a result, averaged over every order in which the groups could be switched on.</summary>
internal static class Shapley
{
    /// <summary>A coalition is a number with a bit for each group.</summary>
    public static bool IsIn(int coalition, int group) => (coalition >> group & 1) == 1;

    /// <param name="results">One for each coalition.</param>
    public static double Value(double[] results, int group)
    {
        var groups = BitOperations.Log2((uint)results.Length);

        // A coalition of s others comes just before this group in s!·(n − 1 − s)! of the n! orders.
        return Enumerable
            .Range(0, results.Length)
            .Where(others => !IsIn(others, group))
            .Sum(others =>
                (results[others | 1 << group] - results[others])
                / (groups * SpecialFunctions.Binomial(groups - 1, BitOperations.PopCount((uint)others)))
            );
    }
}
