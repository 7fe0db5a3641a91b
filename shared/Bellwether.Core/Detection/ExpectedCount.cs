using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Bellwether.Core.Detection;

/// <summary>
/// What a count should be if nothing has changed: a negative binomial. Its spread was learnt from only so many errors,
/// so its tails are stretched as Student's t stretches the normal's.
/// </summary>
/// <param name="Variance">Above the mean.</param>
/// <param name="Errors">How many independent errors the variance rests on.</param>
internal readonly record struct ExpectedCount(double Mean, double Variance, double Errors)
{
    // Anscombe's residuals beyond this are taken for outbreaks, as in Farrington's method.
    private const double OutlyingScore = 2.5;

    private double Size => Mean * Mean / (Variance - Mean);

    public double ChanceOfAtLeast(double count) =>
        count <= 0 ? 1 : Stretched(SpecialFunctions.BetaRegularized(count, Size, 1 - Mean / Variance));

    public double ChanceOfAtMost(double count) =>
        Stretched(SpecialFunctions.BetaRegularized(Size, count + 1, Mean / Variance));

    /// <summary>The lowest and highest whole counts that are each likelier than <paramref name="tail"/>.</summary>
    public (double Lower, double Upper) Range(double tail)
    {
        var self = this;
        return (
            FirstWhere(count => self.ChanceOfAtMost(count) >= tail),
            FirstWhere(count => self.ChanceOfAtLeast(count) < tail) - 1
        );
    }

    /// <summary>A count, drawn in to where it no longer looks like an outbreak or a missed report.</summary>
    public double Capped(double count)
    {
        // A count to the power 2/3 is nearly normal.
        var root = Math.Cbrt(Mean);
        var reach = OutlyingScore * 2 / 3 * Math.Sqrt(Variance) / root;
        var (low, high) = (Math.Max(0, root * root - reach), root * root + reach);
        return Math.Clamp(count, low * Math.Sqrt(low), Math.Max(Mean + 1, high * Math.Sqrt(high)));
    }

    private double Stretched(double chance)
    {
        var score = Normal.InvCDF(0, 1, Math.Clamp(chance, 1e-300, 1 - 1e-12));
        return StudentT.CDF(0, 1, Math.Max(1, Errors), score);
    }

    // With one or two errors behind it, no count may be rare enough; the search then ends far above any real one.
    private double FirstWhere(Func<double, bool> holds)
    {
        var (below, above) = (-1.0, Math.Ceiling(Mean));
        while (!holds(above) && above < 1e6 * (Mean + 1))
        {
            (below, above) = (above, 2 * above);
        }

        while (above - below > 1)
        {
            var middle = Math.Floor((below + above) / 2);
            (below, above) = holds(middle) ? (below, middle) : (middle, above);
        }

        return above;
    }
}
