using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Training.Ensemble;

namespace Bellwether.Tests.Training;

public class CombinerTests
{
    private const double Truth = 10_000;

    [Fact]
    public void Weight_goes_to_the_better_member_as_the_record_grows()
    {
        double[] weights =
        [
            .. from rounds in (int[])[0, 2, 10, 52]
            select Combine(rounds, random => [Near(0.3, random), Near(0.45, random)]).Weights[0],
        ];

        Assert.Equal(0.5, weights[0]);
        Assert.Equal(weights.Order(), weights);
        Assert.InRange(weights[1], 0.55, 0.8);
        Assert.InRange(weights[^1], 0.99, 1);
    }

    [Fact]
    public void A_member_with_no_record_is_taken_for_an_average_one()
    {
        var weights = Combine(6, random => [Near(0.3, random), Near(0.45, random), null], members: 3).Weights;

        Assert.InRange(weights[2], weights[1], weights[0]);
    }

    [Fact]
    public void Intervals_that_were_two_thirds_as_wide_as_the_errors_are_widened_by_half()
    {
        var combiner = Combine(100, random => [Around(10 + 0.3 * random.NextNormal(), 0.2)], members: 1);

        var (whole, half) = (combiner.Widths(1.1, startRounds: 0), combiner.Widths(1.1, startRounds: 100));

        Assert.All([whole.Centre, whole.Tail], width => Assert.InRange(width, 1.42, 1.58));
        Assert.Equal(Math.Sqrt(1.1 * whole.Tail), half.Tail, 3);
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(1.0, true)]
    public void Five_rounds_are_enough_to_refuse_a_clearly_worse_version_and_not_an_equal_one(
        double error,
        bool isRefused
    )
    {
        var scores = Combine(5, random => [Near(error, random)], members: 1).Validation();

        Assert.Equal(isRefused, scores["loss"] - scores["loss-margin"] > scores["baseline-loss"]);
    }

    private static Combiner Combine(int rounds, Func<Random, Quantiles?[]> forecasts, int members = 2)
    {
        var random = new Random(1);
        var tasks =
            from round in Enumerable.Range(0, rounds)
            from place in Enumerable.Range(0, 50)
            select new RecordedTask(
                On("2025-01-01").AddDays(7 * round),
                $"{place}",
                0,
                Truth,
                Near(0.5, random),
                forecasts(random)
            );
        return new(new(new("cases")), new([.. tasks], []), [.. Enumerable.Repeat(1.0, members)]);
    }

    private static Quantiles Near(double error, Random random) => Around(10 + error * random.NextNormal(), error);

    // Normal on the scale of fourth roots.
    private static Quantiles Around(double root, double deviation) =>
        new(Quantiles.NormalScores.Select(score => Math.Pow(root + deviation * score, 4)));
}
