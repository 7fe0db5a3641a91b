using System.Numerics.Tensors;

namespace Bellwether.Models.Seasons;

/// <summary>Arithmetic on values by draw and then period.</summary>
internal static class Draws
{
    // It bounds how many parts' draws are held at once.
    private const int PartsAtOnce = 64;

    /// <summary>
    /// The sum of some places' draws. They are made side by side and added in order, so it never varies.
    /// </summary>
    public static double[][] SumOver(IEnumerable<string> places, Func<string, double[][]> drawsOf) =>
        Sum(places.Chunk(PartsAtOnce).SelectMany(some => some.AsParallel().AsOrdered().Select(drawsOf).ToList()));

    public static double[][] Sum(IEnumerable<double[][]> parts)
    {
        double[][]? sum = null;
        foreach (var part in parts)
        {
            sum ??= Array.ConvertAll(part, draw => new double[draw.Length]);
            for (var draw = 0; draw < sum.Length; draw++)
            {
                TensorPrimitives.Add(sum[draw], part[draw], sum[draw]);
            }
        }

        return sum!;
    }
}
