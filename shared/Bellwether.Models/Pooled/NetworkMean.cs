using Bellwether.Core.Forecasts;
using Bellwether.Models.Columns;

namespace Bellwether.Models.Pooled;

/// <summary>For each row of columns, and each step ahead, the 23 quantiles of the change in z.</summary>
internal delegate double[][][] ChangeModel(IReadOnlyList<float[]> rows, IReadOnlyList<int> steps);

/// <summary>Averages the networks' quantiles, level by level.</summary>
internal static class NetworkMean
{
    /// <summary>One network's quantiles for one step, sorted, since nothing in training stops them crossing.</summary>
    public static double[] Sorted(ReadOnlySpan<float> outputs, int step)
    {
        var quantiles = Array.ConvertAll(
            outputs.Slice((step - 1) * Quantiles.Count, Quantiles.Count).ToArray(),
            value => (double)value
        );
        Array.Sort(quantiles);
        return quantiles;
    }

    /// <param name="networks">From rows to outputs by row, network, step and level.</param>
    /// <param name="reach">How many steps each network gives.</param>
    public static ChangeModel Of(Func<IReadOnlyList<float[]>, float[]> networks, int reach) =>
        (rows, steps) =>
        {
            var outputs = networks(rows);
            return
            [
                .. from row in outputs.Chunk(outputs.Length / rows.Count)
                let byNetwork = row.Chunk(reach * Quantiles.Count).ToList()
                select steps.Select(step => MeanAt(byNetwork, step)).ToArray(),
            ];
        };

    private static double[] MeanAt(List<float[]> networks, int step)
    {
        var sorted = networks.ConvertAll(outputs => Sorted(outputs, step));
        return [.. Enumerable.Range(0, Quantiles.Count).Select(level => sorted.Average(each => each[level]))];
    }
}

/// <summary>A trained model, ready to be asked.</summary>
internal sealed record PooledNetworks(PooledDesign Design, ColumnSet Columns, ChangeModel Raw)
{
    /// <inheritdoc cref="ChangeModel"/>
    public double[][][] Changes(IReadOnlyList<float[]> rows, IReadOnlyList<int> steps) =>
        [
            .. Raw(rows, steps)
                .Select(row => row.Zip(steps, (raw, step) => Design.Calibrations[step - 1].Apply(raw)).ToArray()),
        ];
}
