using Bellwether.Core.Reporting;
using Bellwether.Formats.Profiles;

namespace Bellwether.Tests.Core;

public class ReportingCorrectionTests
{
    [Fact]
    public void It_learns_a_planted_shortfall_in_the_newest_week_and_none_in_the_others()
    {
        var correction = ReportingCorrection.Of(Outbreaks.WeeklySnapshot, "flu-admissions");

        Assert.Equal(7, correction.ReleasesCompared);
        Assert.Equal(1 / SimulatedSeasons.FirstReported, correction.Factor("01", lag: 0), 0.01);
        Assert.Equal((1, 1), (correction.Factor("01", lag: 1), correction.Factor("01", lag: 3)));
    }

    [Fact]
    public void A_locations_record_is_shrunk_toward_all_locations()
    {
        var snapshot = HistoryOfFiles(
                """
                as_of,location,date,flu
                2026-01-07,A,2026-01-03,79
                2026-01-07,B,2026-01-03,399
                2026-01-14,A,2026-01-03,100
                2026-01-14,B,2026-01-03,400
                2026-01-14,A,2026-01-10,50
                """
            )
            .AsOf(On("2026-01-14"));
        var (a, b) = (Math.Log(101 / 80.0), Math.Log(401 / 400.0));
        var pooled = (10 * a + 20 * b) / 30;

        var nowcast = ReportingCorrection.Of(snapshot, "flu").Nowcasts("A", snapshot.Published("flu", Step.Week)["A"])[
            ^1
        ];

        Assert.Equal((On("2026-01-10"), 50), (nowcast.Date, nowcast.Reported));
        Assert.Equal(50 * Math.Exp((10 * a + 25 * pooled) / 35), nowcast.Expected, 1e-3);
    }

    [Fact]
    public void It_learns_from_a_source_that_is_outranked_and_not_from_the_difference_between_sources()
    {
        var snapshot = HistoryOf(
                Released("2026-01-07", "flu", Weekly("2026-01-03", 799), source: Publisher.Hubverse),
                Released("2026-01-14", "flu", Weekly("2026-01-03", 999, 900), source: Publisher.Hubverse),
                Released("2026-01-14", "flu", Weekly("2026-01-03", 1100, 990), source: Publisher.Nhsn)
            )
            .AsOf(On("2026-01-14"));

        Assert.Equal(Publisher.Nhsn, snapshot.Observe("flu", Step.Week)["06"].Source);
        Assert.Equal(1000 / 800.0, ReportingCorrection.Of(snapshot, "flu").Factor("06", lag: 0), 1e-9);
    }

    [Fact]
    public void With_no_earlier_release_it_changes_nothing() =>
        Assert.Equal(
            1,
            ReportingCorrection
                .Of(Outbreaks.WeeklyHistory.AsOf(On("2025-12-03")), "flu-admissions")
                .Factor("01", lag: 0)
        );
}
