namespace Bellwether.Tests.Pipeline;

public sealed class ModelLifeCycleTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task The_first_version_is_promoted_later_ones_on_request_and_a_rollback_undoes_that()
    {
        await _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 2, weeks: 30).Csv());
        var (first, second) = (await TrainAsync("--seed 1"), await TrainAsync("--seed 2"));

        Assert.Equal(first, await ServingAsync());
        await _sandbox.RunAsync($"models promote d {second} --force");
        Assert.Equal(second, await ServingAsync());
        await _sandbox.RunAsync("models rollback d --model pooled --target flu-admissions");
        Assert.Equal(first, await ServingAsync());
        Assert.Matches($"{first} .* in service", (await _sandbox.RunAsync("models list")).Output);
        Assert.Equal(2, (await _sandbox.RunAsync($"models show d {second}")).Json.NumberAt("seed"));
    }

    [Fact]
    public async Task An_earlier_date_gets_the_newest_version_trained_on_no_later_data()
    {
        await _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 2, weeks: 30).Csv());
        string[] versions =
        [
            await TrainAsync(""),
            await TrainAsync("--as-of 2025-12-17"),
            await TrainAsync("--as-of 2026-01-07"),
        ];

        Assert.Equal(
            versions,
            new[]
            {
                await ServingAsync(),
                await ServingAsync("--as-of 2026-01-06"),
                await ServingAsync("--as-of 2026-01-14"),
            }
        );
        Assert.Contains(
            "bellwether train d --model pooled",
            (await _sandbox.TryAsync("forecast d --model pooled --target flu-admissions --as-of 2025-12-16")).Error
        );
    }

    [Fact]
    public async Task A_damaged_version_fails_its_refresh_and_the_last_good_forecast_stands()
    {
        await _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 2, weeks: 30).Csv());
        var version = await TrainAsync("");
        await _sandbox.RunAsync("refresh d");
        File.WriteAllText(Directory.GetFiles(_sandbox.PathOf("store/blobs/models"), "*.onnx")[0], "not a graph");
        _sandbox.Clock.Advance(TimeSpan.FromDays(1));

        var refresh = await _sandbox.TryAsync("refresh");

        Assert.Equal(1, refresh.Exit);
        Assert.Contains($"model version {version} is missing or damaged", refresh.Error);
        await using var served = await _sandbox.ServeAsync();
        var lastGood = await served.GetAsync("datasets/d/forecasts?model=pooled");
        Assert.Equal(("2026-01-21", 1), (lastGood.TextAt("asOf"), lastGood.NumberAt("ageDays")));
        Assert.Contains("its last good forecast, 1 day old", lastGood.TextAt("warnings"));
        Assert.Contains(version, (await served.GetAsync("health")).TextAt("failedJobs.0.error"));
        Assert.Equal("2026-01-22", (await served.GetAsync("datasets/d/forecasts?model=baseline")).TextAt("asOf"));
    }

    private async Task<string> TrainAsync(string options) =>
        (
            await _sandbox.RunAsync($"train d --model pooled --target flu-admissions --set batches=5 {options}")
        ).Output.Split(' ', ':')[1];

    private async Task<string> ServingAsync(string options = "") =>
        (
            await _sandbox.RunAsync($"forecast d --model pooled --target flu-admissions --format json {options}")
        ).Json.TextAt("modelVersion");

    [Fact]
    public async Task A_version_trained_days_after_the_last_release_still_forecasts_once_the_data_are_an_archive()
    {
        using var sandbox = new Sandbox("2026-01-23");
        await sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 2, weeks: 20).Csv(releases: 1));
        await sandbox.RunAsync("train d --model adapted --target flu-admissions --set batches=2");
        sandbox.Clock.Advance(TimeSpan.FromDays(90));

        Assert.Contains(
            "as of 2026-01-23",
            (await sandbox.RunAsync("forecast d --model adapted --target flu-admissions")).Output
        );
    }
}
