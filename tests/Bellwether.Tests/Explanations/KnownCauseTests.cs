using System.Text.Json;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Geography;
using Bellwether.Models;
using Bellwether.Models.Seir;
using Bellwether.Models.Simlr;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Explanations;

/// <summary>
/// Every model is held to simulated epidemics in which one signal drives cases, and another is noise.
/// </summary>
public class KnownCauseTests
{
    private static readonly Dictionary<string, string[]> Quick = new()
    {
        ["pooled"] = ["batches=300", "networks=2"],
        ["prior"] = [],
        ["adapted"] = ["batches=20"],
        ["seir"] = ["steps=400", "fine-tune-steps=50", "covariates=wastewater-driver,wastewater-noise"],
        ["deepcovid"] =
        [
            "groups=wastewater-driver:wastewater-driver,wastewater-noise:wastewater-noise",
            "bootstraps=16",
            "restarts=1",
        ],
        ["ensemble"] = ["weeks=0", "members=pooled,prior", "pooled.batches=300", "pooled.networks=2"],
    };

    public static TheoryData<string> Models { get; } = [.. Quick.Keys];

    [Theory]
    [MemberData(nameof(Models))]
    public void The_driver_is_named_with_its_sign_and_noise_at_most_once_in_twenty(string model)
    {
        var epidemic = new PlantedEpidemic(seed: 1, regions: 40);
        var run = epidemic.Explain(model, Quick[model]);
        var said = run.Explanations.ToDictionary(each => each.Location.Value, each => string.Join(' ', each.Sentences));

        // seir says what the driver does to transmission; the others, what it adds to the cases' own course.
        var truth = model == "seir" ? epidemic.LastDriver : epidemic.Surprise;
        var strong = truth.Where(pair => Math.Abs(pair.Value) > 0.8).ToList();

        Assert.InRange(said.Values.Count(text => text.Contains("wastewater-noise")), 0, said.Count / 20);
        Assert.InRange(
            strong.Count(pair => said[pair.Key].Contains("wastewater-driver")),
            0.7 * strong.Count,
            strong.Count
        );

        // DeepCOVID's ablations say that a signal matters, and not which way.
        var signs = strong
            .Select(pair => SignIn(said[pair.Key]) * Math.Sign(pair.Value))
            .Where(sign => sign != 0)
            .ToList();
        Assert.True(model == "deepcovid" || signs.Average() >= 0.8, $"The signs agree as {string.Join(' ', signs)}.");
        Assert.All(run.Explanations.SelectMany(each => PartsIn(each.Figures.Parsed())), horizon =>
            AssertClose(
                horizon.NumberAt("change"),
                horizon.GetProperty("contributions").EnumerateObject().Sum(part => part.Value.GetDouble()),
                1e-4
            )
        );
    }

    [Fact]
    public void Seir_takes_a_side_of_one_only_where_its_interval_does()
    {
        var epidemic = new PlantedEpidemic(seed: 2, regions: 24, effect: 0.25);
        var run = epidemic.Explain("seir", Quick["seir"]);
        var verdicts = run.Explanations.Select(each =>
        {
            var figures = each.Figures.Parsed().Deserialize<SeirFigures>(Json.Options)!;
            var side =
                figures.Reproduction!.Lower > 1 ? "infections are growing."
                : figures.Reproduction.Upper < 1 ? "infections are shrinking."
                : "cannot tell";
            Assert.Contains(side, each.Sentences[1]);
            var cases = epidemic.Snapshot.Published("cases", Step.Week)[each.Location];
            var reportedRise = cases[figures.Origin] - cases.After(figures.Origin, -2);
            Assert.False(
                figures.Reproduction.Lower > 1 && reportedRise <= 0,
                "It is sure of growth against the reports."
            );
            Assert.False(
                figures.Reproduction.Upper < 1 && reportedRise >= 0,
                "It is sure of decline against the reports."
            );
            Assert.Equal(["in-ward", "in-icu", "on-ventilator", "dead"], figures.Assumed);
            Assert.True(
                figures.Compartments["recovered-undocumented"][0] > 10_000,
                "Earlier weeks leave people immune."
            );
            return side;
        });

        Assert.InRange(verdicts.ToList().Count(side => side == "cannot tell"), 1, 23);
    }

    [Fact]
    public void The_link_from_growth_to_R_is_that_of_the_textbook_SEIR()
    {
        // With one infectious stage, R = (1 + r·latent)·(1 + r·infectious).
        var link = new Reproduction(Onset: 0.5, LeaveUndocumented: 0.25, LeaveDocumented: 0.1, DocumentedShare: 0);

        Assert.Equal(1.2 * 1.4, link.At(0.1), 1e-12);
        Assert.Equal(6, link.GenerationDays);
    }

    [Fact]
    public void A_seir_scenario_on_weekly_deaths_moves_them_and_says_when_a_rate_hits_its_bound()
    {
        var counts = new PlantedEpidemic(seed: 3, regions: 4).Snapshot.Published("cases", Step.Week);
        var snapshot = HistoryOf(
                "none",
                [
                    new SeriesRelease(Sources.Table, new(On("2026-01-21")), "deaths", Step.Week, counts),
                    new PlacesRelease(
                        Sources.Table,
                        default,
                        [.. counts.Keys.Select(code => new Place(code, null, 5e7))]
                    ),
                ]
            )
            .AsOf(On("2026-01-21"));
        var model = LoadedModel.From(
            Trainers
                .Train(snapshot, new("seir", "deaths", Settings: Set("steps=200", "fine-tune-steps=50")), null, Cancel)
                .Version
        );
        var (usual, halved, tenfold) = (Scaled(1), Scaled(0.5), Scaled(10));

        AssertClose(usual.NewestValue, usual.Horizons[0].Median, 0.3);
        Assert.True(halved.Horizons[3].Median < 0.7 * usual.Horizons[3].Median);
        Assert.DoesNotContain(halved.Warnings, warning => warning.Contains("bound"));
        Assert.Contains(tenfold.Warnings, warning => warning.Contains("upper bound"));

        LocationForecast Scaled(double scale) =>
            model.Run(snapshot, "R01", changes: [new("transmission", On("2026-01-22"), scale)]).Forecasts[0];
    }

    [Theory]
    [InlineData(0.12)]
    [InlineData(0)]
    public void Simlr_recovers_a_planted_policy_effect_and_its_scenarios_part_in_the_right_direction(double effect)
    {
        var snapshot = WithPolicy(effect);
        var model = LoadedModel.From(Trainers.Train(snapshot, new("simlr", "cases"), null, Cancel).Version);
        var reduction = model
            .Run(snapshot)
            .Explanations[0]
            .Figures.Parsed()
            .Deserialize<SimlrFigures>(Json.Options)!
            .TighteningLowers!;

        Assert.Equal(1 - Math.Exp(-2 * effect), reduction.Median, 0.03);
        Assert.True(reduction.Lower < reduction.Median && reduction.Median < reduction.Upper);
        foreach (var direction in new[] { 1, -1 })
        {
            var differences = RunScenario(new(model, snapshot, null), [new("policy", Value: direction)]).Differences;
            Assert.All(differences.Where(row => row.Horizon == 3), row =>
                Assert.Equal(-direction, Math.Sign(row.Difference))
            );
        }
    }

    [Fact]
    public void Deepcovidnet_names_what_decides_the_level_and_not_noise()
    {
        var epidemic = new PlantedEpidemic(seed: 4, regions: 40, effect: 0.3);
        var run = epidemic.Explain(
            "deepcovidnet",
            "groups=own:level+growth+over-low+over-high,wastewater-driver,wastewater-noise",
            "weeks=3"
        );
        var said = run.Explanations.ToDictionary(each => each.Location.Value, each => each.Sentences[1]);
        var signs = epidemic
            .LastDriver.Where(pair => Math.Abs(pair.Value) > 0.8)
            .Select(pair => SignIn(said[pair.Key]) * Math.Sign(pair.Value));

        Assert.InRange(said.Values.Count(text => text.Contains("wastewater-noise")), 0, 2);
        Assert.True(signs.Average() > 0.6);
    }

    private static int SignIn(string text) =>
        text.Contains("wastewater-driver +") || text.Contains("wastewater-driver raises") ? 1
        : text.Contains("wastewater-driver -") || text.Contains("wastewater-driver lowers") ? -1
        : 0;

    private static IEnumerable<JsonElement> PartsIn(JsonElement figures) =>
        figures.TryGetProperty("members", out var members)
            ? members.EnumerateArray().SelectMany(member => PartsIn(member.GetProperty("figures")))
        : figures.TryGetProperty("horizons", out var horizons) ? horizons.EnumerateArray()
        : [];

    // Each change acts on the growth of the second and third weeks after it.
    private static Snapshot WithPolicy(double effect)
    {
        var (random, first) = (new Random(1), On("2025-01-04"));
        List<Release> releases = [];
        foreach (var state in UsStates.All.Skip(1).Take(30))
        {
            int[] changes =
            [
                .. Enumerable.Range(0, 55).Select(_ => random.NextDouble() < 0.08 ? 2 * random.Next(2) - 1 : 0),
            ];
            var level = 0.0;
            var cases = changes.Select(
                (_, week) =>
                    Math.Round(
                        2000
                            * Math.Exp(
                                level +=
                                    0.03 * random.NextNormal()
                                    - effect
                                        * (changes.ElementAtOrDefault(week - 2) + changes.ElementAtOrDefault(week - 3))
                            )
                    )
            );
            var policy = Series.Build(first, On("2026-01-17"), Step.Day, day =>
                20 + changes.Take((day.DaysSince(first) + 6) / 7 + 1).Sum()
            );
            releases.Add(Released("2026-01-21", "cases", new(first, Step.Week, [.. cases]), state.Code));
            releases.Add(Released("2026-01-21", "policy-restrictions-on-gatherings", policy, state.Code));
        }

        return HistoryOf(releases).AsOf(On("2026-01-21"));
    }
}
