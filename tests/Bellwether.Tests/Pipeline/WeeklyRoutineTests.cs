namespace Bellwether.Tests.Pipeline;

public sealed class WeeklyRoutineTests : IDisposable
{
    private const string First =
        "fecha;zona;casos\n03/01/2026;Río Manso;10\n03/01/2026;Valle Alto;20\n10/01/2026;Río Manso;11\n"
        + "10/01/2026;Valle Alto;21\n";
    private const string Answers = "--date-order day-first --as-of 2026-01-12";

    private readonly Sandbox _sandbox = new("2026-02-09");

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("07/02/2026;RIO MANSO;12\n07/02/2026;Valle Alto;22")]
    [InlineData("07/02/2026;Rio-Manso;12")]
    public async Task This_weeks_file_needs_no_answer_though_its_one_date_is_ambiguous_and_a_name_has_drifted(
        string rows
    )
    {
        await _sandbox.IngestAsync("d", First, Answers);

        var ingest = await _sandbox.IngestAsync("d", $"fecha;zona;casos\n{rows}\n");

        Assert.Contains("--afresh", ingest.Output);
        Assert.Contains("Río Manso,2026-02-07,12", await ValuesAsync());
    }

    [Fact]
    public async Task A_file_whose_own_dates_go_against_what_is_remembered_is_read_by_itself()
    {
        await _sandbox.IngestAsync("d", First, Answers);

        await _sandbox.IngestAsync("d", "fecha;zona;casos\n01/17/2026;Río Manso;12\n");

        Assert.Contains("Río Manso,2026-01-17,12", await ValuesAsync());
    }

    [Fact]
    public async Task A_near_miss_is_asked_about_once()
    {
        await _sandbox.IngestAsync("d", First.Replace("Valle Alto", "Montclar"), Answers);
        _sandbox.Write("next.csv", "fecha;zona;casos\n17/01/2026;Monclar;22\n");

        Assert.Contains(
            "--same-place Monclar=Montclar or --new-place Monclar",
            (await _sandbox.TryAsync("ingest d @next.csv")).Error
        );
        await _sandbox.RunAsync("ingest d @next.csv --same-place Monclar=Montclar --as-of 2026-01-19");
        await _sandbox.IngestAsync(
            "d",
            "date,district,notified\n2026-01-24,Monclar,23\n",
            "--same-signal notified=casos"
        );

        Assert.Contains("Montclar,2026-01-17,22\nMontclar,2026-01-24,23", await ValuesAsync());
    }

    [Fact]
    public async Task A_flag_that_differs_from_file_to_file_is_not_remembered()
    {
        await _sandbox.IngestAsync("d", First, $"{Answers} --signal dengue");
        await _sandbox.IngestAsync("d", First, "--signal zika");

        Assert.Contains("casos by week", (await _sandbox.IngestAsync("d", First)).Output);
    }

    [Fact]
    public async Task Outlines_match_across_accents_and_capitals()
    {
        var files = Path.Combine(Repository, "tests", "files", "accents-capitals");

        Assert.Contains(
            "The map has outlines for 3 locations.",
            (await _sandbox.RunAsync($"ingest d {files}.csv {files}.geojson")).Output
        );
    }

    private async Task<string> ValuesAsync() =>
        (await _sandbox.RunAsync("observations d --signal casos --format csv")).Output;
}
