using System.Text.RegularExpressions;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using CsCheck;

namespace Bellwether.Tests.Models;

/// <summary>Holds every outlook's sentences to its own figures, and to each other.</summary>
public sealed class OutlookSentenceTests
{
    private const string Signal = "flu-admissions";

    [Fact]
    public void Sentences_claim_what_their_figures_do()
    {
        HashSet<string> kinds = [];

        Gen.Select(Gen.Int[0, 1_000_000], Gen.Enum<Step>())
            .Holds(30, (seed, step) =>
            {
                foreach (var forecast in StoryOf(seed, step).Forecast(Signal).Values)
                {
                    var outlook = forecast.Outlook!;
                    var said = string.Join(' ', outlook.Sentences);
                    CheckOpening(outlook, said);
                    CheckTrend(forecast, said);
                    CheckLevel(outlook.Level, said);
                    CheckPeak(forecast, said);
                    CheckBeds(outlook.Beds!, said);
                    Assert.DoesNotMatch(@"NaN|∞|\b1 (days|weeks|months)|\.\.|  ", said);
                    kinds.UnionWith(
                        Regex
                            .Matches(said, "Unusually|too low|double|halve|too few|level in|has passed")
                            .Select(match => match.Value)
                    );
                }
            });

        Assert.Equal(7, kinds.Count);
    }

    // Each place has its own size, from a few cases a year upward, and its own ending.
    private static Story StoryOf(int seed, Step step)
    {
        var story = new Story(seed, step, places: 6, periods: seed % 4 == 0 ? 10 : 220, amplitude: seed % 3);
        foreach (var (place, counts) in story.Counts)
        {
            var size = Math.Pow(10, -3 * story.Random.NextDouble());
            var (growth, ending) = (0.3 * (story.Random.NextDouble() - 0.5), story.Random.Next(6));
            story.Counts[place] =
            [
                .. counts.Select(
                    (count, index) =>
                        story.Count(0.01 + 3 * size * count * Math.Exp(growth * Math.Max(0, index + 9 - counts.Length)))
                ),
            ];
            story.Counts[place][^1] *= ending switch
            {
                0 => 0,
                1 => 8,
                _ => 1,
            };
        }

        return story;
    }

    private static void CheckOpening(Outlook outlook, string said)
    {
        Assert.Equal(outlook.Newest?.Unusual == true, said.StartsWith("Unusually high", StringComparison.Ordinal));
        if (outlook.Newest is { Unusual: true } newest)
        {
            Assert.True(newest.Observed > newest.Threshold || newest.Stretch!.Observed > newest.Stretch.Threshold);
            Assert.DoesNotMatch("declining|halve", said);
            Assert.False(outlook.Peak.ChancePassed >= 0.5);
        }
    }

    private static void CheckTrend(LocationForecast forecast, string said)
    {
        var trend = forecast.Outlook!.Trend;
        if (trend.Label is not { } label)
        {
            Assert.Contains(trend.Reason!, said);
            Assert.DoesNotMatch("growth|double|halve|an R of", said);
            return;
        }

        Assert.Equal(Trends.LabelFor(trend.ChanceOfGrowth!.Value), label);
        Assert.Contains($"is {Language.English.Chance(trend.ChanceOfGrowth.Value)}.", said);
        Assert.Equal(label > TrendLabel.NotChanging, said.Contains("growing"));
        Assert.Equal(label < TrendLabel.NotChanging, said.Contains("declining"));

        // By day the medians have a weekday in them, so like is held against like.
        var medians = forecast.Horizons.Select(horizon => horizon.Median).ToList();
        var length = medians.Count > 20 ? 7 : 1;
        var (first, last) = (medians.Take(length).Sum(), medians.TakeLast(length).Sum());
        Assert.True(!said.Contains("double") || (label > TrendLabel.NotChanging && last >= 0.98 * first), said);
        Assert.True(!said.Contains("halve") || (label < TrendLabel.NotChanging && last <= 1.02 * first), said);
        if (trend.Reproduction is { } reproduction && label != TrendLabel.NotChanging)
        {
            Assert.Equal(label > TrendLabel.NotChanging, reproduction.Median > 1);
        }
    }

    private static void CheckLevel(LevelOutlook level, string said)
    {
        var stated = Regex.Match(said, @"The level (?:in|on) [^.]*? is ([a-z ]+), by");
        Assert.Equal(level.Now is { } now ? Language.English.Level(now) : "", stated.Groups[1].Value);
        Assert.False(level.Now >= ActivityLevel.High && said.Contains("reaching high"));
        Assert.True(level.Now is not null || level.Reason is not null);
    }

    private static void CheckPeak(LocationForecast forecast, string said)
    {
        if (forecast.Outlook!.Peak is not { ChancePassed: { } passed } peak)
        {
            Assert.DoesNotContain("peak has passed", said);
            return;
        }

        Assert.Contains(
            $"has passed is {Language.English.Chance(passed)}, counting from {peak.From!.Value.Iso()}",
            said
        );
        Assert.Equal(passed < 0.5, said.Contains("Its median date"));
        Assert.True(passed >= 0.5 || peak.MedianDate > forecast.NewestDatum);
    }

    private static void CheckBeds(Beds beds, string said)
    {
        var date = On(Regex.Match(said, @"beds is highest on (\S+),").Groups[1].Value);
        var stated = beds.Horizons!.Single(horizon => horizon.TargetEndDate == date);
        Assert.Equal(beds.Horizons!.Max(horizon => horizon.Occupied.Median), stated.Occupied.Median);
    }
}
