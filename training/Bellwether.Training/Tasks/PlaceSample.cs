using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;

namespace Bellwether.Training.Tasks;

/// <summary>
/// The places that a general model learns from, so that its training costs the same for a country of any size.
/// </summary>
internal static class PlaceSample
{
    // With five years of weeks they give over 30,000 rows, for networks of a few thousand weights.
    public const int Size = 128;

    private static readonly SnapshotCache<(string Target, Step), Snapshot> Cache = new();

    /// <summary>The snapshot of the drawn places, and of those that they lie in.</summary>
    public static Snapshot Of(Snapshot snapshot, string target, Step step) => Cache.Get(snapshot, (target, step), () =>
        {
            var all = snapshot.Observe(target, step).Keys.ToList();
            var drawn = LocationDraw.Of(all, Size);
            return drawn.Count == all.Count
                ? snapshot
                : snapshot.Only(drawn.Union(drawn.SelectMany(snapshot.Places.AncestorsOf)).ToHashSet());
        });
}
