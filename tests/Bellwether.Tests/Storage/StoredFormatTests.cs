using Bellwether.Core.Releases;
using Bellwether.Storage;
using Bellwether.Storage.Backends;
using Bellwether.Storage.Releases;
using Microsoft.Data.Sqlite;

namespace Bellwether.Tests.Storage;

public class StoredFormatTests
{
    // Users' stores hold these bytes. If this fails, the format has changed: raise its version, and go on reading the
    // old one.
    [Fact]
    public void The_bytes_of_a_series_are_fixed()
    {
        var (entry, content) = ReleaseCodec.Encode(Released("2026-01-21", "flu", Weekly("2026-01-10", 1.5)));

        Assert.Equal(
            "03666C75" + "07000000" + "01000000" + "023036" + "29490B00" + "01000000" + "000000000000F83F",
            Convert.ToHexString(content)
        );
        Assert.StartsWith(
            """{"kind":"series","source":"table","subject":"flu by week","vintage":"""
                + """{"date":"2026-01-21"},"revision":0,"hash":""",
            JsonOf(entry)
        );
        Assert.Equal("42570300" + "1F8B", Convert.ToHexString(StoredFormat.Wrap(content)[..6]));
    }

    [Fact]
    public void Static_values_and_flows_are_read_back_as_they_were_written()
    {
        StaticValue[] values = [new("beds {\"all\"}", "Åre", 1e-7), new("", "0\n1", -2.5), new("", "Åre", 3)];
        Flow[] flows = [new("commuters", "Åre", "東京", 4), new("commuters", "東京", "Åre", 0.1)];

        Assert.Equal(values, ReadBack(new StaticRelease(Sources.Table, default, values)).Values);
        Assert.Empty(ReadBack(new FlowsRelease(Sources.Table, default, [])).Flows);
        Assert.Equal(flows, ReadBack(new FlowsRelease(Sources.Table, default, flows)).Flows);

        static T ReadBack<T>(T release)
            where T : Release
        {
            var (entry, content) = ReleaseCodec.Encode(release);
            return (T)ReleaseCodec.Decode(entry, () => StoredFormat.Unwrap(StoredFormat.Wrap(content), "A release"));
        }
    }

    [Fact]
    public void A_large_table_is_read_once_when_it_is_needed_and_again_after_a_failure()
    {
        var reads = 0;
        var table = new DeferredList<int>(() => ++reads == 1 ? throw new IOException() : [7, 8]);
        Assert.Equal(0, reads);

        Assert.Throws<IOException>(() => table.Count);

        Assert.Equal([7, 8], table);
        Assert.Equal((8, 2), (table[1], reads));
    }

    [Fact]
    public void A_streamed_digest_and_joined_objects_are_those_of_the_plain_json()
    {
        var numbers = Enumerable.Range(0, 50_000).ToList();

        Assert.Equal(Text.Sha256(Json.Write(numbers)), Json.Sha256(numbers));
        Assert.Equal(
            """{"a":1,"b":[2]}""",
            JsonOf(RawJson.Of(new { A = 1 }).JoinedWith(Json.Read<RawJson>("""{"b":[2]}"""u8)))
        );
        Assert.Equal("""{"a":1}""", JsonOf(RawJson.Of(new { A = 1 }).JoinedWith(RawJson.Of(new { }))));
    }

    [Fact]
    public async Task A_newer_embedded_database_is_refused()
    {
        using var sandbox = new Sandbox();
        using (var database = new SqliteConnection($"Data Source={sandbox.PathOf("tables.db")};Pooling=False"))
        {
            database.Open();
            using var command = new SqliteCommand("PRAGMA user_version = 2", database);
            command.ExecuteNonQuery();
        }

        using var store = new EmbeddedStore(sandbox.Folder);

        Assert.Contains(
            "Upgrade Bellwether",
            (
                await Assert.ThrowsAsync<BellwetherException>(() =>
                    store.ReadRowAsync(StoreTable.Runs, "p", "k", Cancel)
                )
            ).Message
        );
    }
}
