using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;
using Bellwether.Formats.Profiles;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Tests.Core;

public class OutageTests
{
    private const string Iowa = "19";
    private const string Wyoming = "56";

    [Theory]
    [InlineData("flu-ed-share", Iowa, new[] { 0.02, 0.03, 0, 0, 0, 0.04 }, 3)]
    [InlineData("ili", Iowa, new[] { 0.2, 0.1, 0, 0, 0, 0, 0.1 }, 4)]
    [InlineData("covid-ed-share", Iowa, new[] { 0.004, 0.003, 0 }, 1)]
    [InlineData("rsv-ed-share", Iowa, new[] { 0.0002, 0.0001, 0, 0, 0.0001 }, 0)]
    [InlineData("ili", Iowa, new[] { 0.2, 0, 0.1 }, 0)]
    [InlineData("ili", Wyoming, new[] { 0.2, 0.1, 0, 0, 0.1 }, 0)]
    [InlineData("flu-admissions", Iowa, new[] { 2.0, 1, 0, 0, 1 }, 0)]
    public void Zeros_in_a_large_states_share_of_visits_are_missing_unless_the_disease_was_all_but_absent(
        string signal,
        string state,
        double[] values,
        int outageWeeks
    )
    {
        var snapshot = SnapshotOf(Released("2026-06-01", signal, Weekly("2026-01-03", values), state, Publisher.Nssp));

        var quality = QualityReport.Of(snapshot, signal, Step.Week, [state], detailed: true);

        Assert.Equal(outageWeeks, quality.ChangeCounts.GetValueOrDefault("outage"));
        Assert.Equal(values.Length - outageWeeks, snapshot.Reviewed(signal, Step.Week)[state].Known.Count());
        Assert.Equal(values, snapshot.Published(signal, Step.Week)[state].Values.ToArray());
    }

    [Fact]
    public void An_outage_that_begins_out_of_season_shows_once_the_disease_circulates_elsewhere()
    {
        var snapshot = SnapshotOf(
            Released("2026-06-01", "rsv-ed-share", Weekly("2026-01-03", 0.0001, 0, 0, 0), Iowa, Publisher.Nssp),
            Released(
                "2026-06-01",
                "rsv-ed-share",
                Weekly("2026-01-03", 0.0001, 0.0002, 0.001, 0.004),
                "39",
                Publisher.Nssp
            )
        );

        Assert.Equal(On("2026-01-03"), snapshot.Clean("rsv-ed-share", Step.Week)[Iowa].Series.Newest);
    }

    private static Snapshot SnapshotOf(params Release[] releases) => HistoryOf(releases).AsOf(On("2026-06-01"));
}
