namespace Bellwether.Training.Optimisers;

/// <summary>
/// RMSProp with momentum: v ← 0.99·v + 0.01·g², m ← μ·m + rate·g/√v, θ ← θ − m. v is corrected for starting at zero.
/// </summary>
internal sealed class RmsProp(int size, double momentum)
{
    private const double Decay = 0.99;
    private const double Epsilon = 1e-10;

    private readonly double[] _square = new double[size];
    private readonly double[] _velocity = new double[size];
    private double _unseen = 1;

    public void Step(Span<double> parameters, ReadOnlySpan<double> gradient, double rate)
    {
        _unseen *= Decay;
        var correction = 1 / (1 - _unseen);
        for (var i = 0; i < parameters.Length; i++)
        {
            _square[i] = Decay * _square[i] + (1 - Decay) * gradient[i] * gradient[i];
            _velocity[i] =
                momentum * _velocity[i] + rate * gradient[i] / (Math.Sqrt(_square[i] * correction) + Epsilon);
            parameters[i] -= _velocity[i];
        }
    }

    public RmsProp Copy()
    {
        var copy = new RmsProp(size, momentum) { _unseen = _unseen };
        _square.CopyTo(copy._square, 0);
        _velocity.CopyTo(copy._velocity, 0);
        return copy;
    }
}
