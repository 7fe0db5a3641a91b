using System.Text.Json;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Profiles;
using Bellwether.Models;
using MathNet.Numerics.Statistics;

namespace Bellwether.Tests.Core;

public class OutlookTests
{
    private static readonly Lazy<Run> Flu = new(() =>
        LoadedModel
            .Untrained("test", "prior", "flu-admissions", Step.Week)
            .Run(HistoryOfFiles(new SimulatedSeasons(seed: 1).Csv()).AsOf(On("2026-01-21")))
    );

    [Fact]
    public void The_Moving_Epidemic_Method_gives_the_worked_thresholds()
    {
        var weeks = File.ReadAllLines(RealData("formats/mem-example.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();
        var seasons = Enumerable
            .Range(1, 8)
            .Select(season => weeks.Select(cells => double.Parse(cells[season], provider: null)).ToArray());

        Assert.Equal(
            [53.34, 249.92, 441.90, 568.49],
            MovingEpidemic.Thresholds([.. seasons]).Select(cut => Math.Round(cut, 2))
        );
    }

    [Fact]
    public void The_endemic_channel_R_and_beds_give_their_worked_values()
    {
        Assert.Equal([12, 14, 16, 30.14], Thresholds.Channel([10, 12, 14, 16, 28]).Select(cut => Math.Round(cut, 2)));
        Assert.Equal(ActivityLevel.Low, Thresholds.LevelOf(14, [12, 14, 16, 30]));
        Assert.Equal(1.3253, new GenerationInterval(3, 2).ReproductionAt(0.1), 4);
        Assert.Equal(50, 70 * new Occupancy(5).Weights(Step.Week).Sum(), 9);
    }

    [Theory]
    [InlineData(0.91, "growing")]
    [InlineData(0.9, "likely-growing")]
    [InlineData(0.75, "not-changing")]
    [InlineData(0.1, "likely-declining")]
    [InlineData(0.09, "declining")]
    public void A_chance_of_growth_has_CDCs_label(double chance, string label) =>
        Assert.Equal(label, Trends.LabelFor(chance).Name());

    [Fact]
    public void Paths_agree_with_the_quantiles_and_go_together_across_weeks_and_places()
    {
        var (first, second) = (Flu.Value.Forecasts[0].WithPaths(), Flu.Value.Forecasts[1].WithPaths());

        Assert.Equal([-1, 0, 1, 2, 3], first.Paths!.Select(period => period.Horizon));
        Assert.All(first.Horizons.Zip(first.Paths!.Skip(1)), pair =>
            Assert.All(pair.First.Quantiles.Values.Zip(Quantiles.Of(pair.Second.Values).Values), level =>
                AssertClose(level.First, level.Second, 0.04)
            )
        );
        Assert.InRange(
            Correlation.Spearman(first.Paths![3].Values, first.Paths[4].Values),
            first.Outlook!.Paths.Dependence.Persistence[3] - 0.1,
            1
        );
        Assert.InRange(
            Correlation.Spearman(first.Paths[4].Values, second.Paths![4].Values)
                - first.Outlook.Paths.Dependence.Shared,
            -0.2,
            0.2
        );
        Assert.Equal(
            JsonOf(first),
            JsonOf(Json.Read<LocationForecast>(Json.Write(Flu.Value.Forecasts[0])).WithPaths())
        );
    }

    [Fact]
    public void The_dependence_of_past_errors_is_recovered()
    {
        var random = new Random(1);
        var past =
            from origin in Enumerable.Range(0, 300)
            let common = Chain()
            from place in Enumerable.Range(0, 6)
            select new PastScores(
                On("2020-01-01").AddDays(origin),
                $"{place}",
                [.. common.Zip(Chain(), (all, own) => Math.Sqrt(0.6) * all + Math.Sqrt(0.4) * own)]
            );

        var dependence = Dependence.Of([.. past], Step.Week);

        Assert.All(dependence.Persistence, value => Assert.InRange(value, 0.4, 0.6));
        Assert.InRange(dependence.Shared, 0.52, 0.68);

        double[] Chain()
        {
            var score = random.NextNormal();
            return [.. Enumerable.Range(0, 4).Select(_ => score = 0.5 * score + Math.Sqrt(0.75) * random.NextNormal())];
        }
    }

    [Fact]
    public void Two_rounds_move_the_dependence_little_however_many_locations_they_have()
    {
        var random = new Random(1);
        var unrelated =
            from origin in Enumerable.Range(0, 2)
            from place in Enumerable.Range(0, 1000)
            select new PastScores(
                On("2020-01-01").AddDays(origin),
                $"{place}",
                [random.NextNormal(), random.NextNormal()]
            );

        // A fifth of the way from a random walk's 0.71 to 0.
        Assert.Equal(0.8 * 0.71, Dependence.Of([.. unrelated], Step.Week).Persistence[0], 0.02);
    }

    [Fact]
    public void The_parts_of_an_outlook_agree_with_each_other()
    {
        Assert.All(Flu.Value.Forecasts, forecast =>
        {
            var (_, trend, level, total, peak, beds, _) = forecast.Outlook!;
            Assert.Equal(ThresholdMethod.MovingEpidemic, level.Method);
            Assert.All(level.Horizons!, horizon => Assert.Equal(1, horizon.Chances.Sum(), 6));
            Assert.All(level.Horizons!, horizon =>
                Assert.True(horizon.Passing[2] >= horizon.Chances[3] + horizon.Chances[4] - 1e-9)
            );
            AssertClose(forecast.Horizons.Sum(horizon => horizon.Median), total.Sum!.Median, 0.1);
            Assert.Equal(1, peak.Dates!.Sum(date => date.Chance), 6);
            Assert.True(peak.Size!.Median >= 0.98 * forecast.Horizons.Max(horizon => horizon.Median));
            Assert.True(
                trend.Label is TrendLabel.NotChanging || trend.ChanceOfGrowth > 0.5 == trend.Reproduction!.Median > 1
            );
            AssertClose(forecast.Horizons[1].Median / 7 * 3.6, beds!.Horizons![1].Occupied.Median, 0.1);
        });
    }

    [Fact]
    public async Task Thresholds_are_the_users_else_CDCs_and_with_neither_a_short_history_says_why_it_has_no_level()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 3, weeks: 12).Csv(releases: 1));
        Assert.Equal(Thresholds.TooLittleHistory, (await OutlooksAsync())[0].TextAt("level.reason"));

        await sandbox.IngestAsync(
            "d",
            "disease\tstate_abb\tunit\tlevel_low\tlevel_moderate\tlevel_high\tlevel_very_high\n"
                + "Influenza\tAL\trate\t1\t2\t3\t4\nInfluenza\tAK\trate\t1\t2\t3\t4\n"
        );
        await sandbox.IngestAsync("d", "location,signal,low,moderate,high,very_high\n02,flu-admissions,1,2,3,100000\n");
        await sandbox.IngestAsync("d", "location,capacity\n01,1\n02,100000\n");

        var outlooks = await OutlooksAsync();
        Assert.Equal("publisher", outlooks[0].TextAt("level.method"));
        Assert.InRange(outlooks[0].NumberAt("level.thresholds.0"), 49, 53);
        Assert.Equal("table high", $"{outlooks[1].TextAt("level.method")} {outlooks[1].TextAt("level.now")}");
        Assert.Equal([1, 0], outlooks.Take(2).Select(outlook => outlook.NumberAt("beds.chanceOverCapacity")));

        async Task<JsonElement[]> OutlooksAsync() =>
            [
                .. (await sandbox.RunAsync("forecast d --target flu-admissions --format json"))
                    .Json.ItemsAt("forecasts")
                    .Select(forecast => forecast.At("outlook")),
            ];
    }

    [Fact]
    public async Task Samples_and_the_peak_add_rows_by_command_and_over_HTTP()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 1).Csv(releases: 1));
        const string Forecast =
            "forecast d --target flu-admissions --format csv --peak-from 2025-11-22 --peak-to 2026-05-30";

        var csv = (await sandbox.RunAsync($"{Forecast} --with samples --with peak")).Output;

        await using var served = await sandbox.ServeAsync();
        var kinds = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .CountBy(line => $"{line.Split(',')[1]} {line.Split(',')[5]}");
        Assert.Equal(
            [
                new("flu-admissions quantile", 92),
                new("flu-admissions sample", 1000),
                new("flu-admissions peak quantile", 23),
                new("flu-admissions peak week pmf", 28),
            ],
            kinds
        );
        Assert.Equal(
            csv,
            await served.Http.GetStringAsync("datasets/d/forecasts?format=csv&with=samples,peak", Cancel)
        );
        Assert.Equal(
            200,
            (await served.GetAsync("datasets/d/forecasts?with=samples")).ItemsAt("forecasts.0.paths.0.values").Length
        );
    }
}
