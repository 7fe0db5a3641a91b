using System.Numerics.Tensors;
using Bellwether.Training.Export;

namespace Bellwether.Training.Layers;

/// <summary>y = x·W + b over a batch of rows. The parameters are W, row by row, then b.</summary>
/// <param name="gain">The weights start uniform within ±gain/√inputs.</param>
internal sealed class Dense(int inputs, int outputs, Random random, double gain = 1)
    : Layer([
        .. Enumerable
            .Range(0, inputs * outputs)
            .Select(_ => (float)(gain * (2 * random.NextDouble() - 1) / Math.Sqrt(inputs))),
        .. new float[outputs],
    ])
{
    private readonly float[] _transposed = new float[inputs * outputs];

    public int Inputs { get; } = inputs;

    public int Outputs { get; } = outputs;

    public Span<float> Bias => Parameters.AsSpan(Inputs * Outputs);

    /// <summary>
    /// Adds the layer's output to <paramref name="y"/>, so that a skip connection is two calls on one buffer.
    /// </summary>
    public void Forward(ReadOnlySpan<float> x, Span<float> y, int rows)
    {
        for (var row = 0; row < rows; row++)
        {
            TensorPrimitives.Add(y.Slice(row * Outputs, Outputs), Bias, y.Slice(row * Outputs, Outputs));
        }

        Matrices.MultiplyAdd(x, Parameters, y, rows, Inputs, Outputs);
    }

    /// <summary>
    /// Adds to <see cref="Layer.Gradient"/>, and to <paramref name="inputGradient"/> unless that is empty.
    /// </summary>
    public void Backward(ReadOnlySpan<float> x, ReadOnlySpan<float> outputGradient, Span<float> inputGradient, int rows)
    {
        Matrices.MultiplyAdd(x, outputGradient, Gradient, Inputs, rows, Outputs, transposed: true);
        var bias = Gradient.AsSpan(Inputs * Outputs);
        for (var row = 0; row < rows; row++)
        {
            TensorPrimitives.Add(bias, outputGradient.Slice(row * Outputs, Outputs), bias);
        }

        if (!inputGradient.IsEmpty)
        {
            for (var input = 0; input < Inputs; input++)
            {
                for (var output = 0; output < Outputs; output++)
                {
                    _transposed[output * Inputs + input] = Parameters[input * Outputs + output];
                }
            }

            Matrices.MultiplyAdd(outputGradient, _transposed, inputGradient, rows, Outputs, Inputs);
        }
    }

    public string AddTo(OnnxGraph graph, string x) =>
        graph.Apply(
            "Gemm",
            x,
            graph.Floats(Parameters[..(Inputs * Outputs)], Inputs, Outputs),
            graph.Floats(Bias.ToArray(), Outputs)
        );
}
