using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Profiles;

namespace Bellwether.Tests.Core;

public class SnapshotTests
{
    [Theory]
    [InlineData("2026-01-14", 80)]
    [InlineData("2026-01-15", 80)]
    [InlineData("2026-01-21", 100)]
    public void A_later_revision_does_not_leak_back(string asOf, double expected)
    {
        var history = HistoryOf(
            Released("2026-01-21", "flu", Weekly("2026-01-10", 100)),
            Released("2026-01-14", "flu", Weekly("2026-01-10", 80))
        );

        Assert.Equal(expected, history.AsOf(On(asOf)).Published("flu", Step.Week)["06"][On("2026-01-10")]);
        Assert.Empty(history.AsOf(On("2026-01-13")).Signals);
    }

    [Fact]
    public void A_short_release_revises_what_it_holds_and_leaves_the_rest()
    {
        var history = HistoryOf(
            Released("2026-01-14", "flu", Weekly("2025-12-27", 1, 2, 3)),
            Released("2026-01-21", "flu", Weekly("2026-01-03", Missing, 30, 40))
        );

        Assert.Equal([1, 2, 30, 40], history.AsOf(On("2026-01-21")).Published("flu", Step.Week)["06"].Values.ToArray());
    }

    [Fact]
    public void A_backdated_value_appears_that_many_days_after_its_date_and_is_marked_revised()
    {
        var release = Released("2000-01-01", "cases", Daily("2020-03-01", 1, 2, 3, 4, 5)) with
        {
            Vintage = new(BackdateDays: 2),
        };

        var observed = HistoryOf(release).AsOf(On("2020-03-05")).Observe("cases", Step.Day)["06"];

        Assert.Equal([1, 2, 3], observed.Series.Values.ToArray());
        Assert.True(observed.Revised);
    }

    [Fact]
    public void A_value_dated_after_the_snapshot_is_not_in_it() =>
        Assert.Equal(
            2,
            HistoryOf(Released("2020-03-02", "cases", Daily("2020-03-01", 1, 2, 3)))
                .AsOf(On("2020-03-02"))
                .Published("cases", Step.Day)["06"]
                .Count
        );

    [Theory]
    [InlineData(2, Publisher.Jhu)]
    [InlineData(20, Publisher.Nyt)]
    public void Overlapping_sources_never_mix_and_the_preferred_one_yields_only_when_it_has_stopped(
        int nytDays,
        string chosen
    )
    {
        var jhu = Released("2020-04-01", "cases", Daily("2020-03-01", 1), source: Publisher.Jhu);
        var nyt = Released(
            "2020-04-01",
            "cases",
            Daily("2020-03-01", [.. Enumerable.Repeat(2.0, nytDays)]),
            source: Publisher.Nyt
        );

        var observed = HistoryOf(jhu, nyt).AsOf(On("2020-04-01")).Observe("cases", Step.Day)["06"];

        Assert.Equal(chosen, observed.Source);
        Assert.Single(observed.Series.Values.ToArray().Distinct());
    }

    [Fact]
    public void A_source_that_is_one_weekly_release_behind_yields()
    {
        var fresh = Released("2026-01-14", "flu", Weekly("2026-01-03", 70, 70), source: Publisher.Hubverse);
        var weekBehind = Released("2026-01-14", "flu", Weekly("2026-01-03", 70), source: Publisher.Nhsn);
        var dayShort = Released("2026-01-14", "flu", Daily("2025-12-28", [.. Enumerable.Repeat(10.0, 13)]));

        Assert.All([weekBehind, dayShort], preferred =>
            Assert.Equal(
                Publisher.Hubverse,
                HistoryOf(preferred, fresh).AsOf(On("2026-01-14")).Observe("flu", Step.Week)["06"].Source
            )
        );
    }

    [Fact]
    public void Only_whole_weeks_are_summed()
    {
        var days = Series.Build(On("2026-01-01"), On("2026-01-27"), Step.Day, date =>
            date == On("2026-01-13") ? Missing : 10
        );

        var weeks = HistoryOf(Released("2026-01-28", "cases", days))
            .AsOf(On("2026-01-28"))
            .Published("cases", Step.Week)["06"];

        Assert.Equal([(On("2026-01-10"), 70), (On("2026-01-24"), 70)], weeks.Known);
    }

    [Fact]
    public void Totals_and_counts_derive_from_each_other()
    {
        var snapshot = HistoryOf(
                Released("2020-04-01", "cumulative-cases", Daily("2020-03-01", 200, 230, 222)),
                Released("2020-04-01", "deaths", Daily("2020-03-01", 1, 0, 2))
            )
            .AsOf(On("2020-04-01"));

        Assert.Equal([Missing, 30, -8], snapshot.Published("cases", Step.Day)["06"].Values.ToArray());
        Assert.Equal([1, 1, 3], snapshot.Published("cumulative-deaths", Step.Day)["06"].Values.ToArray());
    }

    [Fact]
    public void A_releases_own_population_wins_over_a_tables_from_its_date()
    {
        var history = HistoryOf(
            new PlacesRelease(Publisher.Jhu, new(On("2020-05-19")), [new("36061", null, 8_000_000)]),
            new PlacesRelease(Sources.Table, default, [new("36061", "Manhattan", 1_600_000)])
        );

        Assert.Equal(new("36061", "Manhattan", 1_600_000, "36"), history.AsOf(On("2020-05-18")).PlaceOf("36061"));
        Assert.Equal(new("36061", "Manhattan", 8_000_000, "36"), history.AsOf(On("2020-05-19")).PlaceOf("36061"));
    }
}
