using System.Numerics.Tensors;

namespace Bellwether.Training.Layers;

/// <summary>
/// An activation with its dropout, applied in place. It remembers each unit's slope for the backward pass.
/// </summary>
internal sealed class Activation(int capacity)
{
    private const float Lambda = 1.0507010f;
    private const float Alpha = 1.6732632f;

    private readonly float[] _slopes = new float[capacity];

    /// <summary>
    /// SELU, then alpha dropout: a dropped unit takes SELU's floor a′, and x becomes A·(x − r·a′) with A = ((1 − r)·(1
    /// + r·a′²))^−½, which keeps mean 0 and variance 1.
    /// </summary>
    /// <param name="random">Null outside training, when nothing is dropped.</param>
    public void Selu(Span<float> values, float rate, Random? random)
    {
        const float Floor = -Lambda * Alpha;
        rate = random is null ? 0 : rate;
        var gain = 1 / MathF.Sqrt((1 - rate) * (1 + rate * Floor * Floor));
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i] > 0 ? Lambda * values[i] : Lambda * Alpha * (MathF.Exp(values[i]) - 1);
            var dropped = rate > 0 && random!.NextSingle() < rate;
            _slopes[i] = dropped ? 0 : gain * (values[i] > 0 ? Lambda : value - Floor);
            values[i] = gain * ((dropped ? Floor : value) - rate * Floor);
        }
    }

    /// <summary>ReLU, then dropout, with the units that are kept scaled up to make up for the rest.</summary>
    public void Relu(Span<float> values, float rate, Random? random)
    {
        rate = random is null ? 0 : rate;
        for (var i = 0; i < values.Length; i++)
        {
            _slopes[i] = values[i] <= 0 || (rate > 0 && random!.NextSingle() < rate) ? 0 : 1 / (1 - rate);
            values[i] *= _slopes[i];
        }
    }

    public void Backward(Span<float> gradient) =>
        TensorPrimitives.Multiply(gradient, _slopes.AsSpan(0, gradient.Length), gradient);
}
