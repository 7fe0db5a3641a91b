using Bellwether.Core.Forecasts;
using CsCheck;

namespace Bellwether.Tests.Models;

/// <summary>The weeks that matter, drawn at random by day, week and month.</summary>
public sealed class SurpriseTests
{
    private static readonly Gen<(int, Step)> Stories = Gen.Select(Gen.Int[0, 1_000_000], Gen.Enum<Step>());

    [Fact]
    public void After_a_jump_the_intervals_cover_an_outbreak_and_a_one_off() => Stories.Holds(15, (seed, step) =>
        {
            var story = new Story(seed, step);
            var place = story.AnyPlace();
            var usual = story.Jump(place);

            var forecast = story.Forecast()[place];

            var (lower, upper) = forecast.Horizons[1].Quantiles.Interval(95);
            Assert.True(lower <= 2 * usual && upper >= forecast.NewestValue, $"{usual}: {lower} to {upper}");
            Assert.False(forecast.Outlook!.Trend.Label < TrendLabel.NotChanging);
            Assert.StartsWith("Unusually high", forecast.Outlook.Sentences[0]);
        });

    [Fact]
    public void Jumps_and_a_missed_report_hardly_move_the_other_places() => Stories.Holds(9, (seed, step) =>
        {
            var story = new Story(seed, step, places: 12, amplitude: 0.3);
            var before = story.Forecast();
            List<string> struck = [.. story.Counts.Keys.Take(4)];
            struck[..3].ForEach(place => story.Jump(place));
            story.Counts[struck[3]][^1] = 0;

            var after = story.Forecast();

            Assert.All(story.Counts.Keys.Except(struck), place =>
                AssertClose(before[place].Horizons[1].Median, after[place].Horizons[1].Median, 0.06)
            );
        });

    [Fact]
    public void A_missed_report_is_warned_of_and_has_no_trend() => Stories.Holds(9, (seed, step) =>
        {
            var story = new Story(seed, step, amplitude: 0);
            var place = story.AnyPlace();
            story.Counts[place][^1] = 0;

            var forecast = story.Forecast()[place];

            Assert.Contains(forecast.Warnings, warning => warning.Contains("probably missing"));
            Assert.False(forecast.Outlook!.Trend.Label > TrendLabel.NotChanging);
            AssertClose(story.Counts[place][^9..^1].Average(), forecast.Horizons[1].Median, 0.3);
        });

    [Fact]
    public void First_cases_lead_and_have_no_trend_or_peak() => Stories.Holds(9, (seed, step) =>
        {
            var story = new Story(seed, step, places: 0);
            story.Counts["North"] = new double[301];
            story.Counts["South"] = [.. new double[300], story.Random.Next(1, 5)];

            var forecasts = story.Forecast();

            Assert.StartsWith("Unusually high", forecasts["South"].Outlook!.Sentences[0]);
            Assert.All(forecasts.Values, forecast =>
            {
                Assert.StartsWith("Counts are too few", forecast.Outlook!.Trend.Reason);
                Assert.Null(forecast.Outlook.Peak.MedianDate);
            });
        });

    [Theory]
    [InlineData(0.1, 1)]
    [InlineData(7, 9)]
    public void A_count_within_chance_of_the_usual_is_not_high(double usual, double newest) =>
        Stories.Holds(6, (seed, step) =>
        {
            var story = new Story(seed, step, places: 0);
            var periods = (int)(5 * step.Rules().PerYear);
            story.Counts["North"] =
            [
                .. Enumerable.Range(0, periods).Select(_ => usual < 1 ? story.Count(usual) : usual),
                newest,
            ];

            Assert.False(story.Forecast()["North"].Outlook!.Level.Now >= ActivityLevel.High);
        });

    [Fact]
    public void A_rising_wave_has_not_peaked_because_an_earlier_one_did() =>
        Gen.Int[0, 1_000_000]
            .Holds(4, seed =>
            {
                var story = new Story(seed, Step.Week, places: 0);
                var last = -story.Random.Next(28, 35);
                int[] tops = [16, last, last - 68, last - 92, last - 175];
                story.Counts["North"] =
                [
                    .. from week in Enumerable.Range(-249, 250)
                    select story.Count(9000 * (0.002 + tops.Sum(top => Math.Exp(-Math.Abs(week - top) / 4.0)))),
                ];

                var peak = story.Forecast()["North"].Outlook!.Peak;

                Assert.True(peak.From > Story.Newest.AddDays(7 * last));
                Assert.InRange(peak.ChancePassed!.Value, 0, 0.3);
            });
}
