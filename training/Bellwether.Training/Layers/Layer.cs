using Bellwether.Training.Optimisers;

namespace Bellwether.Training.Layers;

/// <summary>Parameters with their gradient and their own Adam state.</summary>
internal abstract class Layer(float[] parameters)
{
    private readonly Adam _optimiser = new(parameters.Length);

    public float[] Parameters { get; } = parameters;

    public float[] Gradient { get; } = new float[parameters.Length];

    /// <summary>Takes a step against the gradient, and clears it.</summary>
    public void Update(double rate, double decay)
    {
        _optimiser.Step(Parameters, Gradient, rate, decay);
        Array.Clear(Gradient);
    }
}
