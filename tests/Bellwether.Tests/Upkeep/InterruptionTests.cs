using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Queries;
using Bellwether.Pipeline.Upkeep;
using Bellwether.Storage;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Upkeep;

namespace Bellwether.Tests.Upkeep;

public sealed class EmbeddedInterruptionTests() : InterruptionTests(null);

public sealed class AzureInterruptionTests(Azurite azurite) : InterruptionTests(azurite);

/// <summary>
/// Each operation is killed before each of its writes in turn, and then has other work done at that point.
/// </summary>
public abstract class InterruptionTests(Azurite? azurite) : OperatedStore(azurite)
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_retraction_loses_nothing_and_the_night_finishes_it(bool isKilled)
    {
        await StoreAGoodWeekAndAWrongOneAsync();

        await AtEveryStepAsync(isKilled ? null : IngestAnotherSignalAsync, RetractAsync, async archives =>
        {
            var served = await new RunQueries(archives).FindAsync(new("d", "cases"), Cancel);
            var isRetracted = await archives.Datasets.RetractedAsync("d", Cancel) is not [];
            Assert.Equal(isRetracted, served.Warnings.Any(warning => warning.Contains("retracted")));

            await (isRetracted ? Sandbox.RunAsync("refresh") : RetractAsync(archives));
            served = await new RunQueries(archives).FindAsync(new("d", "cases"), Cancel);
            Assert.Equal(44, (await archives.Runs.Forecasts.GetAsync(served, "Adams", Cancel))!.NewestValue);
            Assert.Equal(isKilled ? 1 : 2, (await archives.Datasets.CatalogueAsync("d", Cancel)).Releases.Count);
        });

        static Task RetractAsync(Archives archives) =>
            new Retractor(archives, new(archives)).RetractAsync(
                "d",
                new(On("2026-01-21"), Signal: "cases"),
                null,
                Cancel
            );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_pruning_loses_nothing_even_if_its_run_is_published_meanwhile(bool isKilled)
    {
        await Sandbox.IngestAsync("d", Weeks());
        await TrainAsync("--seed 1");
        await TrainAsync("--seed 2");
        using (var archives = Sandbox.OpenArchives())
        {
            await new Forecaster(archives).RunOnDemandAsync(new("d", "cases", "baseline"), Cancel);
        }

        await AtEveryStepAsync(isKilled ? null : IngestAndPublishAsync, PruneAsync, async archives =>
        {
            await PruneAsync(archives);
            var manifest = Assert.Single(await archives.Models.ListAsync("d", Cancel));
            Assert.Equal(
                ModelRegistry.BlobsOf(manifest).Distinct().Order(),
                await archives.Store.ListBlobsAsync(Blobs.Models, Cancel)
            );
            Assert.Equal(
                isKilled ? 0 : 2,
                await archives.Store.ScanRowsAsync(StoreTable.Forecasts, "", Cancel).CountAsync(Cancel)
            );
            Assert.Equal(isKilled ? 0 : 1, (await archives.Runs.AllAsync("d", Cancel)).Count);
        });

        static Task PruneAsync(Archives archives) => new Pruner(archives).PruneAsync("d", keepDays: 0, Cancel);

        async Task IngestAndPublishAsync()
        {
            await IngestAnotherSignalAsync();
            await Sandbox.RunAsync("forecast d --target cases --model baseline");
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_removal_spares_a_blob_that_another_dataset_comes_to_share(bool isKilled)
    {
        await Sandbox.IngestAsync("d", Weeks());

        await AtEveryStepAsync(isKilled ? null : () => Sandbox.IngestAsync("e", Weeks()), RemoveAsync, async archives =>
        {
            await (isKilled ? RemoveAsync(archives) : NewestValueAsync(dataset: "e"));
            Assert.Equal(isKilled ? 0 : 1, (await archives.Store.ListBlobsAsync("", Cancel)).Count);
        });

        static Task RemoveAsync(Archives archives) => new DatasetLifeCycle(archives).RemoveAsync("d", null, Cancel);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_copy_that_is_cut_off_at_any_step_says_so_and_a_second_one_completes_it(bool isKilled)
    {
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.RunAsync("forecast d --target cases");
        using var source = Open(Location);
        var steps = 0;
        for (var wasInterrupted = true; wasInterrupted; steps += isKilled ? 1 : 3)
        {
            using var destination = Open(NewLocation());
            var interrupted = new InterruptedStore(destination, steps, isKilled ? null : ChangeSourceAsync);
            var fault = await Record.ExceptionAsync(() => new StoreCopier(source, interrupted).CopyAsync(Cancel));
            wasInterrupted = interrupted.WasInterrupted;
            Assert.Equal(isKilled && wasInterrupted, fault is not null);

            var verdict = await new StoreVerifier(destination).VerifyAsync(Cancel);
            Assert.True(
                verdict.Rows == 0 || verdict.Damage.SequenceEqual(fault is null ? [] : [CopyMark.Warning]),
                string.Join(' ', verdict.Damage)
            );
            await new StoreCopier(source, destination).CopyAsync(Cancel);
            Assert.Equal(await RowsOfAsync(source), await RowsOfAsync(destination));
        }

        Assert.True(steps > 10);

        async Task ChangeSourceAsync()
        {
            if (steps < 9)
            {
                await Sandbox.IngestAsync("d", Weeks(newest: 60 + steps), "--supersede");
                await Sandbox.RunAsync("forecast d --target cases");
            }
        }
    }

    private static async Task<List<string>> RowsOfAsync(IStore store) =>
        await Enum.GetValues<StoreTable>()
            .ToAsyncEnumerable()
            .SelectMany(table => store.ScanRowsAsync(table, "", Cancel))
            .Select(placed => $"{placed.Partition} {placed.Row.Key} {Text.Sha256(placed.Row.Content)}")
            .ToListAsync(Cancel);

    private Task IngestAnotherSignalAsync() => Sandbox.IngestAsync("d", Weeks(newest: 7).Replace("cases", "deaths"));

    // Each try starts from a copy of the store as it is now.
    private async Task AtEveryStepAsync(
        Func<Task>? meanwhile,
        Func<Archives, Task> operation,
        Func<Archives, Task> check
    )
    {
        using var original = Open(Location);
        for (var steps = 0; ; steps++)
        {
            Location = NewLocation();
            using var archives = Sandbox.OpenArchives();
            await new StoreCopier(original, archives.Store).CopyAsync(Cancel);
            var interrupted = new InterruptedStore(archives.Store, steps, meanwhile);
            using var cut = new Archives(interrupted, Sandbox.Clock);

            var fault = await Record.ExceptionAsync(() => operation(cut));

            Assert.True(fault is null || (meanwhile is null && fault is IOException), fault?.ToString());
            if (!interrupted.WasInterrupted)
            {
                Assert.True(steps > 5);
                return;
            }

            Assert.Empty((await new StoreVerifier(archives.Store).VerifyAsync(Cancel)).Damage);
            await check(archives);
        }
    }
}
