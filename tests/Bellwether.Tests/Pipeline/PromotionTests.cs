using Bellwether.Core.Forecasts;
using Bellwether.Functions.Http;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Pipeline;

public sealed class PromotionTests : IAsyncLifetime
{
    private readonly Sandbox _sandbox = new();

    // It grows by a tenth a week, so a model that forecasts a rise beats the baseline.
    public async ValueTask InitializeAsync() =>
        await _sandbox.IngestAsync(
            "d",
            "location,date,flu\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 20)
                        .Select(back =>
                            $"A,{On("2026-01-17").AddDays(-7 * back).Iso()},"
                            + $"{Text.Exact(Math.Round(1000 / Math.Pow(1.1, back)))}\n"
                        )
                )
        );

    public ValueTask DisposeAsync()
    {
        _sandbox.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Swapping_and_rolling_back_under_load_fails_no_request_and_needs_no_restart()
    {
        await ImportAsync(Graphs.Multiple(1.2), "--promote");
        var second = (await ImportAsync(Graphs.Multiple(1.3))).Output.Split(' ', ':')[1];
        await using var api = await _sandbox.ServeAsync();
        using var stop = new CancellationTokenSource();
        var load = Task.WhenAll(
            Enumerable
                .Range(0, RunSlots.Count - 1)
                .Select(_ =>
                    Task.Run(async () =>
                    {
                        while (!stop.IsCancellationRequested)
                        {
                            Assert.Contains(await MedianAsync(api), new[] { 1200.0, 1300 });
                        }
                    })
                )
        );

        for (var round = 0; round < 10; round++)
        {
            await _sandbox.RunAsync($"models promote d {second}");
            Assert.Equal(1300, await MedianAsync(api));
            await _sandbox.RunAsync("models rollback d --model imported --target flu");
            Assert.Equal(1200, await MedianAsync(api));
        }

        await stop.CancelAsync();
        await load;
    }

    [Fact]
    public async Task A_version_worse_than_the_baseline_is_refused_unless_forced()
    {
        var refused = await ImportAsync(Graphs.Multiple(5), "--promote");
        await using var api = await _sandbox.ServeAsync();

        Assert.Contains("validates worse than the baseline", refused.Error);
        Assert.Equal(1000, await MedianAsync(api));
        await _sandbox.RunAsync(refused.Error.Split("bellwether ")[^1].Trim());
        Assert.Equal(5000, await MedianAsync(api));
    }

    [Theory]
    [InlineData("checksum", "missing or damaged")]
    [InlineData("sample", "does not give the outputs stored with it")]
    [InlineData("input", "reads mobility, which 'd' does not have")]
    public async Task A_corrupt_version_is_refused_even_by_force_and_the_old_one_keeps_serving(
        string fault,
        string message
    )
    {
        await ImportAsync(Graphs.Multiple(1.2), "--promote");
        File.WriteAllBytes(_sandbox.PathOf("new.onnx"), Graphs.Multiple(1.3));
        using var archives = _sandbox.OpenArchives();
        var (manifest, files) = Trainers
            .Train(
                await archives.SnapshotAsync("d", null, Cancel),
                new("imported", "flu", Settings: Set($"file={_sandbox.PathOf("new.onnx")}")),
                null,
                Cancel
            )
            .Version;
        var version = fault switch
        {
            "checksum" => new ModelVersion(manifest, files.ToDictionary(file => file.Key, file => file.Value[..^9])),
            "sample" => new(
                manifest with
                {
                    Samples = manifest.Samples!.ToDictionary(file => file.Key, file => file.Value.Reverse().ToArray()),
                },
                files
            ),
            _ => new(manifest with { Inputs = ["flu", "mobility"] }, files),
        };
        await new ModelLifeCycle(archives).AddAsync(version, promote: false, Cancel);
        await using var api = await _sandbox.ServeAsync();

        Assert.Contains(message, (await _sandbox.TryAsync($"models promote d {manifest.Version} --force")).Error);
        Assert.Equal(1200, await MedianAsync(api));
    }

    [Fact]
    public async Task A_file_that_breaks_the_contract_is_not_imported()
    {
        Assert.Contains("cannot be loaded", (await ImportAsync("not a graph"u8.ToArray())).Error);
        Assert.Contains("23 quantiles for each step", (await ImportAsync(Graphs.Multiple(1, levels: 5))).Error);
        Assert.Empty((await _sandbox.RunAsync("models list --format json")).Json.ItemsAt("models"));
    }

    [Fact]
    public async Task Retraining_repeats_each_model_in_service_on_the_newer_snapshot()
    {
        await _sandbox.IngestAsync("seasons", new SimulatedSeasons(seed: 1).Csv(releases: 2));
        await _sandbox.RunAsync(
            "train seasons --model pooled --target flu-admissions --as-of 2026-01-14 --seed 3 --set batches=200 "
        );

        await _sandbox.RunAsync("retrain seasons");

        var newest = (await _sandbox.RunAsync("models list seasons --format json")).Json.At("models.1");
        Assert.Equal(
            "True 2026-01-21 3 200",
            string.Join(
                ' ',
                new[] { "promoted", "manifest.asOf", "manifest.seed", "manifest.settings.batches" }.Select(path =>
                    newest.TextAt(path)
                )
            )
        );
    }

    [Fact]
    public async Task One_run_too_many_is_refused_at_once()
    {
        var (slots, release) = (new RunSlots(), new TaskCompletionSource<int>());
        List<Task<int>> running =
        [
            .. Enumerable.Range(0, RunSlots.Count).Select(_ => slots.UseAsync(() => release.Task)),
        ];

        var refused = await Assert.ThrowsAsync<Microsoft.AspNetCore.Http.BadHttpRequestException>(() =>
            slots.UseAsync(() => release.Task)
        );

        release.SetResult(1);
        Assert.Equal((429, RunSlots.Count), (refused.StatusCode, (await Task.WhenAll(running)).Sum()));
        Assert.Equal(1, await slots.UseAsync(() => release.Task));
    }

    private static async Task<double> MedianAsync(Served api) =>
        Math.Round(
            (await api.PostAsync("datasets/d/forecasts", new { target = "flu" })).NumberAt(
                "forecasts.0.horizons.0.median"
            )
        );

    private Task<Support.Outcome> ImportAsync(byte[] graph, string flags = "")
    {
        File.WriteAllBytes(_sandbox.PathOf("model.onnx"), graph);
        return _sandbox.TryAsync($"models import d @model.onnx --target flu {flags}");
    }
}
