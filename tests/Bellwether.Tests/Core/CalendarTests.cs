using System.Globalization;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;

namespace Bellwether.Tests.Core;

public class CalendarTests
{
    [Theory]
    [InlineData(2025, 52, "2025-12-27")]
    [InlineData(2025, 53, "2026-01-03")]
    [InlineData(2026, 1, "2026-01-10")]
    [InlineData(2020, 53, "2021-01-02")]
    [InlineData(2019, 1, "2019-01-05")]
    [InlineData(2024, 53, null)]
    public void Week_53_belongs_to_the_year_that_holds_most_of_it(int year, int week, string? saturday) =>
        Assert.Equal(saturday, DateText.EndOfMmwrWeek(year, week)?.Iso());

    [Fact]
    public void Mmwr_weeks_agree_with_the_rule_that_a_week_is_its_Wednesdays()
    {
        var calendar = new GregorianCalendar();
        for (var wednesday = On("2000-01-05"); wednesday.Year < 2050; wednesday = wednesday.AddDays(7))
        {
            var week = calendar.GetWeekOfYear(
                wednesday.ToDateTime(default),
                CalendarWeekRule.FirstFourDayWeek,
                DayOfWeek.Sunday
            );
            Assert.Equal(wednesday.AddDays(3), DateText.EndOfMmwrWeek(wednesday.Year, week));
        }
    }

    [Theory]
    [InlineData("2026-01-07", "2026-01-10")]
    [InlineData("2026-01-09", "2026-01-10")]
    [InlineData("2026-01-10", "2026-01-17")]
    public void The_reference_date_is_the_first_week_end_after_the_as_of_date(string asOf, string reference) =>
        Assert.Equal(On(reference), ForecastCalendar.Of(Step.Week, On(asOf), DayOfWeek.Saturday).ReferenceDate);

    [Theory]
    [InlineData("2024-01-15", "2024-01-31", "2024-02-29", "2024-07-31")]
    [InlineData("2024-01-31", "2024-02-29", "2024-03-31", "2024-08-31")]
    [InlineData("2023-12-30", "2023-12-31", "2024-01-31", "2024-06-30")]
    public void By_month_it_is_the_first_months_end_after_it(string asOf, string reference, string first, string sixth)
    {
        var calendar = ForecastCalendar.Of(Step.Month, On(asOf), DayOfWeek.Saturday, lastHorizon: 6);

        Assert.Equal(
            [reference, first, sixth],
            [calendar.DateOf(0).Iso(), calendar.DateOf(1).Iso(), calendar.LastDate.Iso()]
        );
    }

    [Fact]
    public void Months_end_where_the_runtimes_calendar_says_for_two_centuries()
    {
        var start = On("1950-01-31");
        for (var months = 0; months < 2400; months++)
        {
            var expected = On("1950-02-01").AddMonths(months).AddDays(-1);
            Assert.Equal(expected, Step.Month.Add(start, months));
            Assert.Equal(months, Step.Month.Between(start, expected));
            Assert.Equal(start, Step.Month.Add(expected, -months));
        }
    }

    [Fact]
    public void Days_add_up_to_whole_months_only()
    {
        var days = Series.Build(On("2024-01-20"), On("2024-04-10"), Step.Day, _ => 2);

        var months = HistoryOf(Released("2024-04-11", "cases", days))
            .AsOf(On("2024-04-11"))
            .Published("cases", Step.Month);

        Assert.Equal([(On("2024-02-29"), 58), (On("2024-03-31"), 62)], months["06"].Known);
    }

    [Theory]
    [InlineData("week", 9, "from 0 to 8")]
    [InlineData("month", 7, "from 0 to 6")]
    [InlineData("day", 0, "from 1 to 90")]
    public void A_horizon_out_of_reach_is_refused(string step, int horizon, string range) =>
        Assert.Contains(
            range,
            Assert
                .Throws<BellwetherException>(() =>
                    ForecastCalendar.CheckHorizon(Text.ParseName<Step>(step, "step"), horizon)
                )
                .Message
        );
}
