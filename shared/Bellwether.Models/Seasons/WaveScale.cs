using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Seasons;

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
        var sorted = Sample.Sorted(series.Values);
        var (floor, high) = (Sample.QuantileOfSorted(sorted, 0.2), Sample.QuantileOfSorted(sorted, 0.95));
        var offset = Math.Max(isCount ? 1 : 0, 0.02 * high);
        return high > floor && floor >= 0 ? new(floor, high, offset) : null;
    }

    public double AboveFloor(double value) => Math.Max(0, value - Floor) + Offset;

    public double HeightOf(double value) => Math.Log(AboveFloor(value) / Range);
}
