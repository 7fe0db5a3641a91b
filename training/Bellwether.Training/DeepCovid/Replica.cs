using System.Numerics.Tensors;

namespace Bellwether.Training.DeepCovid;

/// <summary>
/// One trained network as plain layers, with ReLU between them. A layer's weights are by unit, then input.
/// </summary>
internal sealed record Replica(IReadOnlyList<(float[] Weights, float[] Biases)> Layers)
{
    public float Predict(ReadOnlySpan<float> inputs)
    {
        foreach (var (weights, biases) in Layers)
        {
            var outputs = new float[biases.Length];
            for (var unit = 0; unit < outputs.Length; unit++)
            {
                var sum =
                    biases[unit] + TensorPrimitives.Dot(inputs, weights.AsSpan(unit * inputs.Length, inputs.Length));
                outputs[unit] = outputs.Length > 1 ? Math.Max(0, sum) : sum;
            }

            inputs = outputs;
        }

        return inputs[0];
    }
}
