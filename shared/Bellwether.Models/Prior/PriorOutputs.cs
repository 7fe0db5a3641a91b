using Bellwether.Core.Forecasts;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Prior;

/// <summary>
/// Turns the network's outputs, nine quantiles of the change in u at each knot, into all 23 at any distance.
/// </summary>
internal static class PriorOutputs
{
    /// <summary>
    /// Linear between knots, and in the normal score between levels. Past the last knot it stays as it is there.
    /// </summary>
    public static double[] ChangesAt(LogLayout layout, ReadOnlySpan<float> outputs, int ahead)
    {
        var (knots, levels, scores) = (layout.Knots, LogLayout.Levels, Quantiles.NormalScores);
        var below = Math.Clamp(Array.FindLastIndex(knots, knot => knot <= ahead), 0, knots.Length - 2);
        var way = Math.Min(1, (ahead - knots[below]) / (double)(knots[below + 1] - knots[below]));
        var learnt = new double[levels.Length];
        for (var i = 0; i < learnt.Length; i++)
        {
            learnt[i] = double.Lerp(outputs[below * levels.Length + i], outputs[(below + 1) * levels.Length + i], way);
        }

        Array.Sort(learnt);
        return Quantiles.Interpolated(Array.ConvertAll(levels, level => scores[level]), learnt);
    }

    /// <summary>The forecast of each of the periods after an index.</summary>
    public static List<Quantiles> Path(LogSeries series, int index, float[] outputs, int periods) =>
        [.. ValuesAhead(series, index, outputs, periods).Select(values => new Quantiles(values))];

    public static double[] Medians(LogSeries series, int index, float[] outputs, int periods) =>
        [.. ValuesAhead(series, index, outputs, periods).Select(values => Math.Max(0, values[Quantiles.MedianIndex]))];

    private static IEnumerable<double[]> ValuesAhead(LogSeries series, int index, float[] outputs, int periods) =>
        series.ValuesAfter(
            index,
            Enumerable.Range(1, periods).Select(ahead => ChangesAt(series.Layout, outputs, ahead))
        );
}
