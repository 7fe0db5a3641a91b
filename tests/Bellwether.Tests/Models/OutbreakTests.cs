using Bellwether.Core.Forecasts;
using Bellwether.Core.Outbreaks;
using Bellwether.Models;

namespace Bellwether.Tests.Models;

/// <summary>The questions of an outbreak, on drawn ones whose truth is known.</summary>
public sealed class OutbreakTests
{
    private const int Outbreaks = 40;

    [Theory]
    [InlineData("growing", 1.25, 1.25, 4)]
    [InlineData("turning", 1.3, 0.8, 4)]
    [InlineData("falling", 0.88, 0.88, 120)]
    public void The_90_percent_intervals_hold_about_nine_times_in_ten(
        string phase,
        double before,
        double after,
        double start
    )
    {
        var held = Enumerable
            .Range(0, Outbreaks)
            .Select(seed =>
            {
                // The turn takes three weeks, and its middle is from three weeks before the cut to the cut itself.
                var middle = DrawnOutbreak.Days - seed % 22;
                var outbreak = new DrawnOutbreak(
                    seed,
                    day => double.Lerp(before, after, Math.Clamp(0.5 + (day - middle) / 21.0, 0, 1)),
                    start
                );
                var outlook = LoadedModel
                    .Untrained("test", "prior", "cases", Step.Day)
                    .Run(outbreak.Snapshot(), "Total")
                    .Forecasts[0];
                var fortnight = Estimate.Of(Enumerable.Range(0, PathValues.UsualCount).Select(Sums(outlook)));
                return new[]
                {
                    Holds(
                        outlook.Outlook!.LastWeeks!.Last,
                        outbreak.Onsets[(DrawnOutbreak.Days - 7)..DrawnOutbreak.Days].Sum()
                    ),
                    Holds(outlook.Outlook.ObservedReproduction!.Value, outbreak.LastReproduction),
                    Holds(outlook.Outlook.Deaths!.Share!, outbreak.DiedShare),
                    Holds(fortnight, outbreak.NextFortnight),
                    fortnight.Upper / fortnight.Lower,
                };
            })
            .ToList();

        double[] shares = [.. Enumerable.Range(0, 4).Select(part => held.Average(each => each[part]))];
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{phase}: last week, R, fatality, fortnight: {string.Join(' ', shares)}"
        );
        Assert.All(shares, share => Assert.InRange(share, 0.75, 1));

        // Any interval holds if it is wide enough. On real outbreaks the fortnight's spans a factor of about 3.
        Assert.InRange(held.Select(each => each[4]).Order().ElementAt(Outbreaks / 2), 1.5, 5);

        static double Holds(Estimate estimate, double truth) =>
            truth >= estimate.Lower && truth <= estimate.Upper ? 1 : 0;

        static Func<int, double> Sums(LocationForecast forecast)
        {
            var days = PathValues.Of(forecast, forecast.Outlook!.Paths).Take(14).ToList();
            return path => days.Sum(day => day.Values[path]);
        }
    }

    // The answers are those of EpiEstim 2.2's estimate_R, with mean_si 6 and std_si 3.
    [Theory]
    [InlineData(16, 2.0833, 2.55, 3.0818)]
    [InlineData(22, 2.0779, 2.351, 2.6471)]
    [InlineData(30, 1.0091, 1.1213, 1.2417)]
    public void On_complete_data_R_is_EpiEstims(int day, double lower, double median, double upper)
    {
        var counts = Daily(
            "2026-01-01",
            1,
            0,
            2,
            1,
            3,
            2,
            4,
            3,
            6,
            5,
            8,
            7,
            11,
            10,
            14,
            15,
            19,
            22,
            26,
            29,
            35,
            38,
            41,
            43,
            42,
            40,
            37,
            33,
            30,
            26
        );
        var snapshot = HistoryOf("none", [Released("2026-01-30", "cases", counts)]).AsOf(On("2026-01-30"));

        var r = new ReproductionHistory(snapshot, "cases", Step.Day, "06", new(6, 3))
            .All()
            .Single(each => each.Date.Day == day)
            .Value;

        Assert.Equal(new[] { lower, median, upper }, [r.Lower, r.Median, r.Upper], (expected, actual) =>
            Math.Abs(expected - actual) < 0.002
        );
    }

    [Fact]
    public void By_week_R_follows_from_the_growth()
    {
        var counts = Weekly(
            "2025-11-01",
            [.. Enumerable.Range(0, 10).Select(week => Math.Round(2000 * Math.Exp(0.03 * 7 * week)))]
        );
        var snapshot = HistoryOf("none", [Released("2026-01-04", "cases", counts)]).AsOf(On("2026-01-04"));

        var r = new ReproductionHistory(snapshot, "cases", Step.Week, "06", new(6, 3)).Newest()!;

        Assert.Equal(Math.Pow(1 + 0.03 * 1.5, 4), r.Value.Median, 0.005);
    }

    [Fact]
    public void The_end_is_likelier_with_each_quiet_day_and_follows_from_what_is_left_of_the_generation()
    {
        Assert.Null(EndAfter(3));
        Assert.Equal(21, EndAfter(21)!.Days);

        // Ebola's interval of 15.3 ± 9.3 days has about 22% left after 21 days, so one case leads to none with e^-0.22.
        Assert.Equal(0.8, EndAfter(21)!.ChanceOfNoMore!.Value, 0.015);
        Assert.InRange(EndAfter(42)!.ChanceOfNoMore!.Value, 0.98, 0.99);

        static Ending? EndAfter(int days)
        {
            var release = Released("2026-03-01", "ebola", Daily("2026-01-01", [1, .. new double[days]]));
            return OutbreakEnd.Of(HistoryOf("none", [release]).AsOf(On("2026-03-01")), "ebola", Step.Day, "06");
        }
    }
}
