using Bellwether.Core.Forecasts;

namespace Bellwether.Core.Scoring;

/// <summary>How one forecast fared against the truth. Lower is better, except for coverage.</summary>
/// <param name="Dispersion">The part of WIS that comes from the intervals' width.</param>
/// <param name="Overprediction">The part that comes from quantiles lying above the truth.</param>
/// <param name="Underprediction">The part that comes from quantiles lying below it.</param>
/// <param name="LogWis">WIS after log(1 + x), which gives small and large locations like weight.</param>
/// <param name="RelativeError">|median − truth| / truth; null where the truth is zero.</param>
internal sealed record Score(
    double Dispersion,
    double Overprediction,
    double Underprediction,
    double LogWis,
    double AbsoluteError,
    double? RelativeError,
    bool In50,
    bool In80,
    bool In95
)
{
    /// <summary>
    /// The weighted interval score (Bracher et al. 2021): twice the mean pinball loss over the 23 levels.
    /// </summary>
    public double Wis => Dispersion + Overprediction + Underprediction;

    public static Score Of(Quantiles forecast, double truth)
    {
        var (dispersion, over, under) = Parts(forecast, truth);
        var log = Parts(forecast.Map(double.LogP1), double.LogP1(Math.Max(0, truth)));
        var error = Math.Abs(forecast.Median - truth);
        return new(
            dispersion,
            over,
            under,
            log.Dispersion + log.Over + log.Under,
            error,
            truth == 0 ? null : error / Math.Abs(truth),
            In(50),
            In(80),
            In(95)
        );

        bool In(int percent) => forecast.Interval(percent) is var (lower, upper) && lower <= truth && truth <= upper;
    }

    // WIS = (½·|y − median| + Σ_k [α_k/2·(u_k − l_k) + (l_k − y)⁺ + (y − u_k)⁺]) / (K + ½), over the K = 11 central
    // intervals.
    private static (double Dispersion, double Over, double Under) Parts(Quantiles forecast, double truth)
    {
        var (dispersion, over, under) = (
            0.0,
            Math.Max(0, forecast.Median - truth) / 2,
            Math.Max(0, truth - forecast.Median) / 2
        );
        for (var k = 0; k < Quantiles.MedianIndex; k++)
        {
            var (lower, upper) = (forecast.Values[k], forecast.Values[Quantiles.Count - 1 - k]);
            dispersion += Quantiles.Levels[k] * (upper - lower);
            over += Math.Max(0, lower - truth);
            under += Math.Max(0, truth - upper);
        }

        const double Weight = Quantiles.Count / 2.0;
        return (dispersion / Weight, over / Weight, under / Weight);
    }
}
