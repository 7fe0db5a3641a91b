using System.Numerics;

namespace Bellwether.Training.Optimisers;

/// <summary>
/// Adam (Kingma and Ba), with the weight decay applied to the parameters and not through the gradient.
/// </summary>
internal sealed class Adam(int size)
{
    private const float MeanDecay = 0.9f;
    private const float SquareDecay = 0.999f;
    private const float Epsilon = 1e-8f;

    private readonly float[] _mean = new float[size];
    private readonly float[] _square = new float[size];
    private int _steps;

    public void Step(Span<float> parameters, ReadOnlySpan<float> gradient, double rate, double decay = 0)
    {
        _steps++;
        var stride = (float)(rate * Math.Sqrt(1 - Math.Pow(SquareDecay, _steps)) / (1 - Math.Pow(MeanDecay, _steps)));
        var keep = (float)(1 - rate * decay);
        var i = 0;
        for (; i <= size - Vector<float>.Count; i += Vector<float>.Count)
        {
            var slope = new Vector<float>(gradient[i..]);
            var mean = MeanDecay * new Vector<float>(_mean, i) + (1 - MeanDecay) * slope;
            var square = SquareDecay * new Vector<float>(_square, i) + (1 - SquareDecay) * slope * slope;
            mean.CopyTo(_mean, i);
            square.CopyTo(_square, i);
            (
                keep * new Vector<float>(parameters[i..])
                - stride * mean / (Vector.SquareRoot(square) + new Vector<float>(Epsilon))
            ).CopyTo(parameters[i..]);
        }

        for (; i < size; i++)
        {
            _mean[i] = MeanDecay * _mean[i] + (1 - MeanDecay) * gradient[i];
            _square[i] = SquareDecay * _square[i] + (1 - SquareDecay) * gradient[i] * gradient[i];
            parameters[i] = keep * parameters[i] - stride * _mean[i] / (MathF.Sqrt(_square[i]) + Epsilon);
        }
    }
}
