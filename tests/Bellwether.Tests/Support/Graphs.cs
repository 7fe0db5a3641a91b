using Bellwether.Core.Forecasts;
using Bellwether.Training.Export;

namespace Bellwether.Tests.Support;

internal static class Graphs
{
    /// <summary>
    /// A model to import: each quantile of each step is a fixed multiple of the newest of four values, and the median
    /// is <paramref name="factor"/> times it.
    /// </summary>
    public static byte[] Multiple(double factor, int steps = 6, int levels = Quantiles.Count)
    {
        var graph = new OnnxGraph("multiple");
        var weights = new double[3 * steps * levels].Concat(
            Enumerable.Range(0, steps * levels).Select(i => factor * (0.5 + Quantiles.Levels[i % levels]))
        );
        graph.Output(
            "quantiles",
            graph.Apply("MatMul", graph.Input("history", 4), graph.Floats(weights, 4, steps * levels)),
            steps * levels
        );
        return graph.ToBytes();
    }
}
