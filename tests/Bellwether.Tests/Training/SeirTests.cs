using Bellwether.Core.Forecasts;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Profiles;
using Bellwether.Models;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Design;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Training;

public class SeirTests
{
    private static readonly Lazy<LoadedModel> Cases = new(() =>
        Train(Outbreaks.DailySnapshot, "cases", "steps=400", "fine-tune-steps=100")
    );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void It_recovers_the_signs_and_order_of_planted_effects_with_no_sign_imposed(int seed)
    {
        var outbreak = new SimulatedOutbreak(seed, regions: 32, days: 140);
        var snapshot = HistoryOfFiles(outbreak.LocationsCsv(), outbreak.SeriesCsv(releases: 1)).AsOf(outbreak.End);
        var version = Trainers
            .Train(
                snapshot,
                new(
                    "seir",
                    "cases",
                    Settings: Set("raising=none", "lowering=none", "steps=800", "fine-tune-steps=200")
                ),
                null,
                Cancel
            )
            .Version;
        var design = Json.Read<SeirDesign>(version.Files[SeirDesign.File]);
        var contributions = FiguresOf(LoadedModel.From(version).Run(snapshot, "R01")).Contributions;

        // In the units in which they were planted: 20 points of mobility, and a policy's whole range.
        var (mobility, schools, masks) = (
            Effect("mobility", 20),
            Effect("policy-school-closing", 3),
            Effect("policy-masks", 3)
        );

        Assert.True(
            mobility > 0 && masks < 0 && schools < masks && mobility > -masks,
            $"mobility {mobility}, schools {schools}, masks {masks}"
        );

        double Effect(string name, double units) =>
            contributions
                .Single(part => part.Rate == Rate.TransmissionUndocumented && part.Covariate == name)
                .Weights.Sum()
            * units
            / design.Covariates.Single(covariate => covariate.Name == name).Scale.Deviation;
    }

    [Fact]
    public void The_explanation_holds_the_population_and_the_median_is_its_compartments()
    {
        var run = Train(Outbreaks.DailySnapshot, "cumulative-deaths").Run(Outbreaks.DailySnapshot, "R02");
        var figures = FiguresOf(run);

        Assert.Equal((10, 17), (figures.Compartments.Count, figures.Rates.Count));
        Assert.All(Enumerable.Range(0, figures.ReproductionNumber.Length), day =>
            AssertClose(
                Outbreaks.DailySnapshot.PlaceOf("R02").Population!.Value,
                figures.Compartments.Values.Sum(path => path[day]),
                1e-5
            )
        );
        AssertClose(figures.Compartments["dead"][^1], run.Forecasts[0].Horizons[^1].Median, 1e-5);
        Assert.Equal([1, 2, 3, 4, 5, 6, 7], figures.Contributions.First(part => part.Covariate == "mobility").Lags);
        Assert.Contains(
            Text.Readable(figures.ReproductionWithImmunity[^15..^8].Average()),
            run.Explanations[0].Sentences[1]
        );
    }

    [Fact]
    public void Its_forecasts_of_different_targets_agree_with_one_another()
    {
        var snapshot = SeirGradientTests.WithEverySeries();
        var forecasts = new[] { "hospitalized", "in-icu", "ventilated", "cases", "cumulative-cases" }.ToDictionary(
            target => target,
            target => Train(snapshot, target).Run(snapshot, "R01").Forecasts[0]
        );

        Assert.All(Levels("ventilated").Zip(Levels("in-icu"), Levels("hospitalized")), nested =>
            Assert.True(nested.First <= nested.Second && nested.Second <= nested.Third)
        );
        AssertClose(
            forecasts["cumulative-cases"].NewestValue + forecasts["cases"].Horizons.Sum(day => day.Median),
            forecasts["cumulative-cases"].Horizons[^1].Median,
            1e-6
        );
        Assert.All(Levels("cumulative-cases").Zip(Levels("cumulative-cases").Skip(Quantiles.Count)), pair =>
            Assert.True(pair.First <= pair.Second)
        );

        IEnumerable<double> Levels(string target) =>
            forecasts[target].Horizons.SelectMany(horizon => horizon.Quantiles.Values);
    }

    [Theory]
    [InlineData("compartments=plain", "encoders=false")]
    [InlineData("compartments=plain", "encoders=true")]
    [InlineData("compartments=full", "encoders=false")]
    [InlineData("fine-tune-steps=0", "encoders=true")]
    [InlineData("forcing=0", "encoders=true")]
    public void Each_ablation_trains_and_forecasts_something_else(string first, string second)
    {
        var (ablated, full) = (
            Train(Outbreaks.DailySnapshot, "deaths", first, second).Run(Outbreaks.DailySnapshot),
            Train(Outbreaks.DailySnapshot, "deaths").Run(Outbreaks.DailySnapshot)
        );

        Assert.NotEqual(full.Forecasts[1].Horizons[^1].Median, ablated.Forecasts[1].Horizons[^1].Median);
        Assert.Equal(second == "encoders=false", FiguresOf(ablated).Contributions.Count == 0);
        Assert.Equal(first == "compartments=plain", FiguresOf(ablated).Rates["admission"].Max() == 0);
    }

    [Fact]
    public void Counties_have_no_intensive_care_and_take_their_states_policies()
    {
        var csv = new[] { Outbreaks.Daily.LocationsCsv(), Outbreaks.Daily.SeriesCsv(releases: 1) }.Select(text =>
            text.Replace("R0", "3900").Replace("R1", "3901")
        );
        var releases = HistoryOfFiles([.. csv])
            .Releases.Select(release =>
                release is SeriesRelease { Signal: "policy-masks" } policy
                    ? policy with
                    {
                        Series = policy.Series.Take(1).ToDictionary(_ => "39", pair => pair.Value),
                    }
                    : release
            );
        var snapshot = HistoryOf(new Dataset("test", Level: Level.County), releases).AsOf(Outbreaks.Daily.End);

        var figures = FiguresOf(Train(snapshot, "deaths", "lowering=none").Run(snapshot, "39005"));

        Assert.Equal(0, figures.Compartments["in-icu"].Max());
        Assert.True(figures.Compartments["in-ward"].Max() > 0);
        Assert.NotEqual(0, figures.Contributions.First(part => part.Covariate == "policy-masks").Total);
    }

    [Theory]
    [InlineData("mobility", 0.8, null, -1)]
    [InlineData("mobility", 1.1, null, 1)]
    [InlineData("policy-school-closing", null, 3.0, -1)]
    [InlineData("transmission", 0.7, null, -1)]
    public void A_scenario_moves_cases_the_expected_way_and_only_after_its_date(
        string covariate,
        double? scale,
        double? value,
        int sign
    )
    {
        var from = Outbreaks.Daily.End.AddDays(4);

        var result = RunScenario(new(Cases.Value, Outbreaks.DailySnapshot, null), [new(covariate, from, scale, value)]);

        Assert.All(result.Differences.Where(row => row.TargetEndDate < from), row => Assert.Equal(0, row.Difference));
        Assert.All(result.Differences, row => Assert.True(sign * row.Difference >= -1e-3));
        Assert.True(sign * result.Differences.Sum(row => row.Difference) > 10);
        Assert.Contains("associations", result.Warnings[0]);
    }

    [Theory]
    [InlineData(80, false)]
    [InlineData(500, true)]
    public void A_scenario_warns_outside_the_range_seen_in_training(double mobility, bool warns) =>
        Assert.Equal(
            warns,
            RunScenario(new(Cases.Value, Outbreaks.DailySnapshot, "R01"), [new("mobility", Value: mobility)])
                .Warnings.Any(warning => warning.Contains("outside the range seen in training"))
        );

    [Fact]
    public void Weekly_admissions_give_Re_compartments_and_scenarios()
    {
        var model = LoadedModel.From(
            Trainers
                .Train(Outbreaks.WeeklySnapshot, Outbreaks.Quick("seir", Step.Week, "steps=300"), null, Cancel)
                .Version
        );

        var result = RunScenario(new(model, Outbreaks.WeeklySnapshot, "01"), [new("transmission", Scale: 0.8)]);

        var figures = Json.Read<SeirFigures>(Json.Write(result.Unchanged.Explanations![0].Figures));
        // Wallinga and Lipsitch (2007): an SEIR epidemic that grows at the rate r has R = (1 + r·latent)(1 +
        // r·infectious).
        var (exposed, flu) = (figures.Compartments["exposed"], UsRespiratory.Knowledge.CourseOf("flu"));
        var growth = Math.Log(exposed[^8] / exposed[^22]) / 14;
        var fromGrowth = (1 + growth * flu.LatentDays) * (1 + growth * flu.InfectiousDays);
        Assert.Equal(fromGrowth, figures.ReproductionWithImmunity[^22..^8].Average(), tolerance: 0.02);
        Assert.Contains(figures.Contributions, part =>
            part.Covariate == "ed-share-growth-1-week" && part.Weights[0] > 0
        );
        Assert.True(result.Differences[^1].Scenario < 0.7 * result.Differences[^1].Unchanged);
    }

    [Theory]
    [InlineData(false, 110, "deaths", "needs populations")]
    [InlineData(true, 30, "deaths", "days of history")]
    [InlineData(true, 110, "mobility", "Unknown target 'mobility'. Choose from: cumulative-cases, cases")]
    public void What_it_lacks_it_says(bool populations, int days, string target, string message)
    {
        var outbreak = new SimulatedOutbreak(seed: 1, regions: 2, days);
        var snapshot = HistoryOfFiles([
                outbreak.SeriesCsv(releases: 1),
                .. populations ? new[] { outbreak.LocationsCsv() } : [],
            ])
            .AsOf(outbreak.End);

        Assert.Contains(message, Assert.Throws<BellwetherException>(() => Train(snapshot, target)).Message);
    }

    private static LoadedModel Train(Snapshot snapshot, string target, params string[] settings) =>
        LoadedModel.From(
            Trainers
                .Train(snapshot, Outbreaks.Quick("seir", Step.Day, settings) with { Target = target }, null, Cancel)
                .Version
        );

    private static SeirFigures FiguresOf(Run run) => Json.Read<SeirFigures>(Json.Write(run.Explanations[0].Figures));
}
