using System.Numerics.Tensors;
using Bellwether.Training.Layers;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Training.Pooled;

/// <summary>
/// A ridge regression of the change after each step on the standardised inputs: a pooled autoregression. It is fitted
/// to Huber's loss by reweighted least squares, so it lies near the median.
/// </summary>
internal sealed class MedianLine
{
    private const int Rows = 16_384;
    private const int Passes = 4;

    // For each row; as if every input had noise of this variance.
    private const float Penalty = 0.1f;

    // A larger error in z counts by its size, and not by its square.
    private const float Knee = 0.03f;

    private readonly int _features;
    private readonly int _width;
    private readonly float[] _inputs;
    private readonly float[][] _changes;

    public MedianLine(RowSampler sampler, Standardiser standardiser, int steps)
    {
        _features = standardiser.Mean.Length;
        _width = Matrices.Padded(_features + 1);
        _inputs = new float[Rows * _width];
        _changes = [.. Enumerable.Range(0, Rows).Select(_ => new float[steps])];
        for (var row = 0; row < Rows; row++)
        {
            sampler.Next(Row(_inputs, row)[.._features], _changes[row]);
            standardiser.Apply(Row(_inputs, row)[.._features]);
            Row(_inputs, row)[_features] = 1;
        }
    }

    /// <summary>A slope for each input, and then the intercept.</summary>
    /// <param name="step">From 0.</param>
    public float[] Fit(int step)
    {
        var line = new float[_width];
        var weighted = new float[_inputs.Length];
        for (var pass = 0; pass < Passes; pass++)
        {
            var moments = new float[_width];
            for (var row = 0; row < Rows; row++)
            {
                var change = _changes[row][step];
                var error = Math.Abs(change - TensorPrimitives.Dot(Row(_inputs, row), line));
                var weight = float.IsNaN(change) ? 0 : 2 * Knee / Math.Max(Knee, error) / Rows;
                TensorPrimitives.Multiply(Row(_inputs, row), weight, Row(weighted, row));
                TensorPrimitives.MultiplyAdd(Row(weighted, row), weight > 0 ? change : 0, moments, moments);
            }

            line = Solved(weighted, moments);
        }

        return line[..(_features + 1)];
    }

    // (XᵀWX + λI)·β = XᵀWy, with next to no penalty on the intercept.
    private float[] Solved(float[] weighted, float[] moments)
    {
        var products = new float[_width * _width];
        Matrices.MultiplyAdd(weighted, _inputs, products, _width, Rows, _width, transposed: true);
        var penalties = Matrix<float>.Build.DenseDiagonal(_width, _width, i => i == _features ? 1e-3f : Penalty);
        var normal = Matrix<float>.Build.Dense(_width, _width, products) + penalties;
        return [.. normal.Cholesky().Solve(Vector<float>.Build.Dense(moments))];
    }

    private Span<float> Row(float[] matrix, int row) => matrix.AsSpan(row * _width, _width);
}
