using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Fetching;

/// <summary>
/// Holds a download against the feed's last good one and against what is stored, before it may become a release.
/// </summary>
internal sealed class Inspection(FileContents file, FeedState last, Snapshot stored)
{
    private const double LeastShareOfValues = 0.9;

    private readonly List<SeriesRelease> _series =
    [
        .. file.Releases.OfType<SeriesRelease>().Where(release => release.Newest is not null),
    ];

    public IReadOnlyList<string> Subjects =>
        [.. _series.Select(release => release.Subject).Distinct().Order(StringComparer.Ordinal)];

    public int Values => _series.Sum(release => release.Series.Values.Sum(series => series.Known.Count()));

    /// <summary>Why it must not be stored, if it is cut short or has changed shape.</summary>
    public string? Fault =>
        last.Subjects?.Except(Subjects).FirstOrDefault() is { } lost
            ? $"It has changed shape: it no longer holds {lost}."
        : Values < LeastShareOfValues * last.Values
            ? $"It seems cut short: it holds {Text.Readable(Values)} values, "
                + $"and the last good one {Text.Readable(last.Values)}."
        : _series.Select(RescalingOf).FirstOrDefault(fault => fault is not null);

    /// <summary>
    /// Why it is not needed, if the source has already published later weeks, as its final feed is behind its
    /// preliminary one for two days a week.
    /// </summary>
    public string? Lateness =>
        _series.Max(release => release.Newest) is { } ours && _series.Max(NewestStored) is { } theirs && ours < theirs
            ? $"It ends on {ours.Iso()}, and the store already has this source's values to {theirs.Iso()}."
            : null;

    private Overlay Earlier(SeriesRelease release) =>
        stored.StreamsOf(release.Signal).FirstOrDefault(stream => stream.Key == StreamKey.Of(release))?.Overlay
        ?? Overlay.Empty;

    // Other places, such as those of another of a user's feeds, are no yardstick.
    private DateOnly? NewestStored(SeriesRelease release) =>
        Earlier(release).Series.Where(pair => release.Series.ContainsKey(pair.Key)).Max(pair => pair.Value.Newest);

    private string? RescalingOf(SeriesRelease release)
    {
        var isOutcome = file.Signals.Any(signal => signal.Name == release.Signal && signal.IsOutcome);
        return Rescaling.Of(release, Earlier(release), isOutcome) is { } words
            ? $"It has changed shape: {words}."
            : null;
    }
}
