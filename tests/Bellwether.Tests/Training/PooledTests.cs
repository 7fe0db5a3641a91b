using System.Numerics.Tensors;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Scoring;
using Bellwether.Models;
using Bellwether.Models.Pooled;
using Bellwether.Training.Backtesting;
using Bellwether.Training.Layers;
using Bellwether.Training.Pooled;
using Bellwether.Training.Tasks;
using MathNet.Numerics.Distributions;

namespace Bellwether.Tests.Training;

public class PooledTests
{
    private static readonly Lazy<LoadedModel> Model = new(() =>
        LoadedModel.From(
            Trainers
                .Train(Outbreaks.WeeklySnapshot, Outbreaks.Quick("pooled", Step.Week, "batches=200"), null, Cancel)
                .Version
        )
    );

    [Fact]
    public void The_contributions_add_up_to_the_change_and_credit_the_planted_shortfall()
    {
        var run = Model.Value.Run(Outbreaks.WeeklySnapshot);

        Assert.All(run.Forecasts.Zip(run.Explanations), pair =>
        {
            var horizons = Json.Read<PooledFigures>(Json.Write(pair.Second.Figures)).Horizons;
            Assert.Equal(
                [
                    "own-trend",
                    "level-and-wave-age",
                    "other-locations",
                    "ed-visits",
                    "season",
                    "reporting-correction",
                    "usual-drift",
                ],
                horizons[0].Contributions.Keys
            );
            Assert.All(horizons.Zip(pair.First.Horizons), both =>
                AssertClose(both.Second.Median, pair.First.NewestValue + both.First.Contributions.Values.Sum(), 1e-6)
            );
            Assert.True(horizons[0].Contributions["reporting-correction"] > 0);
            AssertClose(
                pair.First.NewestValue / SimulatedSeasons.FirstReported,
                pair.First.Nowcast![^1].Expected,
                0.03
            );
        });
    }

    [Fact]
    public void A_leading_ED_signal_makes_the_next_week_easier()
    {
        var history = HistoryOfFiles(new SimulatedSeasons(seed: 3, states: 16).Csv(releases: 14));

        Assert.True(FirstWeekError("companion=true") < 0.8 * FirstWeekError("companion=false"));

        double FirstWeekError(string setting)
        {
            var scores = new Scorecard(history.AsOf(On("2026-01-21")), "flu-admissions", Step.Week);
            var plan = new BacktestPlan(
                Outbreaks.Quick("pooled", Step.Week, setting, "batches=300"),
                On("2025-11-22"),
                On("2026-01-10"),
                RetrainEvery: 99
            );
            Backtest.Run(history, history.AsOf(On("2026-01-21")), plan, scores.Add, null, Cancel);
            return scores.Scores.Where(task => task.Key.Horizon == 0).Average(task => task.Value.LogWis);
        }
    }

    [Fact]
    public void A_lone_series_owes_nothing_to_other_locations()
    {
        var wave = Enumerable.Range(0, 80).Select(week => Math.Round(200 + 150 * Math.Sin(week / 4.0)));
        var snapshot = HistoryOf("none", [Released("2026-01-21", "cases", Weekly("2024-07-13", [.. wave]))])
            .AsOf(On("2026-01-21"));

        var run = LoadedModel
            .From(Trainers.Train(snapshot, new("pooled", "cases"), null, Cancel).Version)
            .Run(snapshot);

        Assert.All(Json.Read<PooledFigures>(Json.Write(run.Explanations[0].Figures)).Horizons, horizon =>
        {
            Assert.Equal(0, horizon.Contributions["other-locations"]);
            Assert.True(horizon.Contributions["own-trend"] > 0);
            AssertClose(horizon.Change, horizon.Contributions.Values.Sum(), 1e-6);
        });
    }

    [Fact]
    public void One_series_with_a_year_of_history_gets_intervals_that_hold()
    {
        var scores = Enumerable
            .Range(0, 24)
            .SelectMany(seed =>
            {
                var rows = new SimulatedSeasons(seed, states: 1, weeks: 120)
                    .Release(0)
                    .Skip(2 * seed)
                    .Take(56)
                    .ToList();
                var csv =
                    "location,date,measles\n"
                    + string.Concat(
                        rows.Take(52).Select(row => $"Ward 9,{row.Week.Iso()},{Text.Exact(row.Admissions)}\n")
                    );
                var snapshot = HistoryOf(ReadText(csv, options: new(new("test"), rows[51].Week.AddDays(4))).Releases)
                    .AsOf(rows[51].Week.AddDays(4));
                var forecast = LoadedModel
                    .From(Trainers.Train(snapshot, new("pooled", "measles"), null, Cancel).Version)
                    .Run(snapshot)
                    .Forecasts[0];
                return forecast.Horizons.Zip(rows.Skip(52), (horizon, row) =>
                    Score.Of(horizon.Quantiles, row.Admissions)
                );
            });

        var summary = ScoreSummary.Of([.. scores]);

        Assert.InRange(summary.Coverage95, 0.85, 1);
        Assert.InRange(summary.Coverage50, 0.3, 0.75);
    }

    [Fact]
    public void Shares_are_forecast_as_shares()
    {
        var recipe = Outbreaks.Quick("pooled", Step.Week) with { Target = "flu-ed-share" };

        var run = LoadedModel
            .From(Trainers.Train(Outbreaks.WeeklySnapshot, recipe, null, Cancel).Version)
            .Run(Outbreaks.WeeklySnapshot);

        Assert.All(run.Forecasts, forecast =>
            Assert.InRange(forecast.Horizons[0].Median / forecast.NewestValue, 0.7, 1.4)
        );
    }

    [Fact]
    public void Settings_for_trees_are_still_accepted_and_the_version_says_that_it_has_none()
    {
        var trained = new PooledTrainer().Train(
            new(
                Outbreaks.WeeklySnapshot,
                "flu-admissions",
                Step.Week,
                new(Set("batches=5", "trees=8")),
                0,
                null,
                Cancel
            )
        );

        Assert.Contains("no longer trained", Assert.Single(trained.Notes));
        Assert.DoesNotContain("trees.onnx", trained.Files.Keys);
    }

    [Fact]
    public void Calibration_widens_intervals_that_were_half_as_wide_as_the_errors()
    {
        var random = new Random(1);
        double[] narrow = [.. Quantiles.Levels.Select(level => Normal.InvCDF(0, 1, level))];

        var calibration = Calibrator.Fit(
            [.. Enumerable.Range(0, 4000).Select(_ => new PastError(narrow, 2 * random.NextNormal()))],
            doubtMedian: false
        );

        Assert.Equal(narrow, Quantiles.NormalScores, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal([2, 2], [calibration.Centre, calibration.Tail], (a, b) => Math.Abs(a - b) < 0.15);
    }

    [Fact]
    public void The_networks_gradient_agrees_with_finite_differences()
    {
        const int Width = 46;
        var random = new Random(1);
        var network = new QuantileNetwork(
            new([new(new float[Width], [], default, 1, true, false)]),
            steps: 6,
            hidden: 20,
            random
        );
        float[] inputs =
        [
            .. Enumerable.Range(0, QuantileNetwork.Batch * Width).Select(_ => (float)random.NextNormal()),
        ];
        float[][] labels =
        [
            .. Enumerable
                .Range(0, QuantileNetwork.Batch)
                .Select(_ =>
                    Enumerable.Range(0, 6).Select(step => step == 4 ? float.NaN : random.NextSingle() - 0.3f).ToArray()
                ),
        ];

        // The output layer starts so small that the hidden layer's slopes would drown in rounding.
        var weights = network.Layers[1].Parameters.AsSpan(..^network.Layers[1].Outputs);
        TensorPrimitives.Multiply(weights, 20, weights);
        network.Differentiate(inputs, labels);

        foreach (var (layer, gradient) in network.Layers.Select(layer => (layer, layer.Gradient.ToArray())).ToList())
        {
            // A nudge carries a few rows over a kink of the ReLU or the loss, so the slopes are compared as a whole.
            var (error, size) = (0.0, 0.0);
            foreach (
                var i in random
                    .GetItems([.. Enumerable.Range(0, gradient.Length)], 40)
                    .Append(layer.Inputs * layer.Outputs)
            )
            {
                layer.Parameters[i] += 0.0005f;
                var above = network.Differentiate(inputs, labels);
                layer.Parameters[i] -= 0.001f;
                var below = network.Differentiate(inputs, labels);
                layer.Parameters[i] += 0.0005f;
                (error, size) = (error + Math.Abs((above - below) / 0.001 - gradient[i]), size + Math.Abs(gradient[i]));
            }

            Assert.True(error < 0.02 * size, $"{error} against {size}");
        }
    }

    [Theory]
    [InlineData(8, 5, 32, false)]
    [InlineData(7, 9, 37, false)]
    [InlineData(46, 11, 21, true)]
    public void The_matrix_product_is_the_textbooks_for_any_shape(int rows, int inner, int columns, bool transposed)
    {
        var random = new Random(1);
        var (a, b, c) = (Draw(rows * inner), Draw(inner * columns), Draw(rows * columns));
        var expected = c.Select(
                (start, i) =>
                    start
                    + Enumerable
                        .Range(0, inner)
                        .Sum(k =>
                            a[transposed ? k * rows + i / columns : i / columns * inner + k]
                            * b[k * columns + i % columns]
                        )
            )
            .ToList();

        Matrices.MultiplyAdd(a, b, c, rows, inner, columns, transposed);

        Assert.Equal(expected, c, (x, y) => Math.Abs(x - y) < 1e-4);

        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle())];
    }
}
