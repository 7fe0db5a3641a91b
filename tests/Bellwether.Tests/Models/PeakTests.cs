using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Profiles;
using Bellwether.Models;
using Bellwether.Models.Seasons;

namespace Bellwether.Tests.Models;

public class PeakTests
{
    private static readonly DateOnly Start = On("2015-08-01");

    [Fact]
    public void The_regression_recovers_a_planted_course()
    {
        var random = new Random(1);
        var analogues = Enumerable
            .Range(0, 200)
            .Select(_ => random.NextNormal())
            .Select(height => new Analogue("a", [height, 7], [1 - 0.5 * height, -height]));

        var changes = Draw(new([.. analogues], penalty: 1e-9), "a", [1, 7], random);

        Assert.Equal([0.5, -1], changes.Select(change => Math.Round(change, 6)));
    }

    [Fact]
    public void A_season_whose_record_stops_goes_on_as_the_others_did()
    {
        Analogue[] analogues = [new("a", [0], [1, 0]), new("a", [0], [3, double.NaN])];
        var regression = new AnalogueRegression(analogues, penalty: 1);
        var random = new Random(1);

        var draws = Enumerable.Range(0, 20).Select(_ => Draw(regression, "a", [0], random)).ToList();

        Assert.Equal(2, draws.DistinctBy(changes => changes[0]).Count());
        Assert.All(draws, changes => Assert.Equal(-1, changes[1] - changes[0], 1e-9));
    }

    [Fact]
    public void A_locations_own_season_is_drawn_ten_times_as_often_as_anothers()
    {
        var regression = new AnalogueRegression([new("early", [0], [-1]), new("late", [0], [1])], penalty: 1);
        var random = new Random(1);

        Assert.Equal(10 / 11.0, ShareRising("late"), 0.03);
        Assert.Equal(0.5, ShareRising("new"), 0.03);

        double ShareRising(string location) =>
            Enumerable.Range(0, 4000).Average(_ => Draw(regression, location, [0], random)[0] > 0 ? 1 : 0);
    }

    [Fact]
    public void A_regular_seasons_peak_is_foreseen_three_months_ahead()
    {
        var snapshot = SnapshotOf(On("2025-11-08"), date => Wave(date, peakDay: 40));

        var peak = PeakIn(snapshot);

        Assert.True(Seasonality.Of(snapshot, "cases", Step.Week).IsSeasonal);
        Assert.InRange(ChanceNear(On("2026-02-09"), peak), 0.75, 1);
        Assert.InRange(peak.Size!.Median, 800, 1500);
    }

    [Fact]
    public void A_second_wave_that_came_every_year_is_expected_in_the_dip_before_it()
    {
        var snapshot = SnapshotOf(On("2025-12-27"), TwoWaves);

        Assert.InRange(PeakIn(snapshot).ChancePassed!.Value, 0, 0.2);
    }

    [Fact]
    public void A_location_that_began_this_season_has_no_record_to_follow_past_seasons_by()
    {
        var old = Series.Build(Start, On("2025-12-27"), Step.Week, TwoWaves);
        var young = Series.Build(On("2025-08-02"), old.End, Step.Week, TwoWaves);
        var snapshot = HistoryOf(
                Profile.None.Name,
                [Released("2025-12-30", "cases", old, "old"), Released("2025-12-31", "cases", young, "young")]
            )
            .AsOf(On("2025-12-31"));

        Assert.InRange(ChanceNear(On("2026-03-16"), PeakIn(snapshot, "old")), 0.75, 1);
        Assert.InRange(ChanceNear(On("2026-03-16"), PeakIn(snapshot, "young")), 0, 0.4);
    }

    [Fact]
    public void Peaks_that_wander_round_the_year_are_no_season()
    {
        var snapshot = SnapshotOf(On("2025-11-08"), date => 500 + 450 * Math.Sin(date.DayNumber / 75.0));

        Assert.Equal(0, Seasonality.Of(snapshot, "cases", Step.Week).Regularity);
    }

    [Fact]
    public void A_rise_at_the_end_of_a_break_in_reporting_is_not_growth()
    {
        // Reporting became mandatory again in the week to 9 November 2024.
        var mandatory = On("2024-11-09");
        var reported = Series.Build(On("2022-08-06"), mandatory.AddDays(7), Step.Week, date =>
            Wave(date, peakDay: 20) * (date >= mandatory ? 10 : 1)
        );
        var snapshot = HistoryOf(Released("2024-11-20", "flu-admissions", reported, source: Publisher.Nhsn))
            .AsOf(On("2024-11-22"));

        var waves = WaveHeights.Of(snapshot, snapshot.Catalog["flu-admissions"], Step.Week);

        Assert.Equal(0, waves.SharedGrowthTo(reported.End));
        Assert.True(waves.SharedGrowthTo(On("2023-12-16")) > 0.3);
    }

    // A bell of 1,000 on a floor of 20, about a day of the year.
    private static double Wave(DateOnly date, int peakDay)
    {
        var days = Math.IEEERemainder(date.DayOfYear - peakDay, Dates.DaysInYear);
        return 20 + 1000 * Math.Exp(-0.5 * Math.Pow(days / 25, 2));
    }

    private static double TwoWaves(DateOnly date) => 0.5 * Wave(date, peakDay: -40) + Wave(date, peakDay: 75);

    private static double ChanceNear(DateOnly date, Peak peak) =>
        peak.Dates!.Where(each => Math.Abs(each.Date.DaysSince(date)) <= 21).Sum(each => each.Chance);

    private static Snapshot SnapshotOf(DateOnly newest, Func<DateOnly, double> valueOn)
    {
        var random = new Random(1);
        var cases = Series.Build(Start, newest, Step.Week, date =>
            Math.Round(valueOn(date) * Math.Exp(0.05 * random.NextNormal()))
        );
        var released = newest.AddDays(4);
        return HistoryOf(Profile.None.Name, [Released(released.Iso(), "cases", cases)]).AsOf(released);
    }

    private static Peak PeakIn(Snapshot snapshot, string location = "06") =>
        LoadedModel
            .Untrained("test", "prior", "cases", Step.Week)
            .Run(snapshot)
            .Forecasts.Single(forecast => forecast.Location == location)
            .Outlook!.Peak;

    private static double[] Draw(AnalogueRegression regression, string location, double[] state, Random random)
    {
        var read = regression.Read(state);
        var departure = regression.DrawDeparture(
            location,
            read,
            [random.NextDouble(), random.NextDouble(), random.NextDouble()],
            random
        );
        return [.. regression.UsualChanges(read).Zip(departure, (usual, factor) => usual + Math.Log(factor))];
    }
}
