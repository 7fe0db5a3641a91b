using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Training.Tuning;

/// <summary>
/// Chooses the next point of the unit cube to try: the one with the greatest expected improvement under a Gaussian
/// process.
/// </summary>
internal static class BayesianSearch
{
    private const int RandomTrials = 5;
    private const int Candidates = 1000;
    private static readonly double[] Lengths = [0.15, 0.3, 0.6, 1.2, 2.4];
    private static readonly double[] Noises = [1e-4, 0.02, 0.2];

    public static double[] Next(IReadOnlyList<(double[] Point, double Loss)> tried, int dimensions, Random random)
    {
        if (tried.Count < RandomTrials)
        {
            return Anywhere();
        }

        var scale = Scale.Of(tried.Select(trial => trial.Loss));
        var losses = Vector<double>.Build.DenseOfEnumerable(tried.Select(trial => scale.Standardise(trial.Loss)));

        // The kernel's length and the noise are those under which the losses so far are likeliest: −½·yᵀK⁻¹y − ½·ln|K|.
        var (length, factor) = Lengths
            .SelectMany(
                _ => Noises,
                (each, noise) =>
                    (
                        Length: each,
                        Factor: Matrix<double>
                            .Build.Dense(tried.Count, tried.Count, (i, j) =>
                                Matern(tried[i].Point, tried[j].Point, each) + (i == j ? noise : 0)
                            )
                            .Cholesky()
                    )
            )
            .MinBy(process => losses * process.Factor.Solve(losses) + process.Factor.DeterminantLn);
        var (weights, lowest, best) = (factor.Solve(losses), losses.Minimum(), tried[losses.MinimumIndex()].Point);
        return Enumerable
            .Range(0, Candidates)
            .Select(i => i % 2 == 0 ? Anywhere() : Near(best))
            .MaxBy(point =>
            {
                var similarity = Vector<double>.Build.Dense(tried.Count, i => Matern(point, tried[i].Point, length));
                var (gain, spread) = (
                    lowest - similarity * weights,
                    Math.Sqrt(Math.Max(1e-12, 1 - similarity * factor.Solve(similarity)))
                );
                return gain * Normal.CDF(0, 1, gain / spread) + spread * Normal.PDF(0, 1, gain / spread);
            })!;

        double[] Anywhere() => [.. Enumerable.Range(0, dimensions).Select(_ => random.NextDouble())];

        double[] Near(double[] point) =>
            [.. point.Select(position => Math.Clamp(position + 0.1 * random.NextNormal(), 0, 1))];
    }

    // Matérn 5/2: (1 + r + r²/3)·exp(−r), with r = √5·distance/length.
    private static double Matern(double[] left, double[] right, double length)
    {
        var r = Math.Sqrt(5) * Distance.Euclidean(left, right) / length;
        return (1 + r + r * r / 3) * Math.Exp(-r);
    }
}
