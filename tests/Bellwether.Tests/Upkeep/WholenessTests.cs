using Bellwether.Storage.Backends;
using Bellwether.Storage.Upkeep;

namespace Bellwether.Tests.Upkeep;

public sealed class WholenessTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-02-01");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task A_copy_that_is_cut_off_at_any_write_never_verifies_and_can_be_finished()
    {
        await _sandbox.IngestAsync("d", new Story(1, Step.Week, places: 2, periods: 20).Csv());
        await _sandbox.RunAsync("forecast d --target cases");
        using var source = _sandbox.OpenArchives();

        for (var (writes, isCut) = (1, true); isCut; writes++)
        {
            using var copy = Stores.Open(_sandbox.PathOf($"copy{writes}"), _ => null);
            isCut =
                await Xunit.Record.ExceptionAsync(() =>
                    new StoreCopier(source.Store, new InterruptedStore(copy, writes)).CopyAsync(Cancel)
                ) is IOException;

            Assert.Equal(
                isCut,
                (await _sandbox.TryAsync($"store verify --store @copy{writes}")).Output.Contains(
                    "was cut off, so it is not whole"
                )
            );
            Assert.Contains("all are sound", (await _sandbox.RunAsync($"store copy @copy{writes}")).Output);
        }
    }

    [Fact]
    public async Task A_running_server_learns_by_the_next_night_that_its_releases_were_truncated()
    {
        var csv = new Story(1, Step.Week, places: 2, periods: 20).Csv();
        await _sandbox.IngestAsync("d", csv);
        await using var api = await _sandbox.ServeAsync();
        Assert.Equal("ok", (await api.GetAsync("health")).TextAt("status"));

        Array.ForEach(Directory.GetFiles(_sandbox.PathOf("store/blobs/releases")), file =>
            File.WriteAllBytes(file, File.ReadAllBytes(file)[..20])
        );
        await _sandbox.TryAsync("refresh");

        Assert.Contains(
            "d, verification: d: the release of",
            (await api.GetAsync("health/details")).TextAt("problems")
        );
        await _sandbox.IngestAsync("d", csv);
        await _sandbox.RunAsync("refresh");
        Assert.Equal("ok", (await api.GetAsync("health")).TextAt("status"));
    }
}
