using System.Diagnostics;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Tests.Storage;

/// <summary>
/// The real program on the embedded store, killed with no warning while a server reads the same store.
/// </summary>
public class CrashTests
{
    [Fact]
    public async Task Ingest_and_publish_are_whole_or_absent_wherever_they_are_killed()
    {
        using var sandbox = new Sandbox("2030-01-01");
        await sandbox.IngestAsync("d", "location,date,other\n01,2026-01-03,1\n01,2026-01-10,2\n", "--as-of 2026-01-14");
        await sandbox.RunAsync("forecast d --target other --as-of 2026-01-14");
        var file = sandbox.Write("flu.csv", new SimulatedSeasons(seed: 1, states: 40, weeks: 60).Csv(releases: 30));
        await using var served = await sandbox.ServeAsync();
        using var archives = sandbox.OpenArchives();
        HashSet<int> releases = [],
            rows = [];

        // Each try is killed after more of its writes than the last, until one finishes.
        for (var writes = 1; !await FinishesAsync(sandbox, ["ingest", "d", file], writes); writes += 12)
        {
            releases.Add((await archives.Datasets.HistoryAsync(new("d"), Cancel)).Releases.Count);
        }

        for (
            var writes = 1;
            !await FinishesAsync(
                sandbox,
                ["forecast", "d", "--target", "flu-admissions", "--as-of", "2026-01-21"],
                writes
            );
            writes *= 2
        )
        {
            var run = await archives.Runs.NewestAsync(
                new ForecastKey("d", "flu-admissions", "baseline", Step.Week),
                null,
                Cancel
            );
            rows.Add(run is null ? 0 : (await archives.Runs.Explanations.ListAsync(run, "", 100, Cancel)).Count);
            Assert.Single((await served.GetAsync("datasets/d/forecasts?target=other")).ItemsAt("forecasts"));
        }

        Assert.Subset(new HashSet<int> { 1, 61 }, releases);
        Assert.Contains(1, releases);
        Assert.Subset(new HashSet<int> { 0, 40 }, rows);
        Assert.NotEmpty(rows);
        Assert.Equal(
            40,
            (await served.GetAsync("datasets/d/forecasts?target=flu-admissions")).ItemsAt("forecasts").Length
        );
    }

    private static async Task<bool> FinishesAsync(Sandbox sandbox, string[] command, int writesAllowed)
    {
        using var watcher = new FileSystemWatcher(sandbox.PathOf("store"))
        {
            IncludeSubdirectories = true,
            EnableRaisingEvents = true,
        };
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "bellwether.dll"),
            .. command,
            "--store",
            sandbox.PathOf("store"),
        ];
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var enough = new TaskCompletionSource();
        watcher.Changed += (_, _) => _ = Interlocked.Decrement(ref writesAllowed) == 0 && enough.TrySetResult();
        process.BeginOutputReadLine();
        var errors = process.StandardError.ReadToEndAsync(Cancel);
        await Task.WhenAny(enough.Task, process.WaitForExitAsync(Cancel));
        process.Kill();
        await process.WaitForExitAsync(Cancel);
        Assert.True(process.ExitCode == 0 || enough.Task.IsCompleted, await errors);
        return process.ExitCode == 0;
    }
}
