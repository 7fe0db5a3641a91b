using System.Numerics.Tensors;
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
        var quantiles = new double[Quantiles.Count];
        TensorPrimitives.ConvertChecked<float, double>(
            outputs.Slice((step - 1) * Quantiles.Count, Quantiles.Count),
            quantiles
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
            var width = outputs.Length / rows.Count;
            return
            [
                .. rows.Select(
                    (_, row) => steps.Select(step => MeanAt(outputs.AsSpan(row * width, width), reach, step)).ToArray()
                ),
            ];
        };

    private static double[] MeanAt(ReadOnlySpan<float> outputs, int reach, int step)
    {
        var networks = outputs.Length / (reach * Quantiles.Count);
        var mean = new double[Quantiles.Count];
        for (var network = 0; network < networks; network++)
        {
            TensorPrimitives.Add(mean, Sorted(outputs[(network * reach * Quantiles.Count)..], step), mean);
        }

        TensorPrimitives.Divide(mean, networks, mean);
        return mean;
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
