using System.Numerics.Tensors;
using Bellwether.Core.Releases;
using Bellwether.Models.DeepCovidNet;

namespace Bellwether.Training.DeepCovidNet;

/// <summary>
/// Raises or lowers the whole wave of a weekly example at random, with its label. Two or three seasons do not show how
/// high the next may stand against the thresholds, and the network would learn their heights by heart.
/// </summary>
internal sealed class WaveShift(Snapshot snapshot, string target, DeepCovidNetDesign design, double largest)
{
    private readonly LevelFeatures _features = LevelFeatures.Of(snapshot, target);
    private readonly Dictionary<string, Func<DateOnly, double>[]> _distances = [];

    // What a shift of 1 adds to each standardised input.
    private readonly float[] _slopes =
    [
        .. from each in design.Groups
        from _ in Enumerable.Range(0, each.Days * each.Sources)
        from feature in each.Features
        select LevelFeatures.IsHeight(feature.Name)
            ? (float)(feature.Scale.Standardise(1) - feature.Scale.Standardise(0))
            : 0,
    ];

    /// <summary>
    /// Shifts an example's inputs, and returns the number of the level that would then have followed.
    /// </summary>
    public int Apply(Example example, Span<float> row, Random random)
    {
        // A wave's true height says more of when it will turn than of next week, so further ahead it is moved less.
        var shift = largest / example.WeeksAhead * (2 * random.NextDouble() - 1);
        TensorPrimitives.MultiplyAdd(_slopes, (float)shift, row, row);
        return DistancesOf(example.Location).Count(distance => distance(example.Date) + shift >= 0);
    }

    private Func<DateOnly, double>[] DistancesOf(string location) =>
        _distances.TryGetValue(location, out var known)
            ? known
            : _distances[location] = Array.ConvertAll(LevelFeatures.Distances, name =>
                _features.ValuesOf(name, location)
            );
}
