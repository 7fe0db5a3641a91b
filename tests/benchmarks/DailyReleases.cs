using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Pipeline;
using Bellwether.Storage.Backends;
using Bellwether.Storage.Releases;

namespace Bellwether.Benchmarks;

/// <summary>
/// Fills a store with a simulated daily release for 50 locations, up to today. Each holds the whole history.
/// </summary>
internal static class DailyReleases
{
    private const int Locations = 50;
    private const int DaysBeforeTheFirst = 120;

    public static async Task StoreAsync(string store, int releases)
    {
        using var archives = new Archives(Stores.Open(store, _ => null), TimeProvider.System);
        var dataset = new Dataset("daily", Simulated: true) { Profile = Profile.None.Name };
        var start = archives.Clock.Today().AddDays(-releases - DaysBeforeTheFirst);
        var random = new Random(1);
        var counts = Enumerable
            .Range(0, Locations)
            .ToDictionary(
                place => $"Simulated {place}",
                place =>
                    Enumerable
                        .Range(0, releases + DaysBeforeTheFirst)
                        .Select(day =>
                            Math.Round(100 * Math.Exp(Math.Sin(day / 58.0 + place) + 0.1 * random.NextNormal()))
                        )
                        .ToArray()
            );
        await archives.Datasets.DescribeAsync(
            dataset.Name,
            [new("cases", Measure.Count, Role.Cases)],
            CancellationToken.None
        );
        foreach (var days in Enumerable.Range(DaysBeforeTheFirst + 1, releases))
        {
            // The newest day is always a fifth short.
            var series = counts.ToDictionary(
                place => place.Key,
                place => new Series(
                    start,
                    Step.Day,
                    [.. place.Value[..(days - 1)], Math.Round(0.8 * place.Value[days - 1])]
                )
            );
            var release = new SeriesRelease(Sources.Table, new(start.AddDays(days)), "cases", Step.Day, series);
            var catalogue = await archives.Datasets.CatalogueAsync(dataset.Name, CancellationToken.None);
            await archives.Datasets.TryAddAsync(
                dataset,
                catalogue,
                [EncodedRelease.Of(release)],
                CancellationToken.None
            );
        }
    }
}
