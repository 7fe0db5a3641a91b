using System.Text.Json;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Seasonal;
using Bellwether.Training.Seasonal;
using Bellwether.Training.Tasks;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Tests.Models;

public class SeasonalTests
{
    private const int Weeks = 280;
    private const int Places = 30;

    private static readonly Covariance Usual = new(
        new(0.3, 40),
        new(0.3, 6),
        new(0.1, 3),
        new(0.5, 6),
        new(0.1, 1),
        10,
        0.2
    );

    [Fact]
    public void The_recursion_gives_the_conditional_means_and_variances_of_the_whole_matrix()
    {
        const int Known = 70;
        const int Ahead = 5;
        var random = new Random(1);
        var lags = Usual.AtLags(Step.Week, Known + Ahead, repeats: true);
        var all = Matrix<double>.Build.Dense(lags.Length, lags.Length, (i, j) => lags[Math.Abs(i - j)]);
        var series = Vector<double>.Build.Dense(Known, _ => random.NextNormal());
        var across = all.SubMatrix(0, Known, Known, Ahead);
        var weights = all.SubMatrix(0, Known, 0, Known).Solve(across).Transpose();
        var variances = (all.SubMatrix(Known, Ahead, Known, Ahead) - weights * across).Diagonal();

        var predictor = new LinearPredictor(lags);

        Assert.Equal(weights * series, predictor.Completed([.. series], Known + Ahead)[Known..], AreClose);
        Assert.Equal(variances, predictor.VariancesAfter(Known, Ahead), AreClose);

        static bool AreClose(double expected, double actual) => Math.Abs(expected - actual) < 1e-8;
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.4)]
    public void The_fit_finds_the_noise_of_simulated_series(double noise)
    {
        var random = new Random(2);
        var lags = (Usual with { Noise = noise }).AtLags(Step.Week, 150, repeats: true);
        var root = Matrix<double>.Build.Dense(150, 150, (i, j) => lags[Math.Abs(i - j)]).Cholesky().Factor;
        var series = Enumerable
            .Range(0, 12)
            .Select(_ => root * Vector<double>.Build.Dense(150, _ => random.NextNormal()));

        var fitted = new CovarianceFit(Step.Week, repeats: true).To([.. series.Select(each => each.ToArray())]);

        Assert.InRange(fitted.Noise, 0.65 * noise, 1.35 * noise);
    }

    [Fact]
    public void A_planted_holiday_is_foreseen_and_named_and_the_parts_add_up()
    {
        // The last horizon is the week of the dip.
        var (snapshot, _) = Simulated(week => week % 52 == (Weeks + 3) % 52 ? -0.7 : 0);

        var run = Forecast(snapshot);

        Assert.All(run.Forecasts.Zip(run.Explanations), pair =>
        {
            var last = pair.Second.Figures.Parsed().Deserialize<SeasonalFigures>(Json.Options)!.Horizons[^1];
            Assert.True(last.Median < 0.85 * pair.First.Horizons[0].Median);
            Assert.Contains("the time of year -", pair.Second.Sentences[1]);
            AssertClose(pair.First.Horizons[^1].Median, pair.First.NewestValue + last.Contributions.Values.Sum(), 1e-6);
        });

        // Every place has the dip, but each could see it in its own past.
        Assert.True(Math.Abs(Summed("other-locations")) < -0.25 * Summed("season"));

        double Summed(string part) =>
            run.Explanations.Sum(each => each.Figures.Parsed().NumberAt($"horizons.3.contributions.{part}"));
    }

    [Fact]
    public void With_no_season_its_intervals_hold_and_the_time_of_year_is_seldom_named()
    {
        var (snapshot, whole) = Simulated(_ => 0);

        var run = Forecast(snapshot);
        var scores = run.Forecasts.SelectMany(
            forecast => forecast.Horizons,
            (forecast, horizon) => Score.Of(horizon.Quantiles, whole[forecast.Location][horizon.TargetEndDate])
        );

        Assert.InRange(ScoreSummary.Of([.. scores]).Coverage95, 0.88, 1);
        Assert.InRange(ScoreSummary.Of([.. scores]).Coverage50, 0.35, 0.65);
        Assert.InRange(run.Explanations.Count(each => each.Sentences[1].Contains("the time of year")), 0, Places / 20);
    }

    [Fact]
    public void A_location_that_began_late_has_a_long_gap_and_is_a_week_behind_is_forecast_near_its_level()
    {
        double[] gap = [.. Enumerable.Repeat(double.NaN, 5)];
        Dictionary<string, Series> places = new()
        {
            ["whole"] = new(On("2025-06-28"), Step.Week, [.. Enumerable.Range(0, 30).Select(week => 500.0 + week % 3)]),
            ["ragged"] = new(On("2025-10-25"), Step.Week, [50, 52, 49, .. gap, 51, 48, 50, 52]),
        };
        var release = new SeriesRelease(Sources.Table, new(On("2026-01-21")), "cases", Step.Week, places);

        var run = Forecast(HistoryOf("none", [release]).AsOf(On("2026-01-21")));

        Assert.All(run.Forecasts.Single(each => each.Location == "ragged").Horizons, horizon =>
            Assert.InRange(horizon.Median, 45, 56)
        );
    }

    private static Run Forecast(Snapshot snapshot) =>
        LoadedModel.From(Trainers.Train(snapshot, new("seasonal", "cases"), null, Cancel).Version).Run(snapshot);

    // Each place wanders on its own, and has noise.
    private static (Snapshot Snapshot, Dictionary<string, Series> Whole) Simulated(Func<int, double> sharedIn)
    {
        var (random, newest) = (new Random(3), On("2026-01-17"));
        var whole = Enumerable
            .Range(1, Places)
            .ToDictionary(
                place => $"P{place}",
                _ =>
                {
                    var wander = 0.0;
                    var logs = Enumerable
                        .Range(0, Weeks + 4)
                        .Select(week =>
                            sharedIn(week)
                            + (wander = 0.9 * wander + 0.05 * random.NextNormal())
                            + 0.05 * random.NextNormal()
                        );
                    return new Series(
                        newest.AddDays(7 * (1 - Weeks)),
                        Step.Week,
                        [.. logs.Select(log => Math.Round(1000 * Math.Exp(log)))]
                    );
                }
            );
        var known = whole.ToDictionary(pair => pair.Key, pair => pair.Value.Until(newest));
        var release = new SeriesRelease(Sources.Table, new(On("2026-01-21")), "cases", Step.Week, known);
        return (HistoryOf("none", [release]).AsOf(On("2026-01-21")), whole);
    }
}
