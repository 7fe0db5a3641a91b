using System.Text.Json;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Panels;
using Bellwether.Training.Ensemble;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Training;

public class HolidayTests
{
    private const double Dip = -0.35;

    // The Saturdays after Good Friday, from 2020 to 2026.
    private static readonly DateOnly[] DipWeeks =
    [
        .. "2020-04-11 2021-04-03 2022-04-16 2023-04-08 2024-03-30 2025-04-19 2026-04-04".Split(' ').Select(On),
    ];

    // 1981 and 2049 are the two exceptions to Gauss's plain rule. 2023 had a leap month in the Chinese calendar.
    [Theory]
    [InlineData("Easter Monday", "1981-04-20 2024-04-01 2038-04-26 2049-04-19")]
    [InlineData("Good Friday", "2000-04-21 2025-04-18")]
    [InlineData("Ascension Day", "2024-05-09")]
    [InlineData("Whit Monday", "2024-05-20")]
    [InlineData("Corpus Christi", "2024-05-30")]
    [InlineData("Carnival", "2024-02-13")]
    [InlineData("Orthodox Easter Monday", "2019-04-29 2024-05-06 2025-04-21")]
    [InlineData("Lunar New Year", "2023-01-22 2024-02-10")]
    [InlineData("the Mid-Autumn Festival", "2023-09-29 2024-09-17")]
    [InlineData("Eid al-Fitr", "2024-04-10")]
    [InlineData("Eid al-Adha", "2024-06-16")]
    public void A_holiday_falls_on_its_published_date_and_on_no_other_that_year(string name, string dates)
    {
        var holiday = MovingHoliday.All.Single(each => each.Name == name);

        Assert.All(dates.Split(' ').Select(On), date =>
            Assert.Equal(
                [date],
                Enumerable.Range(0, 365).Select(new DateOnly(date.Year, 1, 1).AddDays).Where(holiday.FallsOn)
            )
        );
    }

    [Theory]
    [InlineData("1900-01-06")]
    [InlineData("2199-12-28")]
    public void A_week_beyond_a_calendars_tables_holds_none_of_its_holidays(string end) =>
        Assert.DoesNotContain(MovingHoliday.All, holiday => holiday.IsInWeekEnding(On(end)));

    [Fact]
    public void A_planted_dip_is_found_at_its_size_and_alone()
    {
        var found = Fit(Simulated(seed: 1, Dip, "2026-01-17"))!.LogChanges;

        Assert.Equal(["Good Friday"], found.Keys);
        Assert.Equal(Dip, found["Good Friday"], 0.08);
    }

    [Fact]
    public void With_none_planted_one_is_found_at_most_one_time_in_twenty() =>
        Assert.InRange(
            Enumerable.Range(0, 40).Count(seed => Fit(Simulated(seed, dip: 0, "2026-01-17", weeks: 160)) is not null),
            0,
            2
        );

    [Fact]
    public void A_dip_to_come_is_foreseen_and_named()
    {
        var (with, without) = (Forecast("2026-03-21", holidays: true), Forecast("2026-03-21", holidays: false));

        var factors = FactorsOf(with);
        Assert.Equal(Math.Exp(Dip), factors[1], 0.07);
        Assert.All([factors[0], factors[2], factors[3]], factor => Assert.InRange(factor, 0.95, 1.12));
        Assert.All(with.Forecasts[0].Horizons.Zip(without.Forecasts[0].Horizons, factors), each =>
            AssertClose(each.Third * each.Second.Median, each.First.Median, 1e-4)
        );
        Assert.Contains(with.Explanations[0].Sentences, sentence =>
            sentence.Contains("weeks that hold Good Friday (") && sentence.Contains("% lower)")
        );
    }

    [Fact]
    public void A_dip_just_past_is_not_taken_for_a_fall() =>
        Assert.All(FactorsOf(Forecast("2026-04-04", holidays: true)), factor => Assert.InRange(factor, 1.1, 1.6));

    private static HolidayEffects? Fit(Snapshot snapshot) => HolidayFit.To(Panel.Of(snapshot, "cases", Step.Week));

    private static double[] FactorsOf(Run run) =>
        run.Explanations[0].Figures.Parsed().Deserialize<EnsembleFigures>(Json.Options)!.Holidays!.Factors;

    private static Run Forecast(string newest, bool holidays)
    {
        var snapshot = Simulated(seed: 1, Dip, newest);
        var settings = Set("members=prior", "weeks=0", $"holidays={(holidays ? "true" : "false")}");
        var trained = Trainers.Train(snapshot, new("ensemble", "cases", Settings: settings), null, Cancel);
        return LoadedModel.From(trained.Version).Run(snapshot);
    }

    // A yearly wave that wanders, with noise.
    private static Snapshot Simulated(int seed, double dip, string newest, int weeks = 310)
    {
        var (random, start, wander) = (new Random(seed), On(newest).AddDays(7 * (1 - weeks)), 0.0);
        var values = new double[weeks];
        for (var week = 0; week < weeks; week++)
        {
            wander = 0.95 * wander + 0.06 * random.NextNormal();
            var holiday = DipWeeks.Contains(start.AddDays(7 * week)) ? dip : 0;
            var log = Math.Cos(Math.Tau * week / 52.18) + wander + holiday + 0.05 * random.NextNormal();
            values[week] = Math.Round(1000 * Math.Exp(log));
        }

        var released = On(newest).AddDays(4);
        return HistoryOf("none", [Released(released.Iso(), "cases", new Series(start, Step.Week, values))])
            .AsOf(released);
    }
}
