using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models.Panels;
using Bellwether.Models.Pooled;

namespace Bellwether.Models.Ensemble;

/// <summary>
/// Makes one forecast of several: the weighted mean at each level, then spread about its median on the scale z = (value
/// + offset)^¼. On that scale, which lies between counts and their logarithms, an error weighs about the same in a
/// small location as in a large one.
/// </summary>
internal sealed class Combination(Signal target)
{
    private readonly double _offset = target.IsAdditive ? RootScale.CountOffset : 0;

    /// <param name="weights">They need not sum to 1.</param>
    public static Quantiles Mean(IReadOnlyList<Quantiles> members, IReadOnlyList<double> weights)
    {
        var (sums, total) = (new double[Quantiles.Count], weights.Sum());
        for (var member = 0; member < members.Count; member++)
        {
            for (var level = 0; level < sums.Length; level++)
            {
                sums[level] += weights[member] * members[member].Values[level];
            }
        }

        return new(sums.Select(sum => sum / total));
    }

    public double ToZ(double value) => Math.Sqrt(Math.Sqrt(Math.Max(0, value) + _offset));

    public Quantiles Spread(Quantiles mean, Calibration widths)
    {
        double[] z = [.. mean.Values.Select(ToZ)];
        return new(z.Select((_, level) => Math.Pow(Math.Max(0, widths.Apply(z, level)), 4) - _offset));
    }
}
