using System.Globalization;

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
        Assert.Equal(saturday, Dates.EndOfMmwrWeek(year, week)?.Iso());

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
            Assert.Equal(wednesday.AddDays(3), Dates.EndOfMmwrWeek(wednesday.Year, week));
        }
    }

    [Theory]
    [InlineData("2026-01-07", "2026-01-10")]
    [InlineData("2026-01-09", "2026-01-10")]
    [InlineData("2026-01-10", "2026-01-17")]
    public void The_reference_date_is_the_first_week_end_after_the_as_of_date(string asOf, string reference) =>
        Assert.Equal(On(reference), ForecastCalendar.Weekly(On(asOf), DayOfWeek.Saturday).ReferenceDate);

    [Fact]
    public void A_week_is_stale_only_once_the_next_release_is_overdue()
    {
        Assert.False(ForecastCalendar.Weekly(On("2026-01-20"), DayOfWeek.Saturday).IsStale(On("2026-01-10")));
        Assert.True(ForecastCalendar.Weekly(On("2026-01-21"), DayOfWeek.Saturday).IsStale(On("2026-01-10")));
    }
}
