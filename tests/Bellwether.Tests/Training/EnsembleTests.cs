using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Forecasting;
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
        var (pooled, seir) = (ValuesOf(Alone("pooled", "widen=false")), ValuesOf(Alone("seir")));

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

    [Fact]
    public void A_member_that_fails_is_left_out_and_if_all_do_the_baseline_stands_in_with_a_warning()
    {
        var version = Train(Snapshot, "members=pooled,seir", "weeks=0").Version;
        var (one, none) = (RunWithout("seir/"), RunWithout("seir/", "pooled/"));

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

        Run RunWithout(params string[] folders) =>
            LoadedModel
                .From(
                    version with
                    {
                        Files = version.Files.ToDictionary(
                            file => file.Key,
                            file => folders.Any(file.Key.StartsWith) ? [1, 2, 3] : file.Value
                        ),
                    }
                )
                .Run(Snapshot);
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

    [Fact]
    public void Training_on_another_day_of_the_same_round_replays_nothing_new()
    {
        var recipe = Outbreaks.Quick("ensemble", Step.Week) with { MemberCache = new() };
        var friday = Snapshot.AsOf.AddDays(-14).EndOfWeek(DayOfWeek.Friday);
        Trainers.Train(Snapshot.Earlier(friday), recipe, null, Cancel);
        var kept = recipe.MemberCache.Save();

        Trainers.Train(Snapshot.Earlier(friday.AddDays(-1)), recipe, null, Cancel);

        Assert.NotNull(kept);
        Assert.Equal(kept, recipe.MemberCache.Save());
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

    private static Run Alone(string model, params string[] settings) =>
        LoadedModel
            .From(Trainers.Train(Snapshot, Outbreaks.Quick(model, Step.Week, settings), null, Cancel).Version)
            .Run(Snapshot);

    private static List<double> ValuesOf(Run run) =>
        [.. run.Forecasts.SelectMany(forecast => forecast.Horizons).SelectMany(horizon => horizon.Quantiles.Values)];

    [Theory]
    [InlineData(8, "prior seasonal")]
    [InlineData(45, "pooled adapted prior seasonal")]
    public void Every_member_that_can_run_starts_equal_and_one_spreadsheet_is_replayed(int weeks, string members)
    {
        var snapshot = HistoryOfFiles(new SimulatedSeasons(seed: 1, states: 2, weeks).Csv(releases: 1))
            .AsOf(On("2026-01-21"));

        var version = Trainers
            .Train(snapshot, Outbreaks.Quick("ensemble", Step.Week) with { Target = "flu-ed-share" }, null, Cancel)
            .Version;

        var design = Json.Read<EnsembleDesign>(version.Files[EnsembleDesign.File]);
        Assert.Equal(members, string.Join(' ', design.Members.Select(member => member.Manifest.Model)));
        Assert.Single(design.Members.DistinctBy(member => member.Prior));
        Assert.Equal((3 + 2 + 1) * 2, design.Tasks);
        Assert.Empty(version.Manifest.Notes);
    }

    [Fact]
    public void A_member_that_fails_in_the_replay_is_named_and_the_others_keep_their_record()
    {
        var cache = new MemberCache();
        var member = new Recipe("seasonal", "flu-admissions", Step.Week) { Purpose = Purpose.Backtest };
        var sound = Trainers.Train(Snapshot.Earlier(Snapshot.AsOf.AddDays(-21)), member, null, Cancel);
        var damaged = sound.Version with
        {
            Files = sound.Version.Files.ToDictionary(file => file.Key, _ => new byte[] { 1, 2, 3 }),
        };
        foreach (
            var origin in Origins.Of(
                Snapshot,
                "flu-admissions",
                Step.Week,
                Enumerable
                    .Range(1, 16)
                    .Select(weeks => Snapshot.AsOf.AddDays(1).EndOfWeek(DayOfWeek.Saturday).AddDays(-1 - 7 * weeks))
            )
        )
        {
            cache.KeepPast(origin.Open(), member, false, () => damaged);
        }

        var recipe = new Recipe("ensemble", "flu-admissions", Settings: Set("members=seasonal,prior", "weeks=3"));
        var version = Trainers.Train(Snapshot, recipe with { MemberCache = cache }, null, Cancel).Version;

        var design = Json.Read<EnsembleDesign>(version.Files[EnsembleDesign.File]);
        Assert.Equal([false, true], design.Members.Select(each => each.RelativeScore is not null));
        Assert.StartsWith("The record of seasonal has gaps", version.Manifest.Notes.Single());
    }

    [Theory]
    [InlineData("flu-admissions", true)]
    [InlineData("sari-admissions", false)]
    public void Weekly_seir_joins_for_one_disease_and_not_for_a_syndrome(string target, bool joins)
    {
        var admissions = Released("2026-01-21", target, Weekly("2025-09-06", [.. Enumerable.Repeat(50.0, 20)]));
        var places = new PlacesRelease(Sources.Table, default, [new("06", null, 1e6)]);
        var snapshot = HistoryOf("none", [admissions, places]).AsOf(On("2026-01-21"));

        var settings = new EnsembleSettings(new(snapshot, target, Step.Week, new(Set()), 0, null, Cancel));

        Assert.Equal(joins, settings.Members.Any(member => member.Model == "seir"));
    }
}
