using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Fetching;

/// <summary>
/// Holds a download against the feed's last good one and against what is stored, before it may become a release.
/// </summary>
internal sealed class Inspection(FileContents file, FeedState last, Snapshot stored)
{
    private const double LeastShareOfValues = 0.9;
    private const double MostRescaling = 2;
    private const int LeastCompared = 20;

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
        : _series.Select(Rescaling).FirstOrDefault(fault => fault is not null);

    /// <summary>
    /// Why it is not needed, if the source has already published later weeks, as its final feed is behind its
    /// preliminary one for two days a week.
    /// </summary>
    public string? Lateness =>
        _series.Max(release => release.Newest) is { } ours
        && _series.SelectMany(Earlier).Max(release => release.Newest) is { } theirs
        && ours < theirs
            ? $"It ends on {ours.Iso()}, and the store already has this source's values to {theirs.Iso()}."
            : null;

    // Releases of other places, such as another of a user's feeds, are no yardstick.
    private IEnumerable<SeriesRelease> Earlier(SeriesRelease release) =>
        stored
            .ReleasesOf(release.Signal)
            .Where(other =>
                other.Source == release.Source
                && other.Subject == release.Subject
                && other.Series.Keys.Any(release.Series.ContainsKey)
            );

    // Revisions move recent values a little. If the typical past value has doubled or halved, the unit has changed.
    private string? Rescaling(SeriesRelease release)
    {
        var ratios = (
            from before in Earlier(release).TakeLast(1)
            from pair in before.Series
            where release.Series.ContainsKey(pair.Key)
            from point in pair.Value.Known
            where point.Value > 0
            select release.Series[pair.Key][point.Date] / point.Value
        )
            .Where(double.IsFinite)
            .ToList();
        return
            ratios.Count >= LeastCompared
            && Sample.Median(ratios) is var ratio and (> MostRescaling or < 1 / MostRescaling)
            ? $"It has changed shape: past values of {release.Signal} are typically {Text.Readable(ratio)} times "
                + "what they were."
            : null;
    }
}
