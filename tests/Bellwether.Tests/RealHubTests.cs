using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Bellwether.Tests;

/// <summary>The hubs' own rules, submissions and scores.</summary>
public sealed class RealHubTests : IDisposable
{
    private const string Ensemble = "2025-01-11-FluSight-ensemble.csv";

    private readonly Sandbox _sandbox = new("2025-09-30");

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("flusight", "flu", "2025-05-31")]
    [InlineData("covid", "covid", "2025-09-27")]
    public async Task A_submission_passes_the_hubs_real_rules(string hub, string disease, string round)
    {
        await _sandbox.RunAsync(
            $"ingest respiratory {RealData("respiratory/admissions.csv.gz")} {RealData("respiratory/ed-visits.csv.gz")}"
        );
        foreach (
            var target in hub == "covid" ? ["covid-admissions", "covid-ed-share"] : new[] { $"{disease}-admissions" }
        )
        {
            await _sandbox.RunAsync(
                $"train respiratory --model ensemble --target {target} --as-of {On(round).AddDays(-1).Iso()} "
                    + "--set members=pooled --set weeks=0 --set pooled.batches=50"
            );
        }

        _sandbox.Write("team.yml", SmallHub.Team);
        var tasks = RealData($"formats/{hub}/tasks.json");
        var outcome = await _sandbox.RunAsync(
            $"submit --hub {hub} --tasks {tasks} --metadata @team.yml --out @hub --reference-date {round}"
        );

        var path = outcome.Output.Split('\n')[0];
        await _sandbox.RunAsync($"submit --tasks {tasks} --check {path}");
        Assert.DoesNotContain("checked only", outcome.Error);
        Assert.Equal(
            (2, 53),
            (
                File.ReadLines(path).Skip(1).DistinctBy(line => line.Split(',')[1]).Count(),
                File.ReadLines(path).Skip(1).DistinctBy(line => line.Split(',')[4]).Count()
            )
        );
    }

    [Theory]
    [InlineData(
        "respicast",
        "europe-ili-2024",
        "sunday",
        "2025-01-15",
        "ILI incidence: { signal: ili-rate, unit: per 100000 }\nhorizon_zero_ends: -10",
        "2025-01-15,ILI incidence,2025-01-12,1,BE,quantile,0.01,"
    )]
    [InlineData(
        "metrocast",
        "metro-flu-2024",
        "saturday",
        "2025-03-15",
        "Flu ED visits pct: { signal: flu-ed-percent, unit: percent }",
        "2025-03-15,Flu ED visits pct,3,2025-04-05,El Paso,quantile,0.975,"
    )]
    public async Task A_file_for_another_hub_passes_its_real_rules(
        string hub,
        string arena,
        string weekEnd,
        string round,
        string mapping,
        string row
    )
    {
        await _sandbox.RunAsync($"ingest d {RealData($"world/{arena}/data.csv.gz")} --places own --week-end {weekEnd}");
        _sandbox.Write("hub.yml", $"targets:\n  {mapping}");
        _sandbox.Write("team.yml", SmallHub.Team);
        var hubFiles = $"--tasks {RealData($"formats/{hub}/tasks.json")} --mapping @hub.yml";

        var outcome = await _sandbox.RunAsync(
            $"submit d --model baseline {hubFiles} --metadata @team.yml --out @hub --reference-date {round}"
        );

        var path = outcome.Output.Split('\n')[0];
        await _sandbox.RunAsync($"submit {hubFiles} --check {path}");
        Assert.Contains(File.ReadLines(path), line => line.StartsWith(row, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Ensemble)]
    [InlineData("2025-01-11-FluSight-baseline.csv")]
    public Task The_hubs_own_submissions_pass(string name) =>
        _sandbox.RunAsync(
            $"submit --tasks {RealData("formats/flusight/tasks-2025-01.json")} --check "
                + $"{RealData($"formats/flusight/{name}.gz")}"
        );

    [Theory]
    [InlineData(@"quantile,0\.5,\d+", "quantile,0.5,0", "fall as the level rises")]
    [InlineData(@".*quantile,0\.99,.*\n", "", "lacks the quantile 0.99")]
    [InlineData(@"stable,0\.\d+", "stable,0.9", "sum to")]
    [InlineData(",01,", ",1,", "not a location")]
    [InlineData(",3,wk inc", ",4,wk inc", "not a horizon")]
    [InlineData("wk inc flu hosp", "wk inc covid hosp", "not a target")]
    public async Task A_broken_copy_of_the_ensembles_is_rejected(string pattern, string replacement, string cause)
    {
        using var text = new StreamReader(
            new GZipStream(File.OpenRead(RealData($"formats/flusight/{Ensemble}.gz")), CompressionMode.Decompress)
        );
        _sandbox.Write(Ensemble, new Regex(pattern).Replace(await text.ReadToEndAsync(Cancel), replacement, count: 1));

        var outcome = await _sandbox.TryAsync(
            $"submit --tasks {RealData("formats/flusight/tasks-2025-01.json")} --check @{Ensemble}"
        );

        Assert.Equal(1, outcome.Exit);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task Other_teams_files_get_the_scores_that_the_archive_has_for_them()
    {
        await _sandbox.RunAsync($"ingest respiratory {RealData("respiratory/arenas/flu-2024/truth.csv.gz")}");
        using var archive = new StreamReader(
            new GZipStream(
                File.OpenRead(RealData("respiratory/arenas/flu-2024/teams.csv.gz")),
                CompressionMode.Decompress
            )
        );
        var lines = (await archive.ReadToEndAsync(Cancel))
            .Split('\n', StringSplitOptions.TrimEntries)
            .Select(line => line.Split(','))
            .ToList();
        var (model, date, wis) = (
            Array.IndexOf(lines[0], "model"),
            Array.IndexOf(lines[0], "reference_date"),
            Array.IndexOf(lines[0], "wis")
        );
        var theirs = lines
            .Where(row => row.Length > 1 && row[date] == "2025-01-11")
            .ToLookup(row => row[model], row => double.Parse(row[wis], provider: null));

        var record = (
            await _sandbox.RunAsync(
                $"score respiratory {RealData("formats/flusight")} --against FluSight-baseline --format json"
            )
        ).Json;

        Assert.Equal(
            ("FluSight-ensemble", theirs["FluSight-ensemble"].Count()),
            (record.TextAt("models.0.model"), record.NumberAt("models.0.scores.tasks"))
        );
        Assert.Equal(
            theirs["FluSight-ensemble"].Sum() / theirs["FluSight-baseline"].Sum(),
            record.NumberAt("models.0.relativeWis"),
            3
        );
    }
}
