using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Outlooks;

/// <summary>
/// Makes the waves of different places and signals comparable. A value's height is the logarithm of how far it is above
/// the series' floor, and is 0 at its 95th percentile. Visits for a syndrome have a floor of other illnesses, which is
/// no wave.
/// </summary>
internal sealed record WaveScale(double Floor, double High, double Offset)
{
    private double Range => High - Floor + Offset;

    /// <summary>Null for a series that has shown no wave.</summary>
    public static WaveScale? Of(Series series, bool isCount)
    {
        var values = series.Values.ToArray();
        var (floor, high) = (Sample.Quantile(values, 0.2), Sample.Quantile(values, 0.95));
        var offset = Math.Max(isCount ? 1 : 0, 0.02 * high);
        return high > floor && floor >= 0 ? new(floor, high, offset) : null;
    }

    public double HeightOf(double value) => Math.Log((Math.Max(0, value - Floor) + Offset) / Range);

    public double ValueAt(double height) => Math.Exp(height) * Range - Offset + Floor;
}
