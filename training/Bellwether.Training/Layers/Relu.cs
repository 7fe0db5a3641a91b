using System.Numerics;
using System.Numerics.Tensors;

namespace Bellwether.Training.Layers;

internal static class Relu
{
    public static void Forward(Span<float> values) => TensorPrimitives.Max(values, 0f, values);

    /// <summary>Zeroes the gradient wherever the unit was off.</summary>
    public static void Backward(ReadOnlySpan<float> activations, Span<float> gradient)
    {
        var i = 0;
        for (; i <= gradient.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            (
                Vector.GreaterThan<float>(new(activations[i..]), Vector<float>.Zero) & new Vector<float>(gradient[i..])
            ).CopyTo(gradient[i..]);
        }

        for (; i < gradient.Length; i++)
        {
            gradient[i] = activations[i] > 0 ? gradient[i] : 0;
        }
    }
}
