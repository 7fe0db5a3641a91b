using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Models.Columns;
using Bellwether.Training.Pooled;

namespace Bellwether.Tests.Training;

public class RidgeLineTests
{
    // Where errors are within the knee each row weighs 2, so a penalty of 0.1 leaves 2/2.1 of a slope.
    private const double Kept = 2 / 2.1;

    [Fact]
    public void It_finds_planted_slopes_despite_wild_and_missing_labels()
    {
        var random = new Random(1);
        float[] inputs = [.. Enumerable.Range(0, 3 * 4000).Select(_ => (float)random.NextNormal())];
        var labels = inputs
            .Chunk(3)
            .Select(
                (x, row) =>
                    row % 100 == 0 ? 500
                    : row % 100 == 1 ? float.NaN
                    : 0.3f * x[0] - 0.2f * x[1] + 1
            );

        var line = new RidgeLine(inputs, features: 3).Fit([.. labels], knee: 0.3f);

        Assert.Equal([Kept * 0.3, Kept * -0.2, 0, 1], line.Select(each => (double)each), (a, b) =>
            Math.Abs(a - b) < 0.01
        );
    }

    [Fact]
    public void A_network_drawn_all_the_way_has_the_lines_median_and_its_own_spread()
    {
        var random = new Random(2);
        var columns = ColumnSet.Open(Step.Month, "cases").Only(["height", "change_1", "change_3"]);
        var rows = Enumerable
            .Range(0, 2000)
            .Select(_ => Enumerable.Range(0, columns.Count).Select(_ => (float)random.NextNormal()).ToArray())
            .Select(x => new TrainingRow(x, [0.02f * x[0], -0.04f * x[1]], default, 1, true, false))
            .ToList();
        var network = new QuantileNetwork(new(rows), steps: 2, hidden: 16, random);
        var before = network.Predict([rows[0].Features])[0];

        network.DrawTowardRegression(new(rows, columns, stretch: 0, random), count: 8000, share: 1);

        var steps = network.Predict([rows[0].Features])[0].Chunk(Quantiles.Count);
        Assert.All(steps.Zip(before.Chunk(Quantiles.Count), rows[0].Changes), each =>
        {
            Assert.Equal(Kept * each.Third, each.First[Quantiles.MedianIndex], 0.002);
            Assert.Equal(each.Second[^1] - each.Second[0], each.First[^1] - each.First[0], 1e-5);
        });
    }
}
