using System.Runtime.Intrinsics;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.DeepCovid;
using Bellwether.Training.DeepCovid;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Training;

public class DeepCovidTests
{
    private static readonly string[] Papers =
    [
        "transform=none",
        "residual=false",
        "l2=0.001",
        "epochs=300",
        "fresh-labels=false",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_explanation_ranks_a_planted_driver_first_and_finds_nothing_in_noise(int seed)
    {
        // Deaths follow the driver three weeks later.
        var (random, level) = (new Random(seed), 0.0);
        double[] driver =
        [
            .. Enumerable.Range(0, 103).Select(_ => 1000 * Math.Exp(level = 0.97 * level + 0.15 * random.NextNormal())),
        ];
        var snapshot = SnapshotOf(
            (
                "deaths",
                Weekly("2024-02-24", [.. driver[..100].Select(value => value * Math.Exp(0.02 * random.NextNormal()))])
            ),
            ("driver", Weekly("2024-02-24", driver[3..])),
            ("static", Weekly("2024-02-24", [.. driver[3..].Select(_ => 500 * Math.Exp(0.1 * random.NextNormal()))]))
        );

        var run = Forecast(
            snapshot,
            "deaths",
            "groups=planted:driver,noise:static",
            "explain-origins=10",
            "bootstraps=16"
        );

        var effects = FiguresOf(run).Ablations!.Retrospective;
        Assert.Equal([("planted", 1), ("noise", null)], effects.Select(effect => (effect.Group, effect.Rank)));
        Assert.True(effects[0].T > 0);
        Assert.Equal("planted", FiguresOf(run).Ablations!.RealTime[0].Group);
        Assert.Contains("planted helped", run.Explanations[0].Sentences[^1]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Daily_admissions_show_the_weekend_dip(bool asInThePaper)
    {
        var random = new Random(1);
        var days = Series.Build(On("2025-10-01"), On("2026-01-21"), Step.Day, day =>
            (IsWeekend(day) ? 140 : 200) * Math.Exp(0.04 * random.NextNormal())
        );

        var horizons = Forecast(
            SnapshotOf(("admissions", days)),
            "admissions",
            [.. asInThePaper ? Papers : [], "bootstraps=16", "explain-origins=0"]
        )
            .Forecasts[0]
            .Horizons;

        Assert.Equal(28, horizons.Count);
        Assert.True(
            horizons.Where(day => IsWeekend(day.TargetEndDate)).Max(day => day.Median)
                < 0.88 * horizons.Where(day => !IsWeekend(day.TargetEndDate)).Min(day => day.Median)
        );

        static bool IsWeekend(DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
    }

    [Fact]
    public void A_named_disease_reads_mobility_but_not_another_disease()
    {
        var snapshot = Make.SnapshotOf(
            "location,date,flu cases,measles cases,mobility\nA,2025-01-04,5,1,0.9\nA,2025-01-11,8,2,0.8\n"
        );

        Assert.Equal(["mobility"], SignalGroups.For(snapshot, "flu-cases", null).Values.SelectMany(group => group));
    }

    [Fact]
    public void A_late_signal_is_shifted_to_the_newest_row_and_its_false_zeros_count_as_late()
    {
        var snapshot = SnapshotOf(
            ("deaths", Weekly("2025-12-20", 1, 2, 3, 4, 5)),
            ("tests", Weekly("2025-12-20", 100, 200, 300, 0, 0))
        );
        var groups = SignalGroups.For(snapshot, "deaths", null);

        var table = new RegionTable(
            snapshot,
            new(
                "deaths",
                Step.Week,
                Transform.None,
                2,
                0,
                groups,
                new Dictionary<string, RegionDesign>(),
                new Dictionary<string, string>()
            ),
            "06"
        );

        Assert.Equal(["testing"], groups.Keys);
        Assert.Equal(
            [
                [Missing, 2, 1],
                [100, 3, 2],
                [300, 5, 4],
            ],
            new[] { 1, 2, 4 }.Select(row => table.Inputs(row, table.Signals))
        );
    }

    [Theory]
    [InlineData("39", true, 40)]
    [InlineData("39", false, 25)]
    [InlineData("50", false, 8)]
    [InlineData("50", true, 8 * 648_493 / 15_386_085.0)]
    public void Counties_and_HHS_regions_reach_states_by_population(string state, bool isCount, double expected)
    {
        var snapshot = HistoryOf(
                new PlacesRelease(Sources.Table, default, [new("39001", null, 100), new("39003", null, 300)])
            )
            .AsOf(On("2026-01-21"));
        var all = new Dictionary<string, Series>
        {
            ["39001"] = Weekly("2026-01-17", 10),
            ["39003"] = Weekly("2026-01-17", 30),
            ["Region 1"] = Weekly("2026-01-17", 8),
        };

        Assert.Equal(expected, Geography.SeriesFor(snapshot, all, state, isCount)!.Values[0], 1e-9);
    }

    [Fact]
    public void A_weeks_count_is_shared_among_its_days_and_its_rate_repeated()
    {
        Assert.Equal(
            Enumerable.Repeat(2.0, 7),
            Geography.ByDay(Weekly("2026-01-17", 14), isCount: true).Values.ToArray()
        );
        Assert.Equal(14, Geography.ByDay(Weekly("2026-01-17", 14), isCount: false)[On("2026-01-11")]);
    }

    [Fact]
    public void Admissions_are_inferred_from_patients_on_the_scale_of_places_that_report_both()
    {
        var history = HistoryOf(
            Released("2026-01-21", "hospitalized", Level(100)),
            Released("2026-01-21", "admissions", Level(12)),
            Released("2026-01-21", "hospitalized", Level(300), "48")
        );

        var texas = Forecast(
            history.AsOf(On("2026-01-21")),
            "admissions",
            "bootstraps=16",
            "horizon=3",
            "explain-origins=0"
        ).Forecasts[1];

        Assert.Equal(36, texas.Horizons[0].Median, 0.1);
        Assert.Contains("inferred from its patients", Assert.Single(texas.Warnings));

        static Series Level(double value) => Series.Build(On("2025-12-01"), On("2026-01-21"), Step.Day, _ => value);
    }

    [Fact]
    public void A_total_is_the_last_total_plus_the_weekly_medians()
    {
        var snapshot = SnapshotOf(
            (
                "cumulative-deaths",
                Derivation.Totals(
                    Weekly("2025-07-05", [.. Enumerable.Range(0, 29).Select(week => 100.0 + 5 * week + week % 3)])
                )
            )
        );

        var (weeks, totals) = (
            Forecast(snapshot, "deaths").Forecasts[0],
            Forecast(snapshot, "cumulative-deaths").Forecasts[0]
        );

        Assert.Equal(totals.NewestValue + weeks.Horizons.Sum(week => week.Median), totals.Horizons[^1].Median, 1e-4);
    }

    [Fact]
    public void Welchs_test_gives_Rs_answer_on_the_sleep_data()
    {
        var (t, p) = GroupAblation.Welch(
            [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2],
            [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]
        );

        Assert.Equal((-1.8608, 0.07939), (Math.Round(t, 4), Math.Round(p, 5)));
    }

    [Fact]
    public void Batch_normalised_gradients_agree_with_finite_differences_and_folding_keeps_the_fit()
    {
        const int Rows = 12;
        var random = new Random(1);
        float[] inputs = [.. Enumerable.Range(0, 3 * Rows).Select(_ => (float)random.NextNormal())],
            labels = [.. Enumerable.Range(0, Rows).Select(_ => random.NextSingle())];
        float[] shares = [.. Enumerable.Range(0, Rows).Select(row => row % 3 / (float)Rows)];
        var block = new ReplicaBlock(
            inputs,
            [.. shares.Select(Vector512.Create)],
            [.. labels.Select(Vector512.Create)],
            random
        );
        var loss = block.Forward();
        var folded = block.Fold(lane: 5);
        block.Backward();
        var (error, size) = (0.0, 0.0);

        for (var i = 0; i < block.Parameters.Length; i++)
        {
            var kept = block.Parameters[i];
            block.Parameters[i] = kept + Vector512.Create(0.001f);
            var above = block.Forward();
            block.Parameters[i] = kept - Vector512.Create(0.001f);
            error += Vector512.Sum(Vector512.Abs((above - block.Forward()) / 0.002f - block.Gradient[i]));
            (size, block.Parameters[i]) = (size + Vector512.Sum(Vector512.Abs(block.Gradient[i])), kept);
        }

        Assert.True(error < 0.01 * size, $"{error} against {size}");
        Assert.Equal(
            loss[5],
            Enumerable
                .Range(0, Rows)
                .Sum(row =>
                    shares[row]
                    * Math.Pow(
                        folded.Predict([inputs[row], inputs[Rows + row], inputs[2 * Rows + row]]) - labels[row],
                        2
                    )
                ),
            1e-5
        );
    }

    private static Snapshot SnapshotOf(params (string Signal, Series Series)[] signals) =>
        HistoryOf(signals.Select(signal => Released("2026-01-21", signal.Signal, signal.Series)))
            .AsOf(On("2026-01-21"));

    private static Run Forecast(Snapshot snapshot, string target, params string[] settings) =>
        LoadedModel
            .From(Trainers.Train(snapshot, new("deepcovid", target, Settings: Set(settings)), null, Cancel).Version)
            .Run(snapshot);

    private static DeepCovidFigures FiguresOf(Run run) =>
        Json.Read<DeepCovidFigures>(Json.Write(run.Explanations[0].Figures));
}
