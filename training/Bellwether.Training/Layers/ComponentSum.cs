using System.Numerics.Tensors;
using Bellwether.Training.Export;

namespace Bellwether.Training.Layers;

/// <summary>
/// y_p = b_p + Σ_i W[i, p]·x[i, p]: a weighted sum of <paramref name="count"/> vectors that keeps their components
/// apart. It starts near their mean.
/// </summary>
internal sealed class ComponentSum(int count, int size, Random random)
    : Layer([.. Enumerable.Range(0, count * size).Select(_ => (2 * random.NextSingle()) / count), .. new float[size]])
{
    public int Count => count;

    public void Forward(ReadOnlySpan<float> x, Span<float> y, int rows)
    {
        for (var row = 0; row < rows; row++)
        {
            var sum = y.Slice(row * size, size);
            Parameters.AsSpan(count * size).CopyTo(sum);
            for (var i = 0; i < count; i++)
            {
                TensorPrimitives.MultiplyAdd(
                    x.Slice((row * count + i) * size, size),
                    Parameters.AsSpan(i * size, size),
                    sum,
                    sum
                );
            }
        }
    }

    /// <summary>Adds to <see cref="Layer.Gradient"/>, and overwrites <paramref name="inputGradient"/>.</summary>
    public void Backward(ReadOnlySpan<float> x, ReadOnlySpan<float> outputGradient, Span<float> inputGradient, int rows)
    {
        for (var row = 0; row < rows; row++)
        {
            var slope = outputGradient.Slice(row * size, size);
            TensorPrimitives.Add(Gradient.AsSpan(count * size), slope, Gradient.AsSpan(count * size));
            for (var i = 0; i < count; i++)
            {
                var weights = Gradient.AsSpan(i * size, size);
                TensorPrimitives.MultiplyAdd(x.Slice((row * count + i) * size, size), slope, weights, weights);
                TensorPrimitives.Multiply(
                    Parameters.AsSpan(i * size, size),
                    slope,
                    inputGradient.Slice((row * count + i) * size, size)
                );
            }
        }
    }

    public string AddTo(OnnxGraph graph, string x)
    {
        var weighted = graph.Apply(
            "Mul",
            graph.Apply("Reshape", x, graph.Integers(-1, count, size)),
            graph.Floats(Parameters[..(count * size)], count, size)
        );
        return graph.Apply(
            "Add",
            graph.Apply("ReduceSum", [weighted, graph.Integers(1)], ("keepdims", 0L)),
            graph.Floats(Parameters[(count * size)..], size)
        );
    }
}
