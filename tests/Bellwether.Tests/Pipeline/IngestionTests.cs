namespace Bellwether.Tests.Pipeline;

public sealed class IngestionTests : IDisposable
{
    private const string First = "location,date,flu\nA,2026-01-03,10\nA,2026-01-10,20\n";
    private const string Revised = "location,date,flu\nA,2026-01-03,11\nA,2026-01-10,25\n";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task Ingesting_a_file_again_changes_no_byte_even_on_a_later_day()
    {
        await _sandbox.IngestAsync("d", First);
        var before = _sandbox.StoreFiles();

        await _sandbox.IngestAsync("d", First);
        _sandbox.Clock.Advance(TimeSpan.FromDays(1));
        var again = await _sandbox.IngestAsync("d", "location,date,flu\nA,2026-01-10,20\nA,2026-01-03,10\n");

        Assert.Contains("already stored", again.Output);
        Assert.Equal(before, _sandbox.StoreFiles());
    }

    [Fact]
    public async Task The_order_of_ingesting_changes_no_forecast()
    {
        var lines = new SimulatedSeasons(seed: 2, states: 3, weeks: 30)
            .Csv(releases: 5)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[] files =
        [
            .. lines.Skip(1).GroupBy(line => line[..10]).Select(release => string.Join('\n', [lines[0], .. release])),
        ];
        HashSet<string> results = [];
        for (var seed = 0; seed < 4; seed++)
        {
            using var sandbox = new Sandbox();
            new Random(seed).Shuffle(files);
            foreach (var file in files)
            {
                await sandbox.IngestAsync("d", file);
            }

            results.Add(
                (await sandbox.RunAsync("forecast d --target flu-admissions --as-of 2026-01-14 --format json")).Output
                    + (await sandbox.RunAsync("observations d --signal flu-admissions --format json")).Output
            );
        }

        Assert.Single(results);
    }

    [Fact]
    public async Task One_bad_file_among_good_ones_stores_nothing()
    {
        await _sandbox.IngestAsync("d", First, "--as-of 2026-01-14");
        var before = _sandbox.StoreFiles();
        _sandbox.Write("good.csv", Revised);
        _sandbox.Write("bad.csv", "location,date,rsv\nA,2026-01-03,1\nA,2026-01-03,2\n");

        var outcome = await _sandbox.TryAsync("ingest d @good.csv @bad.csv");

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("bad.csv, line 3", outcome.Error);
        Assert.Equal(before, _sandbox.StoreFiles());
    }

    [Fact]
    public async Task A_release_is_never_changed_but_can_be_superseded()
    {
        await _sandbox.IngestAsync("d", First);
        _sandbox.Write("revised.csv", Revised);

        Assert.Contains("--supersede", (await _sandbox.TryAsync("ingest d @revised.csv")).Error);
        Assert.EndsWith("2026-01-10,20\n", await ObservationsAsync());
        await _sandbox.RunAsync("ingest d @revised.csv --supersede");
        Assert.EndsWith("2026-01-10,25\n", await ObservationsAsync());
        await _sandbox.IngestAsync("d", First, "--supersede");
        Assert.EndsWith("2026-01-10,20\n", await ObservationsAsync());
    }

    [Fact]
    public async Task Files_of_one_day_that_cover_different_locations_add_up()
    {
        await _sandbox.IngestAsync("d", First);
        await _sandbox.IngestAsync("d", First.Replace("A,", "B,"));

        Assert.Equal(
            "location,date,value\nA,2026-01-03,10\nA,2026-01-10,20\nB,2026-01-03,10\nB,2026-01-10,20\n",
            await ObservationsAsync()
        );
    }

    [Fact]
    public async Task Whatever_is_built_on_backdated_values_says_revised_data()
    {
        await _sandbox.IngestAsync("d", First, "--backdate 4");

        Assert.Contains("revised data", (await _sandbox.RunAsync("forecast d --target flu")).Output);
        Assert.Contains("Revised data", (await _sandbox.RunAsync("observations d --signal flu")).Error);
    }

    private async Task<string> ObservationsAsync() =>
        (await _sandbox.RunAsync("observations d --signal flu --format csv")).Output;
}
