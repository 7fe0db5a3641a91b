using MathNet.Numerics.Statistics;

namespace Bellwether.Core.Detection;

/// <summary>
/// How far like places stand from one baseline together, as they do in a holiday week or a hard winter. It is believed
/// only as far as they have done so before, so that a jump everywhere is still unusual everywhere.
/// </summary>
internal sealed class SharedDeparture
{
    // With fewer, the place that is being judged would move the median itself.
    private const int FewestPlaces = 5;
    private const double MostDeviations = 3;

    // So that a departure can be learnt where there has been none.
    private const double LeastLimit = 0.05;

    private double _squares;
    private double _count;

    /// <summary>The factor of the next period.</summary>
    /// <param name="ratios">Each place's count over its expectation. They are reordered.</param>
    public double Next(double[] ratios)
    {
        if (ratios.Length < FewestPlaces)
        {
            return 1;
        }

        var departure = Math.Log(ArrayStatistics.MedianInplace(ratios));
        var limit = _count > 0 ? MostDeviations * Math.Sqrt(_squares / _count) : Math.Abs(departure);
        limit = Math.Max(LeastLimit, limit);
        departure = Math.Clamp(departure, -limit, limit);
        _squares = PastErrors.Discount * _squares + departure * departure;
        _count = PastErrors.Discount * _count + 1;
        return Math.Exp(departure);
    }
}
