using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models;

namespace Bellwether.Tests.Models;

public class BaselineTests
{
    [Fact]
    public void The_first_step_is_the_newest_value_plus_the_symmetrised_changes()
    {
        // The changes are +10 and −30, so the set is −30, −10, 10, 30, whose quartiles by R's type 7 are ∓15.
        var first = Forecast("flu", Weekly("2026-01-03", 120, 130, 100))[0].Quantiles;

        Assert.Equal([85, 100, 115], [first.Interval(50).Lower, first.Median, first.Interval(50).Upper], (a, b) =>
            Math.Abs(a - b) < 0.01
        );
    }

    [Fact]
    public void Its_spread_grows_as_a_random_walks_around_a_flat_median()
    {
        var random = new Random(1);
        var level = 10_000.0;
        var horizons = Forecast(
            "flu",
            Series.Build(On("2016-01-02"), On("2026-01-17"), Step.Week, _ =>
                level += 10 * Bellwether.Core.Numerics.Randomness.NextNormal(random)
            )
        );

        Assert.All(horizons, horizon => Assert.Equal(level, horizon.Median, 1e-5));
        Assert.Equal(
            2 * 1.2816 * 10 * Math.Sqrt(4),
            horizons[3].Quantiles.Interval(80) is var (lower, upper) ? upper - lower : 0,
            5.0
        );
    }

    [Fact]
    public void A_total_goes_on_rising_by_its_newest_count()
    {
        var horizons = Forecast("cumulative-cases", Daily("2026-01-18", 100, 104, 110, 115));

        Assert.Equal(
            [(1, On("2026-01-22"), 120), (2, On("2026-01-23"), 125)],
            horizons.Take(2).Select(day => (day.Horizon, day.TargetEndDate, Math.Round(day.Median, 3)))
        );
    }

    private static IReadOnlyList<HorizonForecast> Forecast(string signal, Series series) =>
        LoadedModel
            .Untrained("test", "baseline", signal, series.Step)
            .Run(HistoryOf(Released("2026-01-21", signal, series)).AsOf(On("2026-01-21")))
            .Forecasts[0]
            .Horizons;
}
