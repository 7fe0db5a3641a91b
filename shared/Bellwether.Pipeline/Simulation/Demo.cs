using System.Text;
using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Models.Baseline;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Pooled;
using Bellwether.Models.Seir;

namespace Bellwether.Pipeline.Simulation;

/// <summary>A simulated dataset, and what to show with it.</summary>
/// <param name="Files">CSV texts, by name.</param>
/// <param name="Earlier">
/// Past release dates to forecast from as well, so that there is a track record. Oldest first.
/// </param>
/// <param name="Target">The one target to forecast; null for every likely one.</param>
/// <param name="Models">The models to run; null for all.</param>
internal sealed record Demo(
    Dataset Dataset,
    IReadOnlyDictionary<string, string> Files,
    IReadOnlyList<DateOnly> Earlier,
    string? Target = null,
    IReadOnlyList<ModelName>? Models = null
)
{
    public const string DefaultName = "demo";

    /// <summary>
    /// A daily outbreak in invented regions; then weekly flu and daily cases on the outlines of real states and
    /// counties, for the maps.
    /// </summary>
    public static IReadOnlyList<Demo> All(string name)
    {
        // These three states number their counties 1, 3, 5 and so on.
        string[] codes = [.. CountiesOf("19", 99), .. CountiesOf("20", 105), .. CountiesOf("31", 93)];
        var (regions, counties) = (
            new SimulatedOutbreak(seed: 1),
            new SimulatedOutbreak(seed: 1, codes.Length, days: 100, codes)
        );
        var seasons = new SimulatedSeasons(seed: 1, states: UsStates.All.Count - 1, weeks: 120, lifelike: true);
        return
        [
            new(
                new(name, Simulated: true) { Profile = Profile.None.Name, IsFinished = true },
                new Dictionary<string, string>(FilesOf(regions, releases: 6))
                {
                    ["simulated-policy.csv"] = regions.GatheringsCsv(),
                },
                Weeks(regions.End, 4)
            ),
            new(
                new($"{name}-states", Simulated: true) { Profile = UsRespiratory.Name, IsFinished = true },
                new Dictionary<string, string> { ["simulated-flu.csv"] = seasons.Csv(releases: 12) },
                Weeks(seasons.LastWeek.AddDays(4), 7),
                UsRespiratory.AdmissionsOf("flu"),
                [EnsembleModel.Id, PooledModel.Id, SeirModel.Id, BaselineModel.Id]
            ),
            new(
                new($"{name}-counties", Level: Level.County, Simulated: true)
                {
                    Profile = BuiltInProfiles.Us,
                    IsFinished = true,
                },
                FilesOf(counties, releases: 4),
                Weeks(counties.End, 3),
                SignalCatalog.CaseRise,
                [DeepCovidNetModel.Id]
            ),
        ];

        static IEnumerable<string> CountiesOf(string state, int count) =>
            Enumerable.Range(0, count).Select(i => $"{state}{2 * i + 1:000}");

        static DateOnly[] Weeks(DateOnly end, int count) =>
            [.. Enumerable.Range(0, count).Select(week => end.AddDays(7 * (week - count)))];

        static Dictionary<string, string> FilesOf(SimulatedOutbreak outbreak, int releases) =>
            new()
            {
                ["simulated-locations.csv"] = outbreak.LocationsCsv(),
                ["simulated-series.csv"] = outbreak.SeriesCsv(releases),
            };
    }

    public IReadOnlyList<FileContents> Read(ReadOptions options) =>
        [
            .. Files.Select(file =>
                FileReaders.Read(file.Key, new MemoryStream(Encoding.UTF8.GetBytes(file.Value)), options)
            ),
        ];
}
