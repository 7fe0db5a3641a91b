using System.Text;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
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
using Bellwether.Models.Prior;
using Bellwether.Models.Seir;

namespace Bellwether.Pipeline.Simulation;

/// <summary>A simulated dataset, and what to show with it.</summary>
/// <param name="Files">Texts, by name.</param>
/// <param name="Earlier">
/// Past release dates to forecast from as well, so that there is a track record. Oldest first.
/// </param>
/// <param name="Target">The one target that models are trained for.</param>
/// <param name="Models">The models to run; null for all.</param>
internal sealed record Demo(
    Dataset Dataset,
    IReadOnlyDictionary<string, string> Files,
    IReadOnlyList<DateOnly> Earlier,
    string Target,
    IReadOnlyList<ModelName>? Models = null
)
{
    public const string DefaultName = "demo";

    public AlertRule? Alert { get; init; }

    /// <summary>What its headings do not say, as <c>signals --set</c> takes it.</summary>
    public IReadOnlyList<string> Descriptions { get; init; } = [];

    /// <summary>
    /// A daily outbreak in invented regions; weekly flu and daily cases on the outlines of real states and counties; a
    /// monthly series; and an outbreak that is five weeks old. All end as lately as such data could.
    /// </summary>
    public static IReadOnlyList<Demo> All(string name, DateOnly today)
    {
        // A week is released on the Wednesday after it, and a month on the twelfth of the next.
        var lastWeek = today.AddDays(-10).EndOfWeek(DayOfWeek.Saturday);
        var lastMonth = Step.Month.Add(Step.Month.EndOf(today.AddDays(-11), DayOfWeek.Saturday), -1);

        // These three states number their counties 1, 3, 5 and so on.
        string[] codes = [.. CountiesOf("19", 99), .. CountiesOf("20", 105), .. CountiesOf("31", 93)];
        var (regions, counties) = (
            new SimulatedOutbreak(seed: 1, end: today) { FlaresUp = "R02" },
            new SimulatedOutbreak(seed: 1, codes.Length, days: 100, codes, today)
        );
        var seasons = new SimulatedSeasons(seed: 1, states: UsStates.All.Count - 1, weeks: 120, lifelike: true)
        {
            LastWeek = lastWeek,
        };
        return
        [
            new(
                new(name, Simulated: true) { Profile = Profile.None.Name, IsFinished = true },
                new Dictionary<string, string>(FilesOf(regions, releases: 6))
                {
                    ["simulated-policy.csv"] = regions.GatheringsCsv(),
                    ["simulated-regions.geojson"] = SimulatedDistricts.GeoJson("Simulated region", 12),
                },
                Weeks(regions.End, 4),
                "cases"
            )
            {
                Descriptions =
                [
                    "cumulative-cases.disease=covid",
                    "cumulative-deaths.disease=covid",
                    "admissions.disease=covid",
                    "hospitalized.disease=covid",
                ],
            },
            new(
                new($"{name}-states", Simulated: true) { Profile = UsRespiratory.Name, IsFinished = true },
                new Dictionary<string, string>
                {
                    ["simulated-flu.csv"] = seasons.Csv(releases: 12),
                    ["simulated-thresholds.csv"] = seasons.ThresholdsCsv(),
                },
                Weeks(seasons.LastWeek.AddDays(4), 7),
                UsRespiratory.AdmissionsOf("flu"),
                [EnsembleModel.Id, PooledModel.Id, SeirModel.Id, BaselineModel.Id]
            )
            {
                Alert = new(
                    "high-soon",
                    UsRespiratory.AdmissionsOf("flu"),
                    [],
                    AlertCondition.Level,
                    ActivityLevel.High,
                    0.95,
                    3
                ),
            },
            new(
                new($"{name}-monthly", Simulated: true) { Profile = Profile.None.Name, IsFinished = true },
                new Dictionary<string, string>
                {
                    ["simulated-dengue.csv"] = new SimulatedMonths(seed: 1) { LastMonth = lastMonth }.Csv(),
                    ["simulated-provinces.geojson"] = SimulatedDistricts.GeoJson("Simulated province", 8),
                },
                [],
                "dengue-cases",
                [PriorModel.Id, BaselineModel.Id]
            ),
            new(
                new($"{name}-outbreak", Simulated: true) { Profile = Profile.None.Name, IsFinished = true },
                new Dictionary<string, string>
                {
                    ["simulated-cholera.csv"] = SimulatedDistricts.FirstWeeksCsv(seed: 1, lastWeek),
                    ["simulated-districts.geojson"] = SimulatedDistricts.GeoJson("Simulated district", 6),
                },
                [],
                "cholera-cases",
                [PriorModel.Id, BaselineModel.Id]
            )
            {
                Alert = new("growing", "cholera-cases", [], AlertCondition.Growth, null, 0.8, 3),
            },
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
