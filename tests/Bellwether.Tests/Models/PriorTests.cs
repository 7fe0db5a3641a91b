using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Onnx;
using Bellwether.Models.Panels;
using Bellwether.Models.Prior;
using Bellwether.Training.Prior;
using Bellwether.Training.Prior.Simulation;

namespace Bellwether.Tests.Models;

public class PriorTests
{
    [Fact]
    public void It_needs_no_training_and_carries_a_doubling_on()
    {
        var forecast = Forecast(Weekly("2025-12-13", 25, 50, 100, 200, 400, 800)).Forecasts[0];

        Assert.InRange(forecast.Horizons[0].Median, 950, 2400);
        Assert.InRange(forecast.Horizons[3].Quantiles.Interval(95).Upper, 5000, 400_000);
    }

    [Fact]
    public void It_starts_from_three_values_and_says_what_it_learnt_from()
    {
        Assert.Contains(PriorModel.Lesson, Forecast(Weekly("2026-01-03", 9, 12, 10)).Explanations[0].Sentences);
        Assert.Contains("at least 3 weeks", Forecast(Weekly("2026-01-10", 12, 10)).Header.Withheld[0].Reason);
    }

    [Theory]
    [InlineData("day")]
    [InlineData("week")]
    [InlineData("month")]
    public void Its_intervals_hold_what_they_say_on_fresh_simulations(string step)
    {
        var layout = LogLayout.Of(Text.ParseName<Step>(step, "step"));
        var rows = Pretrainer.Rows(layout, new(99)).Where((_, index) => index % 4 == 0).Take(3000).ToList();

        var outputs = new OnnxSession(PriorModel.GraphOf(layout.Step), step).Run(
            rows.Count,
            [.. rows.SelectMany(row => row.Inputs)]
        )[0];

        var held = rows.Zip(outputs.Chunk(layout.Outputs), (row, output) =>
            PriorOutputs.ChangesAt(layout, output, layout.Knots[2]) is var changes
            && changes[1] - 0.02 <= row.Changes[2]
            && row.Changes[2] <= changes[21] + 0.02
        );
        Assert.InRange(held.Average(isHeld => isHeld ? 1 : 0), 0.92, 0.98);
    }

    [Fact]
    public void The_shipped_networks_are_small_and_the_same_seed_makes_the_same_one()
    {
        Assert.InRange(Enum.GetValues<Step>().Sum(step => PriorModel.GraphOf(step).Length), 1, 2_000_000);
        Assert.Equal(Make(seed: 1), Make(seed: 1));
        Assert.NotEqual(Make(seed: 1), Make(seed: 2));

        static byte[] Make(int seed) => Pretrainer.Train(Step.Month, seed, batches: 4, null, Cancel).Graph;
    }

    [Fact]
    public void The_gradient_agrees_with_finite_differences()
    {
        var layout = LogLayout.Of(Step.Month);
        var network = new PriorNetwork(layout, new(1));
        PriorRow[] rows = [.. Pretrainer.Rows(layout, new(1)).Take(8)];
        network.Differentiate(rows);
        var gradients = network.Layers.Select(layer => layer.Gradient.ToArray()).ToList();

        foreach (var (layer, gradient) in network.Layers.Zip(gradients))
        {
            var steepest = gradient.Index().MaxBy(each => Math.Abs(each.Item)).Index;
            layer.Parameters[steepest] += 0.003f;
            var above = network.Differentiate(rows);
            layer.Parameters[steepest] -= 0.006f;
            var below = network.Differentiate(rows);
            layer.Parameters[steepest] += 0.003f;
            AssertClose(gradient[steepest], (above - below) / 0.006, 0.05);
        }
    }

    [Fact]
    public void A_signal_that_has_led_the_target_moves_its_forecast_and_is_named()
    {
        // Cases turn three weeks before deaths do, and have just turned one way or the other.
        Assert.True(MedianAfter(turn: 0.3) > 1.3 * MedianAfter(turn: -0.3));

        static double MedianAfter(double turn)
        {
            // A pure sine would foretell itself, and leave nothing for a lead to add.
            var (random, drift) = (new Random(1), 0.0);
            double[] wave =
            [
                .. Enumerable
                    .Range(0, 63)
                    .Select(week =>
                        Math.Exp(
                            Math.Sin(Math.Min(week, 59) / 3.1)
                                + turn * Math.Max(0, week - 59)
                                + (drift += 0.08 * random.NextNormal())
                        )
                    ),
            ];
            var snapshot = HistoryOf(
                    Released(
                        "2026-01-21",
                        "cases",
                        Weekly("2024-11-30", [.. wave[3..].Select(level => Math.Round(20_000 * level))])
                    ),
                    Released(
                        "2026-01-21",
                        "deaths",
                        Weekly("2024-11-30", [.. wave[..60].Select(level => Math.Round(300 * level))])
                    )
                )
                .AsOf(On("2026-01-21"));
            var run = LoadedModel.Untrained("test", "prior", "deaths", Step.Week).Run(snapshot);
            var parts = run.Explanations[0].Figures.Parsed().At("horizons.2");
            Assert.Equal("cases", run.Explanations[0].Figures.Parsed().TextAt("lead"));
            Assert.Equal(
                parts.NumberAt("change"),
                parts.At("contributions").EnumerateObject().Sum(part => part.Value.GetDouble()),
                5
            );
            return run.Forecasts[0].Horizons[2].Median;
        }
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(9, false)]
    public void A_late_location_follows_the_others_with_a_warning_and_wider_intervals(int weeksLate, bool isForecast)
    {
        var places = Enumerable
            .Range(0, 8)
            .ToDictionary(
                place => $"P{place}",
                place =>
                    Weekly(
                        "2025-03-22",
                        [
                            .. Enumerable
                                .Range(0, place == 0 ? 44 - weeksLate : 44)
                                .Select(week =>
                                    Math.Round((500 + 9 * ((week + place) * 7 % 5)) * Math.Exp(Math.Sin(week / 5.0)))
                                ),
                        ]
                    )
            );
        var snapshot = HistoryOf(
                "none",
                [new SeriesRelease(Sources.Table, new(On("2026-01-21")), "cases", Step.Week, places)]
            )
            .AsOf(On("2026-01-21"));

        var forecasts = LoadedModel.Untrained("test", "prior", "cases", Step.Week).Run(snapshot).Forecasts;

        Assert.Equal(isForecast ? 8 : 7, forecasts.Count);
        Assert.Equal(isForecast, forecasts[0].Warnings.Contains(LoadedModel.LateWarning));
        Assert.True(!isForecast || WidthOf(forecasts[0]) > WidthOf(forecasts[1]));
        AssertClose(forecasts[1].Horizons[0].Median, forecasts[0].Horizons[0].Median, 0.35);

        static double WidthOf(LocationForecast forecast) =>
            forecast.Horizons[0].Quantiles.Interval(80) is var (lower, upper) ? upper / lower : 0;
    }

    private static Run Forecast(Series cases) =>
        LoadedModel
            .Untrained("test", "prior", "cases", Step.Week)
            .Run(HistoryOf(Released("2026-01-21", "cases", cases)).AsOf(On("2026-01-21")));
}
