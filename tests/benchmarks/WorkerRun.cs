using System.Diagnostics;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Backends;
using Bellwether.Tests.Functions;

namespace Bellwether.Benchmarks;

/// <summary>
/// The published worker under the host's stand-in: how soon it first answers, and its peak memory over a nightly
/// refresh of a county dataset.
/// </summary>
internal static class WorkerRun
{
    public static async Task RunAsync(string published, string store, string dataset, string target, string[] models)
    {
        var settings = new Dictionary<string, string> { [Stores.Variable] = store };

        // The first start also warms the stand-in, which is not what is measured.
        await (await HostStandIn.StartAsync(published, settings)).DisposeAsync();
        var start = Stopwatch.GetTimestamp();
        await using var worker = await HostStandIn.StartAsync(published, settings);
        await worker.CallAsync("GetHealth", "health", "");
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // With a folder for a store there is no queue, so this one process does every shard of every model in turn.
        var failure = await worker.InvokeAsync("NightlyRefresh", new { json = "{}" });
        var (_, health) = await worker.CallAsync("GetHealthDetails", "health/details", "");
        var missing = models.Where(model =>
            !worker.Log.Any(line =>
                line.StartsWith(
                    $"Job done: {dataset}, {new ForecastJob(new(dataset, target, model, Step.Day)).Subject()}",
                    StringComparison.Ordinal
                )
            )
        );
        worker.Process.Refresh();
        Console.WriteLine(
            failure is null && !missing.Any()
                ? $"worker: first answer after {Text.Readable(seconds)} s; "
                    + $"{worker.Process.PeakWorkingSet64 >> 20} MB at most over a refresh of all counties"
                : throw new InvalidOperationException($"{failure} {health}")
        );
    }
}
