using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using CsCheck;

namespace Bellwether.Tests.Core;

public sealed class DetectionTests
{
    private static readonly Gen<(int, Step)> Stories = Gen.Select(Gen.Int[0, 1_000_000], Gen.Enum<Step>());

    // The answers are SciPy's nbinom.sf and nbinom.ppf.
    [Theory]
    [InlineData(12, 20, 25, 0.008236, 3, 26)]
    [InlineData(0.2, 0.25, 3, 0.005555, 0, 3)]
    [InlineData(300, 2000, 420, 0.007241, 196, 427)]
    public void With_endless_errors_behind_it_a_count_is_negative_binomial(
        double mean,
        double variance,
        double count,
        double chance,
        double lower,
        double upper
    )
    {
        var expected = new ExpectedCount(mean, variance, Errors: 1e7);

        AssertClose(chance, expected.ChanceOfAtLeast(count), 1e-3, floor: 0);
        Assert.Equal((lower, upper), expected.Range(0.005));
    }

    [Fact]
    public void A_jump_is_the_least_likely_value_at_any_step_and_with_a_short_history() =>
        Stories.Holds(24, (seed, step) =>
        {
            var story = new Story(seed, step, periods: seed % 2 == 0 ? 9 : null);
            var place = story.AnyPlace();
            story.Jump(place);

            var first = FindingsOf(story).MinBy(finding => finding.Chance)!;

            Assert.Equal((place, true), (first.Location.Value, first.Unusual));
            Assert.True(first.Observed > first.Threshold);
        });

    [Fact]
    public void Chance_alone_flags_no_more_than_the_rate_that_was_set()
    {
        var dataset = new Dataset("test") { Profile = "none", Detection = new(FalseAlarms: 0.05) };
        var findings = (
            from seed in Enumerable.Range(0, 45)
            from finding in FindingsOf(new Story(seed, (Step)(seed % 3), places: 20), dataset)
            select finding
        ).ToList();

        Assert.InRange(findings.Count(finding => finding.Unusual) / (double)findings.Count, 0.005, 0.05);
    }

    [Fact]
    public void A_slow_outbreak_is_found_in_its_weeks_together()
    {
        var story = new Story(1, Step.Week, places: 1, amplitude: 0);
        story.Counts["District A"] = [.. Enumerable.Range(0, 200).Select(_ => story.Count(20)), 30, 30, 31, 30, 31];

        var finding = Assert.Single(FindingsOf(story));

        Assert.True(finding.Unusual && finding.Observed <= finding.Threshold);
        Assert.StartsWith("152 in the 5 weeks to 2026-01-31, where ", finding.Comparison);
    }

    [Fact]
    public void A_missed_report_is_a_surprise_and_is_not_unusual() => Stories.Holds(12, (seed, step) =>
        {
            var story = new Story(seed, step, amplitude: 0);
            var place = story.AnyPlace();
            story.Counts[place][^1] = 0;

            var missed = Assert.Single(FindingsOf(story), finding => finding.Surprise == Surprise.MissedReport);

            Assert.Equal((place, false), (missed.Location.Value, missed.Unusual));
        });

    [Fact]
    public void A_rate_is_judged_the_same_in_any_unit()
    {
        var chances = new[] { 0.37, 3.7e-6 }.Select(unit =>
        {
            var story = new Story(3, Step.Week);
            story.Jump("District B");
            foreach (var (place, counts) in story.Counts)
            {
                story.Counts[place] = [.. counts.Select(count => count * unit)];
            }

            return SignalFindings.Of(story.Snapshot("case-rate"), "case-rate").Findings;
        });

        Assert.All(chances.First().Zip(chances.Last()), pair =>
            AssertClose(pair.First.Chance, pair.Second.Chance, 1e-3, floor: 1e-9)
        );
        Assert.Contains(chances.Last(), finding => finding.Unusual);
    }

    [Fact]
    public void A_first_case_is_unusual_unless_more_are_asked_for()
    {
        var story = new Story(0, Step.Week, places: 0);
        story.Counts["North"] = [.. new double[260], 2];
        var demanding = new Dataset("test") { Profile = "none", Detection = new(LeastCases: 3) };

        var finding = Assert.Single(FindingsOf(story));

        Assert.Equal(
            "Unusually high: 2 in the week to 2026-01-31, where none was expected.",
            finding.Sentence(Language.English)
        );
        Assert.False(Assert.Single(FindingsOf(story, demanding)).Unusual);
    }

    [Fact]
    public void An_outbreak_that_is_left_out_does_not_hide_the_next()
    {
        var story = new Story(2, Step.Week, places: 0);
        var means = Enumerable.Range(0, 120).Select(week => week is >= 60 and < 118 ? 200 : 10);
        story.Counts["North"] = [.. means.Select(mean => story.Count(mean)), 60];
        var range = new LeftOutRange(Story.Newest.AddDays(-7 * 60), Story.Newest.AddDays(-7 * 3));
        var dataset = new Dataset("test")
        {
            Profile = "none",
            Detection = new() { LeftOut = [range] },
        };

        Assert.False(Assert.Single(FindingsOf(story)).Unusual);
        Assert.True(Assert.Single(FindingsOf(story, dataset)).Unusual);
    }

    [Fact]
    public void A_past_period_is_judged_as_it_was_first_released()
    {
        var usual = Enumerable.Repeat(10.0, 30).ToArray();
        var history = HistoryOf(
            "none",
            [
                Released("2025-08-03", "cases", Weekly("2025-01-04", [.. usual, 90])),
                Released("2025-08-10", "cases", Weekly("2025-01-04", [.. usual, 11, 10])),
            ]
        );

        var findings = PastFindings.Of(history.AsOf(On("2025-08-10")), "cases", On("2025-08-02"), On("2025-08-09"));

        Assert.Equal([(90, true), (10, false)], findings.Select(finding => (finding.Observed, finding.Unusual)));
    }

    private static IReadOnlyList<Finding> FindingsOf(Story story, Dataset? dataset = null) =>
        SignalFindings.Of(story.Snapshot(dataset: dataset), Story.Target).Findings;
}
