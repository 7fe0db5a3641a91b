using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage;

namespace Bellwether.Tests.Upkeep;

public sealed class EmbeddedGrowthTests() : GrowthTests(null);

public sealed class AzureGrowthTests(Azurite azurite) : GrowthTests(azurite);

public abstract class GrowthTests(Azurite? azurite) : OperatedStore(azurite)
{
    private static readonly DateOnly First = On("2025-10-01");

    [Fact]
    public async Task Any_past_date_is_exact_and_reads_few_blobs_whatever_was_ingested_late_or_retracted()
    {
        // On day d, the last five days are each given as 100 + d.
        List<int> days = [.. Enumerable.Range(0, 70).Except([20])];
        await Sandbox.IngestAsync("d", Releases(days));
        await Sandbox.IngestAsync("d", Releases([20]));
        await Sandbox.RunAsync($"releases retract d --as-of {First.AddDays(33).Iso()}");
        days = [.. days.Append(20).Except([33])];
        using var store = Open(Location);

        foreach (var day in new[] { 0, 15, 16, 20, 31, 33, 34, 64, 69 })
        {
            var counted = new InterruptedStore(store, 0);
            using var archives = new Archives(counted, Sandbox.Clock);
            var series = (await archives.SnapshotAsync("d", First.AddDays(day), Cancel)).Published("cases", Step.Day)[
                "Adams"
            ];

            var expected = Enumerable
                .Range(-4, day + 5)
                .Select(date =>
                    days.Where(release => release <= day && release - date is >= 0 and < 5)
                        .Max(release => (double?)release) + 100
                );
            Assert.Equal(expected.OfType<double>(), series.Known.Select(point => point.Value));
            Assert.InRange(counted.BlobsRead, 1, 16);
        }

        var checkpoints = await store.ListBlobsAsync(Blobs.Overlays, Cancel);
        Assert.Equal(4, checkpoints.Count);
        await Task.WhenAll(
            checkpoints.Select(blob => store.WriteBlobAsync(blob, StoredFormat.Wrap("damaged"u8), Cancel))
        );
        Assert.Equal(169, await NewestValueAsync());

        static string Releases(IEnumerable<int> days) =>
            "as_of,location,date,cases\n"
            + string.Concat(
                from day in days
                from back in Enumerable.Range(0, 5)
                select $"{First.AddDays(day).Iso()},Adams,{First.AddDays(day - back).Iso()},{100 + day}\n"
            );
    }

    [Fact]
    public async Task Pruning_takes_only_old_versions_and_on_demand_runs_and_at_night_only_if_asked()
    {
        await StoreAGoodWeekAndAWrongOneAsync();
        string[] versions =
        [
            await TrainAsync("--seed 1"),
            await TrainAsync("--seed 2 --promote"),
            await TrainAsync("--seed 3 --promote"),
        ];
        using var archives = Sandbox.OpenArchives();
        var onDemand = await new Forecaster(archives).RunOnDemandAsync(new("d", "cases", Location: "Adams"), Cancel);
        Assert.Contains("deleted 0 model versions and 0", (await Sandbox.RunAsync("store prune")).Output);
        Sandbox.Clock.Advance(TimeSpan.FromDays(90));

        var rehearsal = (await Sandbox.RunAsync("store prune --dry-run")).Output;
        await Sandbox.RunAsync("refresh");
        Assert.Contains(versions[0], rehearsal);
        Assert.Contains(onDemand.Header.Id, rehearsal);
        Assert.Equal(3, (await archives.Models.ListAsync("d", Cancel)).Count);

        var files = (await archives.Store.ListBlobsAsync(Blobs.Models, Cancel)).Count;
        Sandbox.Environment["BELLWETHER_PRUNE_DAYS"] = "90";
        Assert.Contains("Pruned 1 model version and 1 on-demand run", (await Sandbox.RunAsync("refresh")).Output);

        Assert.Equal(
            versions[1..].Order(),
            (await archives.Models.ListAsync("d", Cancel)).Select(manifest => manifest.Version)
        );
        Assert.True((await archives.Store.ListBlobsAsync(Blobs.Models, Cancel)).Count < files);
        Assert.Empty(await archives.Runs.Forecasts.ListAsync(onDemand.Header, "", 9, Cancel));
        Assert.NotEmpty(
            (await GetAsync("datasets/d/forecasts?model=baseline&referenceDate=2026-01-17")).ItemsAt("forecasts")
        );
        await Sandbox.RunAsync("store verify");
        await Sandbox.RunAsync("models rollback d --model deepcovid --target cases");
    }
}
