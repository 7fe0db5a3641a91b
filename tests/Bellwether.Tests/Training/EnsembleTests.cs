using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Training.Ensemble;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Training;

public class EnsembleTests
{
    private static readonly Snapshot Snapshot = Outbreaks.WeeklySnapshot;
    private static readonly Lazy<ModelVersion> Version = new(() => Train(Snapshot).Version);

    [Fact]
    public void With_no_record_it_is_the_prior_mean_of_its_members_own_forecasts()
    {
        var ensemble = LoadedModel
            .From(
                Train(
                    Snapshot,
                    "members=pooled,seir",
                    "weeks=0",
                    "prior-tail=1",
                    "prior-pooled=0.6",
                    "prior-seir=0.2"
                ).Version
            )
            .Run(Snapshot);
        var (pooled, seir) = (ValuesOf(Alone("pooled")), ValuesOf(Alone("seir")));

        Assert.All(ValuesOf(ensemble).Index(), value =>
            AssertClose(0.75 * pooled[value.Index] + 0.25 * seir[value.Index], value.Item, 1e-5)
        );
        Assert.Equal(
            [0.75, 0.25],
            ensemble.Explanations[0].Figures.Parsed().ItemsAt("members").Select(member => member.NumberAt("weight"))
        );
        Assert.Contains(ensemble.Explanations[0].Sentences, sentence =>
            sentence.StartsWith("It combines pooled (weight 75%", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void It_learns_from_the_forecasts_whose_outcome_the_snapshot_holds()
    {
        var design = Json.Read<EnsembleDesign>(Version.Value.Files[EnsembleDesign.File]);

        // Of the three weeks before, the first has three horizons known by now, the next two and the last one; in eight
        // states.
        Assert.Equal((3 + 2 + 1) * 8, design.Tasks);
        Assert.Equal(1, design.Members.Sum(member => member.Weight), 3);
        Assert.All(design.Members, member => Assert.InRange(member.RelativeScore!.Value, 0.05, 3));
    }

    [Theory]
    [InlineData(0, 0.85)]
    [InlineData(0.5, 0.425)]
    [InlineData(1, 0)]
    public void Weight_moves_from_the_prior_to_the_member_that_was_right_as_far_as_the_record_is_trusted(
        double trust,
        double first
    )
    {
        List<Hindcast> record =
        [
            new([Around(300, 0.1), Around(100, 0.1)], 100),
            new([Around(90, 0.1), Around(30, 0.1)], 30),
        ];

        Assert.Equal([first, 1 - first], new Weighing(new(new("cases")), record, trust).Weights([0.85, 0.15]), (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void Intervals_that_were_two_thirds_as_wide_as_the_errors_are_widened_by_half()
    {
        var random = new Random(1);
        List<Hindcast> record =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(_ => new Hindcast([Around(10_000, 0.2)], Math.Pow(10 + 0.3 * random.NextNormal(), 4))),
        ];

        var (whole, half) = (
            new Weighing(new(new("cases")), record, trust: 1).Widths([1], 1.1),
            new Weighing(new(new("cases")), record, trust: 0.5).Widths([1], 1.1)
        );

        Assert.All([whole.Centre, whole.Tail], width => Assert.InRange(width, 1.44, 1.56));
        Assert.Equal(Math.Sqrt(1.1 * whole.Tail), half.Tail, 3);
    }

    [Fact]
    public void A_member_that_fails_is_left_out_and_if_all_do_the_baseline_stands_in_with_a_warning()
    {
        var (one, none) = (
            RunWithout("seir/", "adapted/", "seasonal/"),
            RunWithout("seir/", "adapted/", "seasonal/", "pooled/")
        );

        Assert.All(one.Forecasts, forecast =>
            Assert.Contains(forecast.Warnings, warning =>
                warning.StartsWith("Made without seir. It failed", StringComparison.Ordinal)
            )
        );
        Assert.All(Alone("pooled").Forecasts.Zip(one.Forecasts), pair =>
            AssertClose(pair.First.Horizons[3].Median, pair.Second.Horizons[3].Median, 1e-6)
        );
        Assert.All(none.Forecasts, forecast => Assert.Contains(EnsembleForecaster.FallbackWarning, forecast.Warnings));
        Assert.Equal(
            ValuesOf(LoadedModel.Untrained("test", "baseline", "flu-admissions", Step.Week).Run(Snapshot)),
            ValuesOf(none)
        );

        static Run RunWithout(params string[] folders) =>
            LoadedModel
                .From(
                    Version.Value with
                    {
                        Files = Version.Value.Files.ToDictionary(
                            file => file.Key,
                            file => folders.Any(file.Key.StartsWith) ? [1, 2, 3] : file.Value
                        ),
                    }
                )
                .Run(Snapshot);
    }

    [Fact]
    public void A_member_that_fails_in_the_replay_leaves_the_prior_weights_and_a_note()
    {
        var (cache, origin) = (new MemberCache(), Hindcasts.Origins(Snapshot, "flu-admissions", Step.Week, 3)[0]);
        var member = new Recipe("seasonal", "flu-admissions", Step.Week) { Purpose = Purpose.Backtest };
        var sound = Trainers.Train(origin, member, null, Cancel);
        var damaged = sound.Version.Files.ToDictionary(file => file.Key, _ => new byte[] { 1, 2, 3 });
        cache.Keep(origin, member, () => sound with { Version = sound.Version with { Files = damaged } });
        var recipe = new Recipe("ensemble", "flu-admissions", Settings: Set("members=seasonal", "weeks=3"));

        var version = Trainers.Train(Snapshot, recipe with { MemberCache = cache }, null, Cancel).Version;

        Assert.Equal(0, Json.Read<EnsembleDesign>(version.Files[EnsembleDesign.File]).Tasks);
        Assert.StartsWith("The weights are the prior ones, as the replay failed", version.Manifest.Notes.Single());
    }

    [Fact]
    public void A_member_that_cannot_be_trained_is_named_with_what_it_lacks()
    {
        var snapshot = HistoryOf(Released("2026-01-21", "flu-admissions", Weekly("2026-01-03", 30, 40, 50)))
            .AsOf(On("2026-01-21"));

        var run = LoadedModel
            .From(
                Trainers
                    .Train(snapshot, new("ensemble", "flu-admissions", Settings: Set("members=pooled")), null, Cancel)
                    .Version
            )
            .Run(snapshot);

        Assert.Contains(run.Header.Warnings, warning =>
            warning.StartsWith(
                "Trained without pooled. The pooled model needs at least 16 weeks",
                StringComparison.Ordinal
            )
        );
        Assert.Equal(
            (50, EnsembleForecaster.FallbackWarning),
            (run.Forecasts[0].Horizons[0].Median, run.Forecasts[0].Warnings[0])
        );
    }

    [Theory]
    [InlineData("members=ensemble", "Unknown member 'ensemble'")]
    [InlineData("pooled.colour=red", "pooled: Unknown setting 'colour'")]
    public void A_wrong_member_or_setting_is_refused_and_not_taken_for_a_failure(string setting, string message) =>
        Assert.Contains(message, Assert.Throws<BellwetherException>(() => Train(Snapshot, setting)).Message);

    [Fact]
    public void Members_from_the_shelf_give_the_version_that_fresh_ones_do()
    {
        var recipe = Outbreaks.Quick("ensemble", Step.Week) with { Purpose = Purpose.Backtest };
        var shelved = recipe with { MemberCache = new() };
        Trainers.Train(Snapshot.Earlier(Snapshot.AsOf.AddDays(-21)), shelved, null, Cancel);

        Assert.Equal(
            Trainers.Train(Snapshot, recipe, null, Cancel).Version.Manifest.Version,
            Trainers.Train(Snapshot, shelved, null, Cancel).Version.Manifest.Version
        );
    }

    [Theory]
    [InlineData(8, "prior seasonal")]
    [InlineData(45, "pooled adapted prior seasonal")]
    [InlineData(130, "pooled adapted seasonal")]
    public void The_simulated_network_leads_while_history_is_short_and_one_spreadsheet_is_replayed(
        int weeks,
        string members
    )
    {
        var snapshot = HistoryOfFiles(new SimulatedSeasons(seed: 1, states: 2, weeks).Csv(releases: 1))
            .AsOf(On("2026-01-21"));

        var version = Trainers
            .Train(snapshot, Outbreaks.Quick("ensemble", Step.Week) with { Target = "flu-ed-share" }, null, Cancel)
            .Version;

        var design = Json.Read<EnsembleDesign>(version.Files[EnsembleDesign.File]);
        Assert.Equal(members, string.Join(' ', design.Members.Select(member => member.Manifest.Model)));
        Assert.Equal((3 + 2 + 1) * 2, design.Tasks);
    }

    private static TrainedVersion Train(Snapshot snapshot, params string[] settings) =>
        Trainers.Train(snapshot, ForMembersNamed(Outbreaks.Quick("ensemble", Step.Week, settings)), null, Cancel);

    private static Recipe ForMembersNamed(Recipe recipe) =>
        recipe.Settings!.ContainsKey("members")
            ? recipe with
            {
                Settings = recipe.Settings.Where(pair => pair.Key != "adapted.batches").ToDictionary(),
            }
            : recipe;

    private static Run Alone(string model) =>
        LoadedModel
            .From(Trainers.Train(Snapshot, Outbreaks.Quick(model, Step.Week), null, Cancel).Version)
            .Run(Snapshot);

    private static List<double> ValuesOf(Run run) =>
        [.. run.Forecasts.SelectMany(forecast => forecast.Horizons).SelectMany(horizon => horizon.Quantiles.Values)];

    // Normal on the scale of fourth roots.
    private static Quantiles Around(double median, double deviation) =>
        new(Quantiles.NormalScores.Select(score => Math.Pow(Math.Pow(median, 0.25) + deviation * score, 4)));

    [Fact]
    public void A_new_signal_beside_long_related_ones_leans_on_pooled_from_its_first_weeks()
    {
        var young = Released("2026-01-21", "rsv-admissions", Weekly("2025-12-13", 20, 26, 31, 40, 47, 55), "01");
        var snapshot = HistoryOf([.. Outbreaks.WeeklyHistory.Releases, young]).AsOf(On("2026-01-21"));
        var task = new TrainingTask(snapshot, "rsv-admissions", Step.Week, new(Set()), 0, null, Cancel);

        Assert.InRange(UsualWeights.For(task)["pooled"], 0.5, 1);
    }

    [Theory]
    [InlineData(10, 0.75)]
    [InlineData(200, 0)]
    public void Years_of_a_related_signal_take_priors_place_beside_a_young_target(int relatedWeeks, double weight)
    {
        var snapshot = HistoryOf("none", [Steady("rsv-cases", 10), Steady("flu-cases", relatedWeeks)])
            .AsOf(On("2026-01-21"));
        var task = new TrainingTask(snapshot, "rsv-cases", Step.Week, new(Set()), 0, null, Cancel);

        Assert.Equal(weight, UsualWeights.For(task)["prior"], 1e-9);

        static SeriesRelease Steady(string signal, int weeks) =>
            Released(
                "2026-01-21",
                signal,
                new(On("2026-01-24").AddDays(-7 * weeks), Step.Week, [.. Enumerable.Repeat(50.0, weeks)])
            );
    }

    [Fact]
    public void Seir_takes_its_weight_from_the_simulated_networks_before_pooled()
    {
        var weights = UsualWeights.For(new(Snapshot, "flu-admissions", Step.Week, new(Set()), 0, null, Cancel));

        Assert.InRange(weights["pooled"], 0.5, 0.85);
        Assert.Equal(0.15, weights["seir"]);
        Assert.Equal(1, weights.Values.Sum(), 1e-9);
    }

    [Theory]
    [InlineData("flu-admissions", 0.15)]
    [InlineData("sari-admissions", 0)]
    public void Weekly_seir_joins_for_one_disease_and_not_for_a_syndrome(string target, double weight)
    {
        var admissions = Released("2026-01-21", target, Weekly("2025-09-06", [.. Enumerable.Repeat(50.0, 20)]));
        var places = new PlacesRelease(Sources.Table, default, [new("06", null, 1e6)]);
        var snapshot = HistoryOf("none", [admissions, places]).AsOf(On("2026-01-21"));
        var task = new TrainingTask(snapshot, target, Step.Week, new(Set()), 0, null, Cancel);

        Assert.Equal(weight, UsualWeights.For(task)["seir"]);
    }
}
