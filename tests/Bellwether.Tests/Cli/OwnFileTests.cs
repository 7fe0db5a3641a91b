using Bellwether.Tests.Formats;

namespace Bellwether.Tests.Cli;

public sealed class OwnFileTests : IDisposable
{
    private const string Ambiguous = "Day;Town;Ill;Staff\n03/01/2026;Ely;1.200;4\n10/01/2026;Ely;1.100;4\n";
    private const string Flags = "--date-order day-first --decimal comma --value-column Ill --signal Norovirus";

    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task Up_forecasts_from_a_spreadsheet_and_says_what_it_understood_and_which_models_could_not_run()
    {
        string[][] rows =
        [
            ["Week Ending", "Adams County", "Brown County"],
            .. Enumerable
                .Range(0, 30)
                .Select(week =>
                    new[]
                    {
                        On("2026-01-18").AddDays(-7 * week).Iso(),
                        week == 5 ? "<5" : $"{20 + week * 7 % 11}",
                        $"{50 + week * 5 % 13}",
                    }
                ),
        ];
        await File.WriteAllBytesAsync(
            _sandbox.PathOf("Pertussis report.xlsx"),
            Saving.Ways["xlsx with notes and a title"](rows),
            Cancel
        );

        await using var up = await RunningUp.StartAsync(
            _sandbox,
            _sandbox.PathOf("Pertussis report.xlsx"),
            "--signal",
            "pertussis"
        );

        Assert.All(
            [
                "sheet 'Data'",
                "Dates: 'Week Ending'",
                "Locations: a column for each",
                "read as missing: 1",
                "Published pooled for pertussis by week: 2 locations",
                "Skipped seir",
            ],
            phrase => Assert.Contains(phrase, up.Printed)
        );
        var forecast = (await _sandbox.RunAsync("forecast pertussis-report --target pertussis --format json")).Json;
        Assert.Equal(
            ("2026-01-25", "Adams County"),
            (forecast.TextAt("referenceDate"), forecast.TextAt("forecasts.0.location"))
        );
    }

    [Fact]
    public async Task Up_forecasts_an_old_file_of_rates_from_where_it_ends()
    {
        await using var up = await RunningUp.StartAsync(
            _sandbox,
            _sandbox.Write("old.csv", "date,cases per 100k\n2019-01-05,3.5\n2019-01-12,5\n2019-01-19,4\n")
        );

        Assert.Contains("Published baseline for cases-per-100k by week: 1 location, as of 2019-01-20", up.Printed);
    }

    [Fact]
    public async Task An_ambiguous_file_stores_nothing_and_a_saved_mapping_settles_it_and_yields_to_flags()
    {
        _sandbox.Write("report.csv", Ambiguous);

        Assert.Equal(1, (await _sandbox.TryAsync("ingest a @report.csv")).Exit);
        Assert.Contains("There is none yet", (await _sandbox.TryAsync("observations a --signal ill")).Error);
        await _sandbox.RunAsync($"ingest a @report.csv {Flags} --save-mapping @saved.json");
        await _sandbox.RunAsync("ingest b @report.csv --mapping @saved.json --decimal point");

        Assert.Equal("Ely,2026-01-10,1100", await NewestAsync("a"));
        Assert.Equal("Ely,2026-01-10,1.1", await NewestAsync("b"));
    }

    [Theory]
    [InlineData("{\"formatVersion\": 4, \"new\": 1}", "is in format 4")]
    [InlineData("{\n\"dateColum\": \"Day\"}", "line 2: 'dateColum' is not a part of a mapping")]
    [InlineData("{\"dateColumn\": \"When\"}", "no column 'When' for --date-column; its columns are 'Day', 'Town'")]
    public async Task A_wrong_mapping_is_refused_with_its_cause(string mapping, string cause)
    {
        _sandbox.Write("report.csv", Ambiguous);
        _sandbox.Write("saved.json", mapping);

        Assert.Contains(cause, (await _sandbox.TryAsync("ingest a @report.csv --mapping @saved.json")).Error);
    }

    [Fact]
    public async Task A_feed_keeps_its_mapping_for_the_nightly_fetch()
    {
        await using var publisher = new Loopback(Loopback.File(Ambiguous));
        await _sandbox.RunAsync($"ingest a {publisher.Address}report {Flags}");
        publisher.Answer = Loopback.File(Ambiguous + "17/01/2026;Ely;1.350;4\n");
        _sandbox.Clock.Advance(TimeSpan.FromDays(1));

        await _sandbox.RunAsync("refresh");

        Assert.Equal("Ely,2026-01-17,1350", await NewestAsync("a"));
    }

    [Fact]
    public async Task A_dataset_keeps_the_codes_and_spellings_that_it_has()
    {
        await _sandbox.IngestAsync(
            "a",
            "location,date,norovirus\nOH,2026-01-03,1\nOH,2026-01-10,2\n",
            "--places own --as-of 2026-01-14"
        );
        await _sandbox.IngestAsync("a", "location,date,norovirus\nOH,2026-01-10,2\nOH,2026-01-17,3\n");

        Assert.Equal("OH,2026-01-17,3", await NewestAsync("a"));
    }

    private async Task<string> NewestAsync(string dataset) =>
        (await _sandbox.RunAsync($"observations {dataset} --signal norovirus --format csv"))
            .Output.TrimEnd()
            .Split('\n')[^1];
}
