using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Tables;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Editing;

/// <summary>A signal as a file gives it.</summary>
/// <param name="Location">The largest, whose last values are in <paramref name="Values"/>.</param>
/// <param name="Newest">The last three values of up to eight locations.</param>
internal sealed record ReadSignal(
    string Name,
    Step Step,
    Measure Measure,
    int Locations,
    DateOnly? First,
    DateOnly? Last,
    string Location,
    IReadOnlyList<Observation> Values,
    IReadOnlyList<Observation> Newest
);

/// <summary>What was understood of a file. Of a line list it holds only counts.</summary>
/// <param name="Tables">What it holds besides series, such as outlines or thresholds.</param>
/// <param name="Details">How it was read and what was passed over, in English.</param>
/// <param name="IsNew">False if the dataset has all of it already.</param>
internal sealed record FileSummary(
    IReadOnlyList<ReadSignal> Signals,
    IReadOnlyList<string> Tables,
    bool IsLineList,
    IReadOnlyList<string> Details,
    bool IsNew
)
{
    private const int MostSignals = 40;
    private const int MostValues = 160;
    private const int MostLocations = 8;

    /// <param name="values">The file's own, as they would be read.</param>
    public static FileSummary Of(Ingested ingested, Snapshot values, Language language) =>
        new(
            [
                .. values
                    .Signals.Select(signal => values.Catalog.CountOf(signal))
                    .Distinct()
                    .Take(MostSignals)
                    .Select(signal => SignalOf(values, signal)),
            ],
            [
                .. ingested
                    .File.Releases.Where(release => release is not SeriesRelease)
                    .Select(release => NameOf(EncodedRelease.Of(release).Entry.Kind, language))
                    .Distinct(),
            ],
            ingested.File.IsLineList,
            [.. ingested.File.Understood, .. ingested.File.Notes],
            ingested.NewReleases > 0
        );

    public static string NameOf(ReleaseKind kind, Language language) =>
        kind switch
        {
            ReleaseKind.Places => language.Say("names and populations of places"),
            ReleaseKind.Outlines => language.Say("outlines for the map"),
            ReleaseKind.Thresholds => language.Say("thresholds of the levels"),
            ReleaseKind.Exclusions => language.Say("excluded values"),
            _ => language.Say("figures of each place, such as its capacity"),
        };

    private static ReadSignal SignalOf(Snapshot snapshot, string name)
    {
        var step = snapshot.StepsOf(name)[0];
        var largestFirst = snapshot
            .Published(name, step)
            .OrderByDescending(pair => pair.Value.Known.Sum(point => point.Value))
            .ThenBy(pair => pair.Key, StringComparer.Ordinal)
            .ToList();
        return new(
            name,
            step,
            snapshot.Catalog[name].Measure,
            largestFirst.Count,
            largestFirst.Min(pair => (DateOnly?)pair.Value.Start),
            largestFirst.Max(pair => pair.Value.Newest),
            largestFirst[0].Key,
            [.. LastOf(largestFirst[0], MostValues)],
            [.. largestFirst.Take(MostLocations).SelectMany(pair => LastOf(pair, 3))]
        );

        static IEnumerable<Observation> LastOf(KeyValuePair<string, Series> place, int count) =>
            place
                .Value.Known.TakeLast(count)
                .Select(point => new Observation(place.Key, point.Date, point.Value, null));
    }
}
