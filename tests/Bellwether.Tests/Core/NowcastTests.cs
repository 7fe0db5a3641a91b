using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Formats.Profiles;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Tests.Core;

public sealed class NowcastTests
{
    private const double Level = 150;

    [Theory]
    [InlineData(Step.Week, 0.15, 0.5, 0.7, 0.82, 0.9, 0.95)]
    [InlineData(Step.Week, 0.0, 0.0, 0.6)]
    [InlineData(Step.Week, 1.8, 1.3, 1.1)]
    [InlineData(Step.Month, 0.4, 0.8)]
    [InlineData(Step.Day, 0.1, 0.3, 0.6, 0.9)]
    internal void A_flat_series_settles_at_its_level_whatever_its_delays(Step step, params double[] shares)
    {
        var snapshot = Reported(step, (_, _, lag) => lag < shares.Length ? shares[lag] : 1);

        var open = snapshot.NowcastsOf("cases", step, "District A")!;

        Assert.InRange(open.Count, shares.Length, Math.Max(3, shares.Length + 1));
        Assert.All(open, period => AssertClose(Level, period.Expected, 0.25));
        Assert.InRange(Level, open[^1].Lower!.Value, open[^1].Upper!.Value);
    }

    [Fact]
    public void One_places_slip_in_the_first_releases_lowers_no_other_place()
    {
        var snapshot = Reported(
            Step.Week,
            (place, released, _) => place == "District B" && released < Story.Newest ? 20 : 1,
            releases: 3
        );

        var own = snapshot.NowcastsOf("cases", Step.Week, "District A")![^1];

        AssertClose(own.Reported, own.Expected, 0.02);
    }

    [Fact]
    public void A_delay_of_half_a_year_is_learnt()
    {
        var snapshot = Reported(Step.Week, (_, _, lag) => Math.Min(1, (lag + 1) / 26.0), releases: 70);

        Assert.Equal(
            0.5,
            snapshot.NowcasterOf("cases", Step.Week)!.ShareOn("District A", Story.Newest.AddDays(-7 * 12)).Share,
            0.03
        );
    }

    [Fact]
    public void A_place_that_was_never_revised_is_not_corrected_and_shows_no_revision()
    {
        var snapshot = Reported(Step.Week, (place, _, lag) => lag == 0 && place != "District A" ? 0.7 : 1);

        var own = snapshot.NowcastsOf("cases", Step.Week, "District A")![^1];
        var quality = QualityReport.Of(snapshot, "cases", Step.Week, ["District A", "District B"], detailed: true);

        AssertClose(own.Reported, own.Expected, 0.01);
        Assert.Equal([1, 1, 1], quality.Locations![0].RevisionCurve!);
        Assert.Equal(1 / 0.7, quality.Locations[1].RevisionCurve![0], 0.01);
    }

    [Fact]
    public void By_day_the_weekday_of_the_release_counts()
    {
        var snapshot = Reported(Step.Day, (_, released, lag) => lag > 0 ? 1
            : released.DayOfWeek == Story.Newest.DayOfWeek ? 0.2
            : 0.7);

        Assert.Equal(0.2, snapshot.NowcasterOf("cases", Step.Day)!.ShareOn("District A", Story.Newest).Share, 0.03);
    }

    [Fact]
    public void One_holiday_teaches_the_next()
    {
        var knowledge = new LocalKnowledge { Holidays = [new("first", 11, 20), new("second", 1, 29)] };
        DateOnly[] slow = [On("2025-11-22"), Story.Newest];

        var snapshot = Reported(
            Step.Week,
            (_, released, lag) =>
                lag > 0 ? 1
                : slow.Contains(released) ? 0.5
                : 0.9,
            knowledge: knowledge
        );

        Assert.Equal(0.5, snapshot.NowcasterOf("cases", Step.Week)!.ShareOn("District A", Story.Newest).Share, 0.1);
    }

    [Fact]
    public void A_jump_in_a_week_that_is_mostly_unreported_is_not_smoothed_away()
    {
        var snapshot = Reported(Step.Week, (place, released, lag) => lag > 0 ? 1
            : (place, released) == ("District A", Story.Newest) ? 1.6
            : 0.2);

        Assert.InRange(snapshot.NowcastsOf("cases", Step.Week, "District A")![^1].Expected, 6 * Level, 10 * Level);
        Assert.Equal(
            "District A",
            Assert.Single(SignalFindings.Of(snapshot, "cases").Findings, each => each.Unusual).Location
        );
    }

    [Fact]
    public void It_learns_from_a_source_that_is_outranked_and_not_from_the_difference_between_sources()
    {
        var snapshot = HistoryOf(
                Released("2026-01-07", "flu", Weekly("2026-01-03", 800), source: Publisher.Hubverse),
                Released("2026-01-14", "flu", Weekly("2026-01-03", 1000, 900), source: Publisher.Hubverse),
                Released("2026-01-14", "flu", Weekly("2026-01-03", 1100, 990), source: Publisher.Nhsn)
            )
            .AsOf(On("2026-01-14"));

        Assert.Equal(Publisher.Nhsn, snapshot.Observe("flu", Step.Week)["06"].Source);
        Assert.Equal(0.8, snapshot.NowcasterOf("flu", Step.Week)!.ShareOn("06", On("2026-01-10")).Share, 1e-9);
    }

    [Fact]
    public void With_no_earlier_release_there_is_none() =>
        Assert.Null(Outbreaks.WeeklyHistory.AsOf(On("2025-12-03")).NowcasterOf("flu-admissions", Step.Week));

    // Four flat districts, with a release at each period's end.
    private static Snapshot Reported(
        Step step,
        Func<string, DateOnly, int, double> share,
        int releases = 30,
        LocalKnowledge? knowledge = null
    )
    {
        const int Periods = 100;
        var story = new Story(1, step, places: 4, periods: 1);
        var settled = story.Counts.Keys.ToDictionary(
            place => place,
            _ => Enumerable.Range(0, Periods).Select(_ => story.Count(Level)).ToArray()
        );
        var start = step.Add(Story.Newest, 1 - Periods);
        var all =
            from last in Enumerable.Range(Periods - releases, releases)
            let date = step.Add(start, last)
            let series = settled.ToDictionary(
                pair => pair.Key,
                pair => new Series(
                    start,
                    step,
                    [
                        .. pair
                            .Value.Take(last + 1)
                            .Select((value, i) => Math.Round(value * share(pair.Key, date, last - i))),
                    ]
                )
            )
            select new SeriesRelease(Sources.Table, new(date), "cases", step, series);
        return HistoryOf(new Dataset("test") { Profile = "none", Knowledge = knowledge }, all).AsOf(Story.Newest);
    }
}
