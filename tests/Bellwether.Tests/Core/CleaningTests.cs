using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using CsCheck;

namespace Bellwether.Tests.Core;

public class CleaningTests
{
    private static readonly double[] Steady = [.. Enumerable.Repeat(50.0, 14)];

    [Fact]
    public void A_falling_total_keeps_its_raw_figure_and_gives_no_negative_count()
    {
        var cleaned = Cleaner.Clean(Daily("2020-03-01", 200, 230, 222), Measure.Total);

        Assert.Equal([200, 222, 222], cleaned.Series.Values.ToArray());
        Assert.Contains(cleaned.Changes, change => change is { Kind: ChangeKind.FallingTotal, Raw: -8, Cleaned: 0 });
    }

    [Fact]
    public void A_large_fall_restates_the_history_and_leaves_no_dip()
    {
        var cleaned = Cleaner.Clean(Derivation.Totals(Daily("2020-03-01", [0, .. Steady, -300, 50])), Measure.Total);

        Assert.Equal([25, 50, 50], Derivation.Counts(cleaned.Series).Values[^3..].ToArray(), (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void A_backlog_is_spread_over_the_history()
    {
        var cleaned = Cleaner.Clean(Daily("2020-03-01", [.. Steady, 1450, .. Steady]), Measure.Count);

        Assert.Equal([150, 50, 50], cleaned.Series.Values[13..16].ToArray());
        Assert.Equal(
            (ChangeKind.Backlog, 1450),
            Assert.Single(cleaned.Changes) is var change ? (change.Kind, change.Raw) : default
        );
    }

    [Fact]
    public void Unreported_days_share_the_next_report_and_are_missing_until_it_comes()
    {
        var cleaned = Cleaner.Clean(Daily("2020-03-01", [.. Steady, 0, 0, 120, 50, 0]), Measure.Count);

        Assert.Equal([40, 40, 40, 50, Missing], cleaned.Series.Values[14..].ToArray());
    }

    [Fact]
    public void A_true_zero_among_small_counts_stays() =>
        Assert.Empty(Cleaner.Clean(Daily("2020-03-01", 1, 2, 1, 0, 1, 2, 0, 1, 1, 0, 2), Measure.Count).Changes);

    [Fact]
    public void A_stray_negative_count_is_missing_but_a_series_that_is_often_negative_is_an_index()
    {
        Assert.Equal(
            ChangeKind.Negative,
            Cleaner.Clean(Daily("2020-03-01", [.. Steady, -5]), Measure.Count).Changes[0].Kind
        );
        Assert.Empty(
            Cleaner.Clean(Daily("2020-03-01", [.. Steady, .. Steady.Select(value => -value)]), Measure.Count).Changes
        );
    }

    [Fact]
    public void A_census_that_drops_to_zero_for_a_day_is_an_outlier()
    {
        var cleaned = Cleaner.Clean(Daily("2020-03-01", 100, 102, 104, 0, 108, 110, 112), Measure.Census);

        Assert.Equal(106, cleaned.Series[On("2020-03-04")]);
        Assert.Contains(cleaned.Changes, change => change is { Kind: ChangeKind.Outlier, Raw: 0 });
    }

    [Fact]
    public void A_gap_is_found_by_date_filled_and_marked()
    {
        var snapshot = HistoryOfFiles("location,date,flu\n06,2026-01-03,30\n06,2026-01-17,50\n06,2026-01-24,60\n")
            .AsOf(On("2026-06-01"));

        var cleaned = snapshot.Clean("flu", Step.Week)["06"];

        Assert.Equal([30, Missing, 50, 60], snapshot.Published("flu", Step.Week)["06"].Values.ToArray());
        Assert.Equal([30, 40, 50, 60], cleaned.Series.Values.ToArray());
        Assert.Equal(
            (On("2026-01-10"), ChangeKind.Gap, null),
            Assert.Single(cleaned.Changes) is var change ? (change.Date, change.Kind, change.Raw) : default
        );
    }

    [Fact]
    public void Long_gaps_and_the_end_stay_missing() =>
        Assert.Equal(
            [5, Missing, Missing, Missing, 9, Missing],
            Cleaner
                .Clean(Weekly("2026-01-03", 5, Missing, Missing, Missing, 9, Missing), Measure.Count)
                .Series.Values.ToArray()
        );

    [Fact]
    public void An_exclusion_hides_a_point_from_models_from_its_release_until_a_newer_list_drops_it()
    {
        var history = HistoryOf(
            Released("2026-01-21", "flu", Weekly("2026-01-03", 30, 900, 50)),
            new ExclusionsRelease(
                Sources.Table,
                new(On("2026-01-22")),
                [new("flu", "06", On("2026-01-10"), "entered twice")]
            ),
            new ExclusionsRelease(Sources.Table, new(On("2026-01-23")), [])
        );

        Assert.Equal(
            [900, 40, 900],
            new[] { 21, 22, 23 }.Select(day =>
                history.AsOf(new(2026, 1, day)).Clean("flu", Step.Week)["06"].Series[On("2026-01-10")]
            )
        );
        Assert.Equal(900, history.AsOf(On("2026-01-22")).Published("flu", Step.Week)["06"][On("2026-01-10")]);
        Assert.Contains(history.AsOf(On("2026-01-22")).Clean("flu", Step.Week)["06"].Changes, change =>
            change is { Kind: ChangeKind.Excluded, Note: "entered twice" }
        );
    }

    [Fact]
    public void Cleaned_totals_never_fall_and_end_on_the_published_figure() =>
        Gen.Frequency((10, Gen.Int[0, 60]), (3, Gen.Const(0)), (1, Gen.Int[-400, 3000]))
            .Array[2, 60]
            .Select(Gen.Bool.Array[60])
            .Holds(cases: 500, (rises, gaps) =>
            {
                var total = 0.0;
                var raw = Daily(
                    "2020-03-01",
                    [
                        .. rises.Select(
                            (rise, i) =>
                                (total = Math.Max(0, total + rise)) is var value && gaps[i] && i % 4 == 1
                                    ? Missing
                                    : value
                        ),
                    ]
                );
                var known = Cleaner.Clean(raw, Measure.Total).Series.Known.Select(point => point.Value).ToList();
                Assert.All(known.Zip(known.Skip(1)), pair => Assert.True(pair.Second >= pair.First - 1e-6));
                Assert.True(known[0] >= 0);
                Assert.True(Math.Abs(known[^1] - raw[raw.Newest!.Value]) < 1e-6);
            });

    [Fact]
    public void Cleaning_any_values_gives_none_that_is_infinite_or_a_negative_count_and_leaves_the_raw_ones_alone() =>
        Gen.Frequency(
                (10, Gen.Double[0, 60]),
                (4, Gen.Const(0.0)),
                (3, Gen.Const(Missing)),
                (1, Gen.Double[-1e3, 1e12])
            )
            .Array[1, 60]
            .Select(Gen.Enum<Measure>(), Gen.Enum<Step>())
            .Holds(cases: 1000, (values, measure, step) =>
            {
                var raw = new Series(On("2026-01-03"), step, [.. values]);
                var cleaned = Cleaner.Clean(raw, measure).Series;
                var mayBeNegative =
                    measure is Measure.Rate or Measure.Share
                    || values.Count(value => value < 0) > raw.Known.Count() / 5;
                Assert.Equal(values, raw.Values.ToArray());
                Assert.Equal((raw.Start, raw.Count), (cleaned.Start, cleaned.Count));
                Assert.All(cleaned.Known, point =>
                    Assert.True(double.IsFinite(point.Value) && (mayBeNegative || point.Value >= 0))
                );
            });
}
