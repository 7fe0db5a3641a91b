using Bellwether.Storage;

namespace Bellwether.Tests.Upkeep;

public sealed class EmbeddedLossTests() : LossTests(null)
{
    [Fact]
    public async Task What_a_killed_write_left_is_swept_and_what_a_live_one_holds_is_not()
    {
        await Sandbox.IngestAsync("d", Weeks("2026-01-10"), "--as-of 2026-01-14");
        var abandoned = Path.Combine(Location, "blobs", "releases", "a.1.partial");
        await File.WriteAllTextAsync(abandoned, "half", Cancel);
        await using var live = new FileStream(
            abandoned.Replace("a.1", "b.2"),
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.Read | FileShare.Delete
        );

        await Sandbox.IngestAsync("d", Weeks());

        Assert.Equal([live.Name], Directory.GetFiles(Location, "*.partial", SearchOption.AllDirectories));
    }
}

public sealed class AzureLossTests(Azurite azurite) : LossTests(azurite)
{
    [Fact]
    public async Task A_store_goes_to_a_folder_and_back_and_answers_the_same()
    {
        await StoreAGoodWeekAndAWrongOneAsync();
        await TrainAsync();
        var before = (await GetAsync("datasets/d/explanations")).GetRawText() + (await GetAsync("models")).GetRawText();

        await Sandbox.RunAsync("store copy @laptop");
        Location = NewLocation();
        await Sandbox.RunAsync($"store copy {Location} --store @laptop");

        Assert.Equal(
            before,
            (await GetAsync("datasets/d/explanations")).GetRawText() + (await GetAsync("models")).GetRawText()
        );
    }
}

public abstract class LossTests(Azurite? azurite) : OperatedStore(azurite)
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_lost_or_damaged_release_is_confined_named_and_repaired_by_its_file(bool isLost)
    {
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.RunAsync("forecast d --target cases");
        using var store = Open(Location);
        var blob = Assert.Single(await store.ListBlobsAsync(Blobs.Releases, Cancel));
        await Sandbox.IngestAsync("other", Weeks(newest: 60));
        await (
            isLost
                ? store.DeleteBlobAsync(blob, Cancel)
                : store.WriteBlobAsync(blob, StoredFormat.Wrap("another"u8), Cancel)
        );

        var datasets = await GetAsync("datasets");
        var verified = await Sandbox.TryAsync("store verify");

        Assert.Contains("cases by week from table (released 2026-01-21)", datasets.TextAt("datasets.0.damage"));
        Assert.Single(datasets.ItemsAt("datasets.1.signals"));
        Assert.StartsWith("d: The release", Assert.Single((await GetAsync("health")).ItemsAt("problems")).GetString());
        Assert.NotEmpty((await GetAsync("datasets/d/forecasts")).ItemsAt("forecasts"));
        Assert.Equal(1, verified.Exit);
        Assert.Contains(blob, verified.Output);

        Assert.Contains("repaired", (await Sandbox.IngestAsync("d", Weeks())).Output);
        await Sandbox.RunAsync("store verify");
        Assert.Equal("ok", (await GetAsync("health")).TextAt("status"));
    }

    [Fact]
    public async Task Lost_rows_and_files_are_each_found_and_restored_from_a_backup_that_is_behind()
    {
        await StoreAGoodWeekAndAWrongOneAsync();
        await TrainAsync();
        var backup = NewLocation();
        await Sandbox.RunAsync($"store copy {backup}");
        await Sandbox.IngestAsync("d", Weeks(newest: 60), "--supersede");
        using var store = Open(Location);
        var forecast = await store.ScanRowsAsync(StoreTable.Forecasts, "", Cancel).FirstAsync(Cancel);
        var explanation = await store.ScanRowsAsync(StoreTable.Explanations, "", Cancel).FirstAsync(Cancel);
        await store.DeleteRowsAsync(StoreTable.Forecasts, forecast.Partition, [forecast.Row.Key], Cancel);
        await store.WriteRowsAsync(
            StoreTable.Explanations,
            explanation.Partition,
            [explanation.Row with { Content = explanation.Row.Content[..40] }],
            Cancel
        );
        await store.DeleteRowsAsync(StoreTable.Releases, "d", ["z000000002"], Cancel);
        await store.DeleteBlobAsync((await store.ListBlobsAsync(Blobs.Models, Cancel))[0], Cancel);

        Assert.Contains("4 missing or damaged", (await Sandbox.TryAsync("store verify")).Output);
        await Sandbox.RunAsync($"store verify --repair-from {backup}");

        await Sandbox.RunAsync("store verify");
        Assert.Equal(60, await NewestValueAsync());
    }

    [Fact]
    public async Task A_second_copy_adds_what_is_new_and_an_old_backup_is_not_copied_over_a_newer_store()
    {
        await StoreAGoodWeekAndAWrongOneAsync();
        var backup = NewLocation();
        await Sandbox.RunAsync($"store copy {backup}");
        Assert.Contains("Copied 0 rows and 0 blobs", (await Sandbox.RunAsync($"store copy {backup}")).Output);
        await Sandbox.IngestAsync("d", Weeks(newest: 60), "--supersede");

        Assert.Contains(
            "Nothing was copied",
            (await Sandbox.TryAsync($"store copy {Location} --store {backup}")).Error
        );
        Assert.Contains("Copied 1 row and 1 blob", (await Sandbox.RunAsync($"store copy {backup}")).Output);
        Assert.Equal(60, await NewestValueAsync($"--store {backup}"));
    }
}
