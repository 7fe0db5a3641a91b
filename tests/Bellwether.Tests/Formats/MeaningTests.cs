using Bellwether.Cli;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Reading;

namespace Bellwether.Tests.Formats;

/// <summary>Tables whose cells are plain, and whose meaning is not.</summary>
public class MeaningTests
{
    private const string ByAge = """
        week_ending,region,age,cases,rate
        2026-01-10,A,0-14,3,1.5
        2026-01-10,A,15+,7,0.7
        2026-01-17,A,0-14,<5,
        2026-01-17,A,15+,9,0.9
        """;

    [Fact]
    public void Groups_with_no_total_are_a_question_that_does_not_offer_to_add_them()
    {
        var question = Assert.Throws<BellwetherException>(() => ReadText(ByAge));

        Assert.Contains("'age' divides its rows into 2 groups", question.Message);
        Assert.Equal(
            ["--group-column age", "--where age=0-14", "--where age=15+"],
            question.Answers.Select(Text.AsTyped)
        );
    }

    [Fact]
    public void Groups_are_kept_beside_a_total_of_their_counts_and_never_of_their_rates()
    {
        var snapshot = SnapshotOf(ByAge, new() { GroupColumn = "age" });

        Assert.Equal([(On("2026-01-10"), 10)], snapshot.Published("cases", Step.Week)["A"].Known);
        Assert.Equal(["A:0-14", "A:15+"], snapshot.Published("rate", Step.Week).Keys);
        Assert.Equal(["A"], snapshot.Places.TotalsAmong(snapshot.LocationsOf("cases", Step.Week)));
    }

    [Theory]
    [InlineData("15+", "rates cannot be added")]
    [InlineData("5-17", "whose bands overlap")]
    public void What_cannot_be_added_is_refused_even_when_asked(string band, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<BellwetherException>(() =>
                    SnapshotOf(ByAge.Replace("15+", band), new() { Duplicates = Duplicates.Sum })
                )
                .Message
        );

    [Fact]
    public void NHSNs_age_columns_are_groups()
    {
        var snapshot = SnapshotOf(
            "weekendingdate,jurisdiction,numconfflunewadmped0to4,numconfflunewadmadult75plus,"
                + "totalconfflunewadm\n2026-01-10,CA,3,8,20",
            new() { GroupColumn = "age" }
        );

        Assert.Equal(
            [("06", 20), ("06:0-4", 3), ("06:75+", 8)],
            snapshot.Published("flu-admissions", Step.Week).Select(place => (place.Key, place.Value.Values[0]))
        );
        Assert.Equal("California, 0-4", snapshot.PlaceOf("06:0-4").Name);
    }

    [Fact]
    public void Measures_are_signals_and_not_locations()
    {
        var snapshot = SnapshotOf(
            "date,what,n\n2026-01-01,cases,9\n2026-01-01,deaths,1\n2026-01-02,cases,8\n2026-01-02,deaths,0"
        );

        Assert.Equal(["cases", "deaths"], snapshot.Signals);
    }

    [Fact]
    public void Where_no_row_is_no_case_a_suppressed_cell_and_a_large_places_lost_week_stay_missing()
    {
        int?[] small = [1, null, 2, null, null, 1, null, 1],
            large = [300, 310, 290, null, 305, 280, 300, null];
        var rows = Rows("Small", small).Concat(Rows("Large", large)).Select(row => row.Replace("Small,2", "Small,<5"));

        var cases = SnapshotOf(string.Join('\n', ["week_ending,region,cases", .. rows, .. Rows("Other", small)]))
            .Published("cases", Step.Week);

        Assert.Equal([1, 0, Missing, 0, 0, 1, 0, 1], cases["Small"].Values.ToArray());
        Assert.Equal([300, 310, 290, Missing, 305, 280, 300, Missing], cases["Large"].Values.ToArray());

        static IEnumerable<string> Rows(string place, int?[] values) =>
            values
                .Index()
                .Where(week => week.Item is not null)
                .Select(week => $"{On("2026-01-03").AddDays(7 * week.Index).Iso()},{place},{week.Item}");
    }

    [Fact]
    public async Task A_suppressed_cell_is_not_zero_after_it_has_been_stored()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("d", "date,cases\n2026-01-01,7\n2026-01-02,<5\n2026-01-04,6\n", "--absent zero");

        var csv = (await sandbox.RunAsync("observations d --signal cases --format csv")).Output;

        Assert.EndsWith("all,2026-01-01,7\nall,2026-01-03,0\nall,2026-01-04,6\n", csv);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Cleaning_adds_no_cases_to_a_file_of_weekdays(bool hasEmptyRows)
    {
        var days = Enumerable.Range(0, 36).Select(day => On("2026-01-05").AddDays(day));
        var rows = days.Select(day =>
            $"{day.Iso()},{(day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? "" : "20")}"
        );

        var snapshot = SnapshotOf(
            string.Join('\n', ["date,cases", .. rows.Where(row => hasEmptyRows || !row.EndsWith(','))])
        );

        Assert.Equal(26 * 20, snapshot.Clean("cases", Step.Day)["all"].Series.Known.Sum(day => day.Value), 6);
    }

    [Fact]
    public void Later_releases_that_hold_only_what_was_added_are_a_question()
    {
        var csv =
            "week_ending,report_date,cases\n"
            + string.Concat(
                from week in Enumerable.Range(0, 5)
                from delay in Enumerable.Range(0, 3)
                let end = On("2026-01-03").AddDays(7 * week)
                select $"{end.Iso()},{end.AddDays(4 + 7 * delay).Iso()},{40 >> (2 * delay)}\n"
            );

        Assert.Contains(
            "--revisions whole or --revisions added",
            Assert.Throws<BellwetherException>(() => ReadText(csv)).Message
        );
        Assert.Equal(
            40 + 10 + 2,
            SnapshotOf(csv, new() { Revisions = Revisions.Added }).Published("cases", Step.Week)["all"][
                On("2026-01-10")
            ]
        );
    }

    [Fact]
    public async Task A_running_total_is_still_one_when_the_next_file_has_a_single_row()
    {
        using var sandbox = new Sandbox();
        var totals = Enumerable
            .Range(0, 19)
            .Select(day => $"{On("2026-01-01").AddDays(day).Iso()},{20_000 + 70 * day + day * day % 13}\n");
        await sandbox.IngestAsync("d", "date,Fälle\n" + string.Concat(totals), "--as-of 2026-01-20");

        await sandbox.IngestAsync("d", "date,Fälle\n2026-01-20,21340\n", "--step day");

        Assert.EndsWith(
            "2026-01-20,68\n",
            (await sandbox.RunAsync("observations d --signal fälle --format csv")).Output
        );
    }

    [Theory]
    [InlineData("Monat,Fälle\nMärz 2021,4\nApril 2021,5")]
    [InlineData("Año,Mes,Casos\n2021,marzo,4\n2021,abril,5")]
    [InlineData("year,month,cases\n2021,3,4\n2021,4,5")]
    [InlineData("period,cases\n202103,4\n202104,5")]
    [InlineData("month,cases\nMar-21,4\nApr-21,5")]
    [InlineData("date,cases\n2021-03-15,4\n2021-04-15,5")]
    [InlineData("district,Mar 2021,Apr 2021\nNorth,4,5")]
    public void Months_are_read_however_they_are_written(string csv) =>
        Assert.Equal(
            [(On("2021-03-31"), 4), (On("2021-04-30"), 5)],
            Assert.Single(Assert.Single(ReadText(csv).Releases.OfType<SeriesRelease>()).Series).Value.Known
        );

    [Theory]
    [InlineData("cp949", "서울", "부산")]
    [InlineData("shift_jis", "トウキョウ", "大阪")]
    [InlineData("windows-1251", "Москва", "Тверь")]
    [InlineData("windows-1250", "Białystok", "Elbląg")]
    public void A_legacy_code_page_is_asked_for_and_never_read_as_Western(string page, string first, string second)
    {
        var bytes = LegacyText
            .Named(page.Replace("shift_jis", "932").Replace("windows-", ""))
            .GetBytes($"date,region,cases\n2026-01-01,{first},1\n2026-01-02,{second},2\n");
        var options = new ReadOptions(new("test"), On("2026-06-01"));

        var question = Assert.Throws<BellwetherException>(() =>
            FileReaders.Read("f.csv", new MemoryStream(bytes), options)
        );
        var file = FileReaders.Read(
            "f.csv",
            new MemoryStream(bytes),
            options with
            {
                Mapping = new() { Encoding = page },
            }
        );

        Assert.Contains($"--encoding {page}", question.Answers.Select(Text.AsTyped));
        Assert.Equal([first, second], file.SeriesIn("cases").Keys);
    }

    [Fact]
    public async Task A_dry_run_shows_the_values_and_stores_nothing()
    {
        using var sandbox = new Sandbox();

        var outcome = await sandbox.IngestAsync("d", ByAge, "--group-column age --dry-run");

        Assert.Matches(@"cases +count +cases", outcome.Output);
        Assert.Matches(@"A:15\+ +7 +9", outcome.Output);
        Assert.Empty(sandbox.StoreFiles());
    }

    [Fact]
    public async Task At_a_terminal_an_open_question_is_asked_and_the_ingest_goes_on()
    {
        using var sandbox = new Sandbox();
        using StringWriter output = new(),
            error = new();
        var terminal = sandbox.TerminalOn(output, error) with { Input = new StringReader("9\n1\n") };

        var exit = await CommandLine.RunAsync(["ingest", "d", sandbox.Write("ages.csv", ByAge)], terminal, Cancel);

        Assert.Equal(0, exit);
        Assert.Contains("add: --group-column age", error.ToString());
        Assert.Contains("cases by week: 3 locations", output.ToString());
    }

    [Fact]
    public async Task A_suppressed_count_is_stored_as_missing_and_cleaned_to_within_its_bound()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync(
            "d",
            "date,cases\n2025-12-20,80\n2025-12-27,<5\n2026-01-03,90\n2026-01-10,*\n2026-01-17,≤10\n"
        );
        using var archives = sandbox.OpenArchives();
        var snapshot = await archives.SnapshotAsync("d", null, Cancel);

        Assert.Equal([80, 90], snapshot.Published("cases", Step.Week)["all"].Known.Select(point => point.Value));
        Assert.Equal([80, 2, 90, 47.5, 5], snapshot.Clean("cases", Step.Week)["all"].Series.Values.ToArray());
        var forecast = await sandbox.RunAsync("forecast d --target cases --model prior --format json");
        Assert.Contains("published only as at most 10", forecast.Json.TextAt("forecasts.0.warnings.0"));
    }
}
