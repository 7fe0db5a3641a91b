using Bellwether.Core.Reporting;

namespace Bellwether.Tests.Core;

public class RhythmTests
{
    [Theory]
    [InlineData(1, 4, 11)]
    [InlineData(6, 4, 11)]
    [InlineData(1, 12, 11)]
    [InlineData(6, 12, 19)]
    public void A_week_is_stale_once_the_next_is_overdue_by_its_own_rhythm(int releases, int daysLate, int staleAfter)
    {
        var history = HistoryOf(
            from week in Enumerable.Range(0, releases)
            let end = On("2026-01-03").AddDays(7 * week)
            select Released(end.AddDays(daysLate).Iso(), "cases", Weekly(end.Iso(), 5))
        );

        Assert.Equal(staleAfter, history.AsOf(On("2026-06-01")).StaleAfterDays("cases", Step.Week));
    }

    [Fact]
    public void Days_that_are_published_once_a_week_are_not_stale_in_between()
    {
        var history = HistoryOf(
            from week in Enumerable.Range(0, 5)
            let first = On("2026-01-01").AddDays(7 * week)
            select Released(first.AddDays(7).Iso(), "cases", Daily(first.Iso(), 1, 2, 3, 4, 5, 6, 7))
        );

        Assert.Equal(8 + 2, history.AsOf(On("2026-06-01")).StaleAfterDays("cases", Step.Day));
    }
}
