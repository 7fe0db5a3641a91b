namespace Bellwether.Tests.Pipeline;

public class MonthlyTests
{
    private const string Quick = "--set pooled.batches=100 --set weeks=2";

    [Theory]
    [InlineData("2019-02", "2019-03")]
    [InlineData("2019-02-28", "2019-03-31")]
    public void A_month_is_dated_on_its_last_day(string february, string march)
    {
        var series = ReadText($"month,location,cases\n{february},A,4\n{march},A,9\n").SeriesIn("cases")["A"];

        Assert.Equal(Step.Month, series.Step);
        Assert.Equal([(On("2019-02-28"), 4), (On("2019-03-31"), 9)], series.Known);
    }

    [Fact]
    public async Task Months_go_from_a_file_to_the_routes_and_their_scores()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("dengue", new SimulatedMonths(seed: 1).Csv(releases: 4));
        await sandbox.RunAsync($"train dengue --model ensemble --target dengue-cases --as-of 2025-10-20 {Quick}");
        await sandbox.RunAsync("forecast dengue --target dengue-cases --as-of 2025-10-20");
        await sandbox.RunAsync("forecast dengue --target dengue-cases --horizon 6");
        await using var served = await sandbox.ServeAsync();

        var run = await served.GetAsync("datasets/dengue/forecasts");
        var scores = await served.GetAsync("datasets/dengue/scores");
        var quality = await served.GetAsync("datasets/dengue/quality?signal=dengue-cases");

        Assert.Equal(
            ["ensemble", "month", "2026-01-31"],
            [run.TextAt("model"), run.TextAt("step"), run.TextAt("referenceDate")]
        );
        Assert.Equal("2026-07-31", run.TextAt("forecasts.0.horizons.6.targetEndDate"));
        Assert.False(run.At("forecasts.0.stale").GetBoolean());
        Assert.Equal("ensemble", scores.TextAt("models.0.model"));
        Assert.Equal(8 * 3, scores.NumberAt("models.0.scores.tasks"));
        Assert.InRange(scores.NumberAt("models.0.relativeWis"), 0, 0.7);
        Assert.Equal(0, quality.NumberAt("signals.0.locations.0.missing"));
    }

    [Fact]
    public async Task A_backtests_rounds_are_a_month_apart()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("dengue", new SimulatedMonths(seed: 1).Csv(releases: 4));

        await sandbox.RunAsync(
            "backtest dengue --model baseline --target dengue-cases --from 2025-10-01 --to 2025-12-31 "
                + "--horizon 5 --out @out"
        );

        var files = Directory.GetFiles(sandbox.PathOf("out")).Order().ToList();
        Assert.Equal(["2025-10-31", "2025-11-30", "2025-12-31"], files.Select(path => Path.GetFileName(path)[..10]));
        Assert.Contains("2026-03-31", await File.ReadAllTextAsync(files[0], Cancel));
    }

    [Fact]
    public async Task A_weekly_version_reaches_the_horizon_that_it_was_trained_for()
    {
        const string Train = "train flu --model pooled --target flu-admissions --set batches=40 --promote --force";
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("flu", new SimulatedSeasons(seed: 1).Csv());
        await sandbox.RunAsync(Train);

        var refused = await sandbox.TryAsync("forecast flu --target flu-admissions --horizon 8");
        await sandbox.RunAsync($"{Train} --horizon 8");
        await sandbox.RunAsync("retrain flu");
        var run = (await sandbox.RunAsync("forecast flu --target flu-admissions --format json")).Json;

        Assert.Contains("--horizon 8 --promote", refused.Error);
        Assert.Equal("2026-03-21", run.TextAt("forecasts.0.horizons.8.targetEndDate"));
    }
}
