using System.Numerics.Tensors;
using Bellwether.Core.Numerics;
using Bellwether.Training.Layers;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Ridge regression on standardised inputs. It is fitted to Huber's loss by reweighted least squares, so it lies near
/// the median.
/// </summary>
internal sealed class RidgeLine
{
    private const int Passes = 4;

    // For each row; as if every input had noise of about this variance.
    private const float Penalty = 0.1f;
    private const float PenaltyOnIntercept = 0.001f;

    private readonly int _rows;
    private readonly int _features;
    private readonly int _width;
    private readonly float[] _inputs;

    /// <param name="inputs">Rows of <paramref name="features"/> values, end to end.</param>
    public RidgeLine(ReadOnlySpan<float> inputs, int features)
    {
        (_rows, _features, _width) = (inputs.Length / features, features, Matrices.Padded(features + 1));
        _inputs = new float[_rows * _width];
        for (var row = 0; row < _rows; row++)
        {
            inputs.Slice(row * features, features).CopyTo(Row(_inputs, row));
            Row(_inputs, row)[features] = 1;
        }
    }

    /// <summary>A slope for each input, and then the intercept.</summary>
    /// <param name="labels">NaN for a row that is to be left out.</param>
    /// <param name="knee">A larger error counts by its size, and not by its square.</param>
    public float[] Fit(float[] labels, float knee)
    {
        var line = new float[_width];
        var weighted = new float[_inputs.Length];
        for (var pass = 0; pass < Passes; pass++)
        {
            var moments = new float[_width];
            for (var row = 0; row < _rows; row++)
            {
                if (float.IsNaN(labels[row]))
                {
                    continue;
                }

                var error = Math.Abs(labels[row] - TensorPrimitives.Dot(Row(_inputs, row), line));
                var weight = 2 * knee / Math.Max(knee, error) / _rows;
                TensorPrimitives.Multiply(Row(_inputs, row), weight, Row(weighted, row));
                TensorPrimitives.MultiplyAdd(Row(weighted, row), labels[row], moments, moments);
            }

            line = Solved(weighted, moments);
        }

        return line[..(_features + 1)];
    }

    // (XᵀWX + λI)·β = XᵀWy.
    private float[] Solved(float[] weighted, float[] moments)
    {
        var products = new float[_width * _width];
        Matrices.MultiplyAdd(weighted, _inputs, products, _width, _rows, _width, transposed: true);
        var line = Ridge.Solve(
            Matrix<float>.Build.Dense(_width, _width, products).ToDouble(),
            Matrix<float>.Build.Dense(_width, 1, moments).ToDouble(),
            i => i == _features ? PenaltyOnIntercept : Penalty
        );
        return line.ToSingle().ToColumnMajorArray();
    }

    private Span<float> Row(float[] matrix, int row) => matrix.AsSpan(row * _width, _width);
}
