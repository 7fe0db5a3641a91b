using System.Globalization;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Scoring;

namespace Bellwether.Tests.Core;

public class ScoreTests
{
    private static readonly Quantiles Uniform = new(Quantiles.Levels.Select(level => 100 * level));

    [Fact]
    public void The_three_parts_add_up_to_twice_the_mean_pinball_loss()
    {
        var random = new Random(1);
        for (var i = 0; i < 200; i++)
        {
            var (forecast, truth) = (
                new Quantiles(Quantiles.Levels.Select(_ => 100 * random.NextDouble())),
                140 * random.NextDouble()
            );
            var pinball = Quantiles
                .Levels.Zip(forecast.Values, (level, value) => 2 * ((truth <= value ? 1 : 0) - level) * (value - truth))
                .Average();
            Assert.Equal(pinball, Score.Of(forecast, truth).Wis, 1e-9);
        }
    }

    [Fact]
    public void A_forecast_with_no_spread_scores_its_absolute_error()
    {
        var score = Score.Of(new(Enumerable.Repeat(9.0, Quantiles.Count)), truth: 4);

        Assert.Equal(
            (0, 5, 0, 5, 1.25),
            (score.Dispersion, score.Overprediction, score.Underprediction, score.AbsoluteError, score.RelativeError)
        );
        Assert.Equal(Math.Log(2), score.LogWis, 1e-12);
    }

    [Theory]
    [InlineData(75, true, true, true)]
    [InlineData(85, false, true, true)]
    [InlineData(97, false, false, true)]
    [InlineData(98, false, false, false)]
    public void Coverage_includes_the_ends(double truth, bool in50, bool in80, bool in95) =>
        Assert.Equal(
            (in50, in80, in95),
            Score.Of(Uniform, truth) is var score ? (score.In50, score.In80, score.In95) : default
        );

    [Fact]
    public void Mape_leaves_out_a_truth_of_zero() =>
        Assert.Equal(1, ScoreSummary.Of([Score.Of(Uniform, 0), Score.Of(Uniform, 25)]).Mape);

    [Fact]
    public void Models_are_compared_on_shared_tasks_only()
    {
        var (near, far) = (Score.Of(Uniform, 50), Score.Of(Uniform, 500));

        var (first, second) = ScoreSummary
            .OnShared(new Dictionary<int, Score> { [0] = near }, new Dictionary<int, Score> { [0] = near, [3] = far })!
            .Value;

        Assert.Equal((1, 1), (first.Tasks, first.Wis / second.Wis));
    }

    [Fact]
    public void Quantiles_are_sorted_floored_and_finite()
    {
        Assert.Equal(
            [0, 0, 1],
            new Quantiles(Enumerable.Range(-1, Quantiles.Count).Reverse().Select(value => (double)value)).Values.Take(3)
        );
        Assert.Throws<ArgumentException>(() => new Quantiles(Enumerable.Repeat(Missing, Quantiles.Count)));
    }

    [Fact]
    public void Significant_digits_are_those_that_text_gives()
    {
        var random = new Random(1);
        Assert.All(Enumerable.Range(0, 20_000), _ =>
        {
            var (value, digits) = (
                random.Next(-99_999, 99_999) * Math.Pow(10, random.Next(-12, 6)),
                random.Next(1, 13)
            );
            Assert.Equal(
                double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
                Text.Significant(value, digits)
            );
        });
    }
}
