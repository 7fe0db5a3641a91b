using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Formats.Profiles;
using Bellwether.Models;
using Bellwether.Storage;
using Bellwether.Storage.Backends;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Releases;

namespace Bellwether.Tests.Storage;

public sealed class EmbeddedStoreTests() : StoreContract(null);

public sealed class AzureStoreTests(Azurite azurite) : StoreContract(azurite.NewAccount());

/// <summary>What every store must do.</summary>
public abstract class StoreContract : IDisposable
{
    private readonly Sandbox _sandbox = new();
    private readonly IStore _store;

    protected StoreContract(string? connection) =>
        _store = Stores.Open(connection ?? _sandbox.PathOf("store"), _ => null);

    public void Dispose()
    {
        _store.Dispose();
        _sandbox.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task An_empty_store_reads_as_empty()
    {
        Assert.Null(await _store.ReadBlobAsync("a/b", Cancel));
        Assert.Null(await _store.ReadRowAsync(StoreTable.Runs, "p", "k", Cancel));
        Assert.Empty(await _store.ReadRowsAsync(StoreTable.Runs, "p", "", 10, Cancel));
    }

    [Fact]
    public async Task Blobs_are_listed_by_folder_and_deleted()
    {
        await _store.WriteBlobAsync("a/b", [1], Cancel);
        await _store.WriteBlobAsync("a/c/d", [2], Cancel);
        await _store.WriteBlobAsync("ab/e", [3], Cancel);
        await _store.DeleteBlobAsync("a/b", Cancel);
        await _store.DeleteBlobAsync("a/none", Cancel);

        Assert.Equal(["a/c/d"], await _store.ListBlobsAsync("a/", Cancel));
        Assert.Equal([3], _store.ReadBlob("ab/e"));
        Assert.False(await _store.HasBlobAsync("a/b", Cancel));
    }

    [Fact]
    public async Task Of_several_who_add_one_row_at_once_exactly_one_succeeds()
    {
        var tries = Enumerable
            .Range(0, 6)
            .Select(number =>
                Task.Run(() => _store.TryAddRowAsync(StoreTable.Runs, "p", new("k", [(byte)number]), Cancel))
            );

        Assert.Single(await Task.WhenAll(tries), isAdded => isAdded);
    }

    [Fact]
    public async Task A_scan_crosses_pages_and_partitions_within_its_prefix()
    {
        foreach (var partition in new[] { "a", "b.1", "b.2", "c" })
        {
            await _store.WriteRowsAsync(
                StoreTable.Runs,
                partition,
                [.. Enumerable.Range(100, 150).Select(key => new Row(Text.Exact(key), [1]))],
                Cancel
            );
        }

        await _store.DeleteRowsAsync(StoreTable.Runs, "b.2", ["100", "none"], Cancel);

        var rows = await _store.ScanRowsAsync(StoreTable.Runs, "b.", Cancel).ToListAsync(Cancel);
        Assert.Equal([new("b.1", 150), new("b.2", 149)], rows.CountBy(row => row.Partition));
    }

    [Fact]
    public async Task Rows_come_in_order_from_a_key_across_batches_and_pages_and_only_from_their_partition()
    {
        await _store.WriteRowsAsync(
            StoreTable.Runs,
            "p",
            [.. Enumerable.Range(1000, 1150).Reverse().Select(key => new Row(Text.Exact(key), [1]))],
            Cancel
        );
        await _store.WriteRowsAsync(StoreTable.Runs, "p", [new("1051", [2])], Cancel);
        await _store.WriteRowsAsync(StoreTable.Runs, "q", [new("1052", [3])], Cancel);

        var rows = await _store.ReadRowsAsync(StoreTable.Runs, "p", "1050", 1060, Cancel);

        Assert.Equal(Enumerable.Range(1050, 1060).Select(key => Text.Exact(key)), rows.Select(row => row.Key));
        Assert.Equal([1, 2, 1], rows.Take(3).Select(row => row.Content[0]));
    }

    [Theory]
    [InlineData(200_000)]
    [InlineData(1_500_000)]
    public async Task A_document_larger_than_a_property_or_a_row_comes_back_whole(int bytes)
    {
        var (documents, content) = (new Documents<byte[]>(_store, StoreTable.Explanations), new byte[bytes]);
        new Random(1).NextBytes(content);

        await documents.PutAsync(new("p"), new("k"), content, Cancel);

        Assert.Equal(content, await documents.GetAsync(new("p"), new("k"), Cancel));
    }

    [Fact]
    public async Task Users_text_stays_text_in_keys()
    {
        string[] names = ["a/b\\c#d?e", "x' or RowKey ne '", "a.b", "a_002eb", "Zürich", "東京", "tab\there", "A", "a"];
        var documents = new Documents<string>(_store, StoreTable.Forecasts);

        await documents.PutAsync(new(names[1]), names, name => new(name), Cancel);

        Assert.Equal(names.Order(), (await documents.ListAsync(new(names[1]), Cancel)).Order());
        Assert.Equal(names[1], await documents.GetAsync(new(names[1]), new(names[1]), Cancel));
        Assert.Null(await documents.GetAsync(new(names[1]), new(new string('/', 600)), Cancel));
    }

    [Fact]
    public async Task A_newer_format_is_refused_with_the_remedy()
    {
        var row = StoredFormat.Wrap("{}"u8);
        row[2] = StoredFormat.Version + 1;
        await _store.WriteRowsAsync(StoreTable.Datasets, "all", [new("future", row)], Cancel);

        Assert.Contains(
            "Upgrade Bellwether",
            (
                await Assert.ThrowsAsync<BellwetherException>(() =>
                    new DatasetArchive(_store, BuiltInProfiles.For, _sandbox.Clock).FindAsync("future", Cancel)
                )
            ).Message
        );
    }

    [Fact]
    public async Task Releases_come_back_as_they_went_in()
    {
        await AddAsync(_store, Outbreaks.DailyHistory.Releases);

        var stored = await new DatasetArchive(_store, BuiltInProfiles.For, _sandbox.Clock).HistoryAsync(
            new("test"),
            Cancel
        );

        Assert.Equal(Entries(Outbreaks.DailyHistory), Entries(stored));

        static IEnumerable<string> Entries(History history) =>
            history.Releases.Select(release => ReleaseCodec.Encode(release).Entry.ToString()).Order();
    }

    [Fact]
    public async Task Wherever_publishing_is_cut_off_readers_see_the_old_run_or_the_new_one_whole()
    {
        var model = LoadedModel.Untrained("test", "baseline", "flu-admissions", Step.Week);
        var (old, fresh) = (
            model.Run(Outbreaks.WeeklyHistory.AsOf(On("2026-01-14"))),
            model.Run(Outbreaks.WeeklySnapshot)
        );
        var archive = new RunArchive(_store, _sandbox.Clock);
        await archive.PublishAsync(old, releases: 1, Cancel);
        List<string> seen = [];

        for (var writes = 0; !seen.Contains(fresh.Header.Id); writes++)
        {
            await Record.ExceptionAsync(() =>
                new RunArchive(new InterruptedStore(_store, writes), _sandbox.Clock).PublishAsync(
                    fresh,
                    releases: 2,
                    Cancel
                )
            );
            var served = (await archive.NewestAsync(ForecastKey.Of(old.Header), null, Cancel))!;
            var read = new Run(
                served with
                {
                    Use = null,
                    StoredOn = null,
                },
                await archive.Forecasts.ListAsync(served, "", 100, Cancel),
                await archive.Explanations.ListAsync(served, "", 100, Cancel)
            );
            Assert.Equal(JsonOf(served.Id == old.Header.Id ? old : fresh), JsonOf(read));
            seen.Add(served.Id);
        }

        Assert.True(seen.Count > 2 * fresh.Forecasts.Count);
        Assert.Equal(
            old.Header.Id,
            (await archive.NewestAsync(ForecastKey.Of(old.Header), old.Header.ReferenceDate, Cancel))!.Id
        );
    }

    [Fact]
    public async Task A_slow_run_on_fewer_releases_does_not_displace_a_newer_one_of_the_same_day()
    {
        var (archive, run) = (
            new RunArchive(_store, _sandbox.Clock),
            LoadedModel.Untrained("test", "baseline", "flu-admissions", Step.Week).Run(Outbreaks.WeeklySnapshot)
        );

        await archive.PublishAsync(run, releases: 10, Cancel);
        await archive.PublishAsync(run with { Header = run.Header with { Id = "slow" } }, releases: 9, Cancel);

        Assert.Equal(run.Header.Id, (await archive.NewestAsync(ForecastKey.Of(run.Header), null, Cancel))!.Id);
    }

    [Fact]
    public async Task An_ingest_that_is_cut_off_shows_no_release()
    {
        var releases = Outbreaks.WeeklyHistory.Releases;

        await Assert.ThrowsAsync<IOException>(() =>
            AddAsync(new InterruptedStore(_store, releases.Count + 1), releases)
        );

        Assert.Empty(
            (
                await new DatasetArchive(_store, BuiltInProfiles.For, _sandbox.Clock).CatalogueAsync("test", Cancel)
            ).Releases
        );
    }

    private Task<bool> AddAsync(IStore store, IEnumerable<Release> releases) =>
        new DatasetArchive(store, BuiltInProfiles.For, _sandbox.Clock).TryAddAsync(
            new("test"),
            Catalogue.Of([]),
            [.. releases.Select(EncodedRelease.Of)],
            Cancel
        );
}
