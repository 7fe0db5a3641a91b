using Bellwether.Core.Forecasts;
using Bellwether.Models.Prior.Inputs;

namespace Bellwether.Models.Prior;

/// <summary>
/// Turns the network's outputs, nine quantiles of the change in u at each knot, into all 23 at any distance.
/// </summary>
internal static class PriorOutputs
{
    // A bound on what an input unlike any in training can do.
    private const double MostAboveHighest = 500;

    /// <summary>
    /// Linear between knots, and in the normal score between levels. Past the last knot it stays as it is there.
    /// </summary>
    public static double[] ChangesAt(PriorLayout layout, ReadOnlySpan<float> outputs, int ahead)
    {
        var (knots, levels, scores) = (layout.Knots, PriorLayout.Levels, Quantiles.NormalScores);
        var below = Math.Clamp(Array.FindLastIndex(knots, knot => knot <= ahead), 0, knots.Length - 2);
        var way = Math.Min(1, (ahead - knots[below]) / (double)(knots[below + 1] - knots[below]));
        var learnt = new double[levels.Length];
        for (var i = 0; i < learnt.Length; i++)
        {
            learnt[i] = double.Lerp(outputs[below * levels.Length + i], outputs[(below + 1) * levels.Length + i], way);
        }

        Array.Sort(learnt);
        var all = new double[Quantiles.Count];
        for (int level = 0, i = 0; level < all.Length; level++)
        {
            i += level > levels[i + 1] ? 1 : 0;
            all[level] = double.Lerp(
                learnt[i],
                learnt[i + 1],
                (scores[level] - scores[levels[i]]) / (scores[levels[i + 1]] - scores[levels[i]])
            );
        }

        return all;
    }

    /// <summary>The forecast of each of the periods after an index.</summary>
    public static List<Quantiles> Path(LogSeries series, int index, float[] outputs, int periods) =>
        [.. ValuesAhead(series, index, outputs, periods).Select(values => new Quantiles(values))];

    public static double[] Medians(LogSeries series, int index, float[] outputs, int periods) =>
        [
            .. ValuesAhead(series, index, outputs, periods)
                .Select(values => Math.Max(0, values.ElementAt(Quantiles.MedianIndex))),
        ];

    private static IEnumerable<IEnumerable<double>> ValuesAhead(
        LogSeries series,
        int index,
        float[] outputs,
        int periods
    )
    {
        var highest = series.LogOf(
            MostAboveHighest * (series.Offset + series.Values.Take(index + 1).Where(double.IsFinite).Max())
        );
        var anchors = series.Anchors(index);
        return from ahead in Enumerable.Range(1, periods)
            let anchor = anchors[ahead % anchors.Length]
            select ChangesAt(series.Layout, outputs, ahead)
                .Select(change => Math.Exp(Math.Min(highest, anchor + change)) - series.Offset);
    }
}
