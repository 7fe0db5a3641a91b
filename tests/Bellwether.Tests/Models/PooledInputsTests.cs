using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using Bellwether.Models.Panels;

namespace Bellwether.Tests.Models;

public class PooledInputsTests
{
    private static readonly DateOnly First = On("2024-01-06");

    [Fact]
    public void The_trend_filter_follows_a_smooth_series_closely_and_doubts_a_rough_ones_jump()
    {
        Assert.InRange(ShareOfJumpBelieved(noise: 0), 0.8, 1);
        Assert.InRange(ShareOfJumpBelieved(noise: 0.1), 0.1, 0.5);

        static double ShareOfJumpBelieved(double noise)
        {
            var random = new Random(1);
            double[] past = [.. Enumerable.Range(0, 80).Select(_ => 1 + noise * random.NextNormal())];
            return (LevelAfter([.. past, 1.1]) - LevelAfter([.. past, 1])) / 0.1;
        }

        static double LevelAfter(double[] z) => new TrendFilter(new(First, Step.Week, z), _ => 0).Level.Values[^1];
    }

    [Fact]
    public void The_trend_filter_bridges_a_gap_and_sees_no_later_value()
    {
        double[] z =
        [
            double.NaN,
            .. Enumerable.Range(0, 30).Select(week => week == 20 ? double.NaN : 0.5 + 0.02 * week),
        ];

        var whole = new TrendFilter(new(First, Step.Week, z), _ => 0);
        var early = new TrendFilter(new(First, Step.Week, z[..15]), _ => 0);

        Assert.Equal(0.9, whole.Level.Values[21], 0.01);
        Assert.Equal(0.02, whole.Slope.Values[^1], 0.005);
        Assert.Equal(early.Slope.Values, whole.Slope.Values[..15]);
    }

    [Fact]
    public void Peers_are_the_places_that_move_together()
    {
        var random = new Random(2);
        var courses = Enumerable
            .Range(0, 3)
            .Select(_ => Enumerable.Range(0, 100).Select(_ => random.NextNormal()).ToList())
            .ToList();
        var places = Enumerable.Range(0, 12).Select(place => Scaled(courses[place % 3])).ToList();

        var peers = new Peers(places);

        Assert.All(places.Index(), place =>
            Assert.Equal(place.Index % 3, peers.MeanAround(place.Item, peer => places.IndexOf(peer) % 3), 0.01)
        );

        ScaledSeries Scaled(List<double> course)
        {
            var values = new Series(
                First,
                Step.Week,
                [.. course.Select(shared => 500 + 50 * shared + 10 * random.NextNormal())]
            );
            return new(new("cases", Measure.Count), values, values, population: null);
        }
    }

    [Fact]
    public void Without_its_background_a_syndromes_wave_rises_from_lower()
    {
        double[] visits = [.. Enumerable.Range(0, 52).Select(week => week < 40 ? 1.0 : 6)];
        var snapshot = HistoryOf(Released("2026-01-21", "visits", new(First, Step.Week, visits)))
            .AsOf(On("2026-01-21"));

        var series = Panel.Of(snapshot, "visits", Step.Week).WithoutBackground().Roots.Values.Single();

        // With b = 4, they are 1²/(1 + 4) and 6²/(6 + 4).
        Assert.Equal(0.2, series.Scale.FromZ(series.Z.Values[0]), 1e-9);
        Assert.Equal(3.6, series.Scale.FromZ(series.Z.Values[^1]), 1e-9);
    }
}
