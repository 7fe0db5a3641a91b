using Bellwether.Core.Calendar;

namespace Bellwether.Core.Releases;

/// <param name="BackdateDays">Null unless the releases are backdated, and so revised data.</param>
internal sealed record StreamKey(string Source, string Signal, Step Step, int? BackdateDays)
{
    public static StreamKey Of(SeriesRelease release) =>
        new(release.Source, release.Signal, release.Step, release.Vintage.BackdateDays);
}

/// <summary>
/// One source's releases of one signal, oldest first. They are read only when they are needed, and through their
/// overlay, which a store can give without reading them all.
/// </summary>
/// <param name="dates">The date of each release; null for one that has none.</param>
/// <param name="read">Gives a release by its index.</param>
/// <param name="overlayOf">Gives the overlay of so many of the first releases.</param>
internal sealed class ReleaseStream(
    StreamKey key,
    IReadOnlyList<DateOnly?> dates,
    Func<int, SeriesRelease> read,
    Func<int, Overlay> overlayOf
)
{
    private Overlay? _overlay;

    public StreamKey Key => key;

    public IReadOnlyList<DateOnly?> Dates => dates;

    // A failure is not remembered, so a release that has been repaired is read again.
    public Overlay Overlay => _overlay ??= overlayOf(dates.Count);

    public IEnumerable<SeriesRelease> Releases => Enumerable.Range(0, dates.Count).Select(read);

    public IEnumerable<ReleaseStamp> Stamps =>
        Overlay.Newest.Select((newest, index) => new ReleaseStamp(this, index, dates[index], newest));

    /// <param name="releases">Of one stream, oldest first.</param>
    public static ReleaseStream Of(IReadOnlyList<SeriesRelease> releases) =>
        new(
            StreamKey.Of(releases[0]),
            [.. releases.Select(release => release.Vintage.Date)],
            index => releases[index],
            count => Overlay.Empty.With(releases.Take(count))
        );

    public ReleaseStream KnownBy(DateOnly asOf) =>
        new(key, [.. dates.TakeWhile(date => date is null || date <= asOf)], read, overlayOf);

    public ReleaseStream Backdated(int days) =>
        new(key with { BackdateDays = days }, new DateOnly?[dates.Count], read, overlayOf);

    /// <summary>The same for some locations. It holds on to nothing of the others.</summary>
    public ReleaseStream Only(IReadOnlySet<string> locations)
    {
        const int MostKept = 4;
        List<Overlay> recent = [];
        return new(key, dates, Read, OverlayOf);

        SeriesRelease Read(int index)
        {
            var release = read(index);
            return release with { Series = Chosen(release.Series) };
        }

        Overlay OverlayOf(int count)
        {
            lock (recent)
            {
                var overlay = recent.Find(kept => kept.Releases == count) ?? Restricted(overlayOf(count));
                recent.RemoveAll(kept => kept.Releases == count);
                recent.Add(overlay);
                recent.RemoveRange(0, Math.Max(0, recent.Count - MostKept));
                return overlay;
            }
        }

        Overlay Restricted(Overlay whole) => new(Chosen(whole.Series), Chosen(whole.LastRelease), whole.Newest);

        Dictionary<string, T> Chosen<T>(IReadOnlyDictionary<string, T> all) =>
            all.Where(pair => locations.Contains(pair.Key)).ToDictionary();
    }

    /// <summary>The overlay after each of some releases, in rising order. Near ones are laid over each other.</summary>
    public IEnumerable<Overlay> OverlaysAfter(IEnumerable<int> indices)
    {
        const int MostLaidOver = 16;
        Overlay? last = null;
        foreach (var count in indices.Select(index => index + 1))
        {
            yield return last = count - last?.Releases is <= MostLaidOver and var more
                ? last!.With(Enumerable.Range(last.Releases, more).Select(read))
                : overlayOf(count);
        }
    }
}

/// <summary>When a release came and how far it reached, without its values.</summary>
internal sealed record ReleaseStamp(ReleaseStream Stream, int Index, DateOnly? Date, DateOnly? Newest)
{
    public string Source => Stream.Key.Source;
}
