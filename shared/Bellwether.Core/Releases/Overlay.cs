using Bellwether.Core.Signals;

namespace Bellwether.Core.Releases;

/// <summary>The first releases of one stream, laid over each other. Its size follows the history's length.</summary>
/// <param name="Series">By location. A later release wins wherever it has a value.</param>
/// <param name="LastRelease">For each location, the index of the last release that held it.</param>
/// <param name="Newest">For each release, the date of its newest value.</param>
internal sealed record Overlay(
    IReadOnlyDictionary<string, Series> Series,
    IReadOnlyDictionary<string, int> LastRelease,
    IReadOnlyList<DateOnly?> Newest
)
{
    public static Overlay Empty { get; } = new(new Dictionary<string, Series>(), new Dictionary<string, int>(), []);

    public int Releases => Newest.Count;

    /// <summary>It holds on to no release, so any number of them can be streamed through.</summary>
    public Overlay With(IEnumerable<SeriesRelease> releases)
    {
        var merged = Series.ToDictionary();
        var lastRelease = LastRelease.ToDictionary();
        var newest = Newest.ToList();
        foreach (var release in releases)
        {
            foreach (var (location, layer) in release.Series.Where(pair => pair.Value.Count > 0))
            {
                merged[location] = merged.TryGetValue(location, out var under) ? under.Under(layer) : layer;
                lastRelease[location] = newest.Count;
            }

            newest.Add(release.Newest);
        }

        return new(merged, lastRelease, newest);
    }
}
