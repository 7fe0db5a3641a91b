using System.Numerics.Tensors;
using Bellwether.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace Bellwether.Training.Prior.Simulation;

/// <summary>The distributions that the simulator draws from.</summary>
internal static class Draws
{
    public static double Uniform(this Random random, double low, double high) =>
        double.Lerp(low, high, random.NextDouble());

    /// <summary>Each factor of ten between the bounds is equally likely.</summary>
    public static double LogUniform(this Random random, double low, double high) =>
        low * Math.Pow(high / low, random.NextDouble());

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>A value in so many cases, and otherwise zero.</summary>
    public static double Sometimes(this Random random, double probability, double value) =>
        random.Chance(probability) ? value : 0;

    /// <summary>Logistic with variance 1: a bell with somewhat heavy tails, from a single uniform draw.</summary>
    public static double Shock(this Random random)
    {
        var uniform = random.Uniform(1e-7, 1 - 1e-7);
        return 0.5513 * Math.Log(uniform / (1 - uniform));
    }

    /// <summary>Poisson: exactly for a small mean, and by its normal approximation for a large one.</summary>
    public static double Count(this Random random, double mean) =>
        mean < 1e-9 ? 0
        : mean < 25 ? Poisson.Sample(random, mean)
        : Math.Max(0, Math.Round(mean + Math.Sqrt(mean) * random.NextNormal()));

    /// <summary>An Ornstein-Uhlenbeck walk for each location, of which they share a part.</summary>
    /// <param name="memory">In steps.</param>
    /// <param name="shared">The part of the variance that is common to all.</param>
    public static double[][] Walks(
        this Random random,
        int locations,
        int steps,
        double deviation,
        double memory,
        double shared
    )
    {
        var common = Walk(deviation * Math.Sqrt(shared));
        return [.. Enumerable.Range(0, locations).Select(_ => Add(Walk(deviation * Math.Sqrt(1 - shared)), common))];

        double[] Walk(double size)
        {
            var walk = new double[steps];
            var kept = Math.Exp(-1 / memory);
            var shock = size * Math.Sqrt(1 - kept * kept);
            for (var i = 0; i < steps && size > 0; i++)
            {
                walk[i] = i == 0 ? size * random.Shock() : kept * walk[i - 1] + shock * random.Shock();
            }

            return walk;
        }

        static double[] Add(double[] own, double[] common)
        {
            TensorPrimitives.Add(own, common, own);
            return own;
        }
    }
}
