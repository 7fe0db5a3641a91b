using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Hubverse;
using YamlDotNet.Serialization;

namespace Bellwether.Tests.Cli;

public sealed class SubmitTests : IDisposable
{
    private const string Submit = "submit d --hub flusight --tasks @tasks.json --metadata @team.yml --out @hub";

    private readonly Sandbox _sandbox = new("2026-01-21");

    public SubmitTests()
    {
        _sandbox.Write("tasks.json", SmallHub.Tasks("flu", On("2025-12-20")));
        _sandbox.Write("model-metadata-schema.json", SmallHub.Schema);
        _sandbox.Write("team.yml", SmallHub.Team);
    }

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task A_submission_has_whole_admissions_shares_categories_and_metadata_for_what_the_round_lists()
    {
        await IngestAsync();
        foreach (var target in new[] { "flu-admissions", "flu-ed-share" })
        {
            await _sandbox.RunAsync(
                $"train d --model ensemble --target {target} --set members=pooled --set weeks=0 --set "
                    + "pooled.batches=40"
            );
        }

        var outcome = await _sandbox.RunAsync(Submit);

        var rows = File.ReadLines(_sandbox.PathOf("hub/model-output/Example-ensemble/2026-01-24-Example-ensemble.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(row => row[1]);
        Assert.Equal(
            [
                ("wk inc flu hosp", 3 * 4 * (23 + 2)),
                ("wk flu hosp rate change", 3 * 4 * 5),
                ("wk inc flu prop ed visits", 3 * 4 * 23),
            ],
            rows.Select(target => (target.Key, target.Count()))
        );
        Assert.All(rows["wk inc flu hosp"], row => Assert.Matches(@"^\d+$", row[7]));
        Assert.Equal(
            "0.01 0.025 0.05 0.1 0.15",
            string.Join(' ', rows["wk inc flu hosp"].Take(5).Select(row => row[6]))
        );
        Assert.All(rows["wk flu hosp rate change"].Chunk(5), task =>
            Assert.Equal(1m, task.Sum(row => decimal.Parse(row[7], CultureInfo.InvariantCulture)))
        );
        Assert.Contains("left out that the round does not list", outcome.Error);
        var metadata = new Deserializer().Deserialize<Dictionary<string, object>>(
            await File.ReadAllTextAsync(_sandbox.PathOf("hub/model-metadata/Example-ensemble.yml"), Cancel)
        );
        Assert.Equal(
            ["Example team", "ensemble", "true"],
            new[] { metadata["team_name"], metadata["model_abbr"], metadata["ensemble_of_models"] }
        );
    }

    [Fact]
    public async Task A_round_whose_deadline_a_holiday_has_moved_is_forecast_from_what_has_come_since()
    {
        using var monday = new Sandbox("2025-12-29");
        await monday.IngestAsync(
            "d",
            "location,date,flu-admissions\n01,2025-12-06,10\n01,2025-12-13,12\n",
            "--as-of 2025-12-17"
        );
        await monday.IngestAsync("d", "location,date,flu-admissions\n01,2025-12-13,12\n01,2025-12-20,30\n");
        var command =
            $"submit d --hub flusight --model baseline --tasks {_sandbox.PathOf("tasks.json")} --metadata "
            + $"{_sandbox.PathOf("team.yml")} --out @hub";

        var (usual, moved) = (
            await monday.RunAsync(command),
            await monday.RunAsync($"{command} --reference-date 2025-12-27")
        );

        Assert.Contains("2026-01-03-Example-baseline.csv", usual.Output);
        Assert.Contains(
            "2025-12-27,wk inc flu hosp,0,2025-12-27,01,quantile,0.5,30",
            File.ReadLines(moved.Output.Split('\n')[0])
        );
        Assert.Contains("unless it has moved the deadline", moved.Error);
    }

    [Theory]
    [InlineData("", "", "bellwether train d --model ensemble")]
    [InlineData(
        "--model baseline --reference-date 2026-06-06",
        "",
        "no round with the reference date 2026-06-06; its last is 2026-02-21"
    )]
    [InlineData("--model baseline --reference-date 2026-01-17 --as-of 2026-01-21", "", "it is no forecast")]
    [InlineData("--model baseline", "team_name: Example", "it lacks team_abbr, model_contributors")]
    [InlineData("--model baseline", SmallHub.Team + "\nmodel_abbr: ../up", "may have only letters")]
    [InlineData("--model baseline", SmallHub.Team + "\nbaseline_model: maybe", "must be true or false")]
    [InlineData("--model baseline", SmallHub.Team + "\ndesignated_targets: [deaths]", "has 'deaths', which")]
    [InlineData("--model baseline", SmallHub.Team + "\ndesignated_model: maybe", "BooleanExpected: designated_model")]
    public async Task Nothing_is_written_unless_all_of_it_passes(string flags, string team, string cause)
    {
        await IngestAsync();
        _sandbox.Write("team.yml", team == "" ? SmallHub.Team : team);

        Assert.Contains(cause, (await _sandbox.TryAsync($"{Submit} {flags}")).Error);
        Assert.False(Directory.Exists(_sandbox.PathOf("hub")));
    }

    [Theory]
    [InlineData(@"(0\.5),\d+", "$1,0", "fall as the level rises")]
    [InlineData(@".*,0\.975,.*\n", "", "lacks the quantile 0.975")]
    [InlineData(@",0\.15,", ",0.15000000000000002,", "is no quantile id")]
    [InlineData(@"(.*,0\.5,.*\n)", "$1$1", "has the quantile 0.5 twice")]
    [InlineData(",01,", ",1,", "line 2: '1' is not a location")]
    [InlineData(@".*hosp,\d,.*,01,.*\n", "", "the location 01 is required")]
    [InlineData(",0,2026-01-24", ",0,2026-01-31", "must end on 2026-01-24")]
    [InlineData("\n2026-01-24,", "\n2026-01-17,", "is not a reference_date")]
    [InlineData(@"(0\.01),\d+", "$1,-1", "out of range")]
    [InlineData(@"(visits.*0\.99),.*", "$1,2.5", "out of range")]
    [InlineData(@"(hosp,.*0\.99),.*", "$1,9000000", "not below the population")]
    [InlineData("stable,.*", "stable,0.333", "probabilities that sum to")]
    [InlineData(@"(.*hosp,0,.*01),quantile,0\.5,.*\n", "$0$1,sample,a,1\n", "has 1 samples, and needs 2")]
    [InlineData(@"(visits.*0\.99),.*", "$1,0.2501", "above the hub's cap of 0.25")]
    [InlineData(@"(hosp,.*,01,.*0\.99),.*", "$1,2000000", "above the hub's cap of 1,5")]
    [InlineData(
        @"(.*hosp,(\d),.*),quantile,0\.5,.*\n",
        "$0$1,sample,a$2,1\n$1,sample,b$2,1\n",
        "the sample 'a0' is no whole path"
    )]
    [InlineData("\n", ",extra\n", "exactly the columns")]
    public async Task The_checker_passes_what_was_written_and_names_the_fault_in_a_broken_copy(
        string pattern,
        string replacement,
        string cause
    )
    {
        await IngestAsync();
        var path = (await _sandbox.RunAsync($"{Submit} --model baseline")).Output.Split('\n')[0];
        await _sandbox.RunAsync($"submit --tasks @tasks.json --check {path}");

        await File.WriteAllTextAsync(
            path,
            Regex.Replace(await WithoutSamplesAsync(path), pattern, replacement),
            Cancel
        );

        var outcome = await _sandbox.TryAsync($"submit --tasks @tasks.json --check {path}");
        Assert.Equal(1, outcome.Exit);
        Assert.Contains(cause, outcome.Error);
    }

    [Theory]
    [InlineData(@"(.*hosp,\d,.*,(\d\d)),quantile,0\.5,.*\n", "$0$1,sample,a$2,1\n$1,sample,b$2,1\n")]
    [InlineData(@"(.*hosp,\d,.*),quantile,0\.5,.*\n", "$0$1,sample,a,1\n$1,sample,b,1\n")]
    [InlineData(@"(visits.*0\.99),.*", "$1,0.25")]
    public async Task Paths_by_location_or_over_all_locations_pass_and_so_does_a_value_at_the_cap(
        string pattern,
        string replacement
    )
    {
        await IngestAsync();
        var path = (await _sandbox.RunAsync($"{Submit} --model baseline")).Output.Split('\n')[0];
        var written = await WithoutSamplesAsync(path);
        var changed = Regex.Replace(written, pattern, replacement);
        await File.WriteAllTextAsync(path, changed, Cancel);

        Assert.NotEqual(written, changed);
        await _sandbox.RunAsync($"submit --tasks @tasks.json --check {path}");
    }

    [Fact]
    public async Task FluSights_caps_are_kept_and_a_warning_says_where_they_bind()
    {
        await _sandbox.IngestAsync(
            "d",
            "location,date,flu-admissions,flu-ed-share\n"
                + "01,2026-01-03,900000,0.1\n01,2026-01-10,1200000,0.17\n01,2026-01-17,1500000,0.24\n"
        );

        var outcome = await _sandbox.RunAsync($"{Submit} --model baseline");

        var values = File.ReadLines(outcome.Output.Split('\n')[0])
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(row => row[1], row => HubRow.Number(row[7]));
        Assert.Equal(0.25, values["wk inc flu prop ed visits"].Max());
        Assert.Equal(Math.Floor(0.3 * UsStates.WithCode("01")!.Population), values["wk inc flu hosp"].Max());
        Assert.Equal(2, Regex.Count(outcome.Error, "lowered to the hub's cap"));
    }

    [Fact]
    public async Task Every_file_that_is_given_is_checked()
    {
        await IngestAsync();
        var good = (await _sandbox.RunAsync($"{Submit} --model baseline")).Output.Split('\n')[0];
        var bad = _sandbox.Write("2026-01-24-Example-bad.csv", File.ReadAllText(good).Replace(",01,", ",1,"));

        var outcome = await _sandbox.TryAsync($"submit --tasks @tasks.json --check {good} {bad} {good}");

        Assert.Equal((1, 2), (outcome.Exit, Regex.Count(outcome.Output, "rows pass")));
        Assert.Contains("Example-bad.csv has", outcome.Error);
    }

    [Fact]
    public async Task An_option_that_a_call_has_no_use_for_is_named()
    {
        await IngestAsync();
        var written = await _sandbox.RunAsync($"{Submit} --model baseline");
        var path = written.Output.Split('\n')[0];

        var checking = await _sandbox.RunAsync($"submit stray --tasks @tasks.json --metadata @team.yml --check {path}");

        Assert.DoesNotContain("no effect", written.Error);
        Assert.Contains("--metadata has no effect", checking.Error);
        Assert.Contains("'stray' was not checked", checking.Error);
    }

    [Theory]
    [InlineData("A+B")]
    [InlineData("+1")]
    public async Task A_plus_in_a_name_and_fields_newer_than_the_schema_are_accepted(string team)
    {
        await IngestAsync();
        var fields = "\nbaseline_model: true\ndesignated_targets: [wk inc flu hosp]";
        _sandbox.Write("team.yml", SmallHub.Team.Replace("team_abbr: Example", $"team_abbr: {team}") + fields);
        var schema = JsonNode.Parse(SmallHub.Schema)!;
        schema["additionalProperties"] = false;
        foreach (var field in "team_name model_abbr model_contributors website_url license".Split(' '))
        {
            schema["properties"]![field] = new JsonObject();
        }

        _sandbox.Write("model-metadata-schema.json", schema.ToJsonString());

        var paths = (await _sandbox.RunAsync($"{Submit} --model baseline")).Output.Split('\n');

        await _sandbox.RunAsync($"submit --tasks @tasks.json --check {paths[0]}");
        Assert.EndsWith($"2026-01-24-{team}-baseline.csv", paths[0]);
        Assert.Contains("baseline_model: true\ndesignated_targets:\n- wk inc flu hosp", File.ReadAllText(paths[1]));
    }

    [Fact]
    public void Crossed_quantiles_are_sorted_and_floored_and_other_levels_lie_between_them()
    {
        var quantiles = new Quantiles([.. Enumerable.Repeat(-2.0, 10), 19, 21, 20, .. Enumerable.Repeat(30.0, 10)]);

        Assert.Equal([0, 19, 20, 21], quantiles.Values.Skip(9).Take(4));
        Assert.Equal((20, null), (quantiles.At(0.5), quantiles.At(0.001)));
        Assert.Equal(20.5, quantiles.At(0.525)!.Value, 2);
    }

    [Fact]
    public void What_rounding_leaves_of_thirds_goes_to_one_category() =>
        Assert.Equal([0, 0.333334, 0.333333, 0.333333, 0], RateChange.Rounded([0, 1 / 3.0, 1 / 3.0, 1 / 3.0, 0]));

    // FluSight's table, for five million people: at horizon 0 a change is stable below 15 and large from 85; at horizon
    // 3, 50 and 250.
    [Theory]
    [InlineData(0, 5e6, 14, "stable")]
    [InlineData(0, 5e6, 15, "increase")]
    [InlineData(0, 5e6, -84, "decrease")]
    [InlineData(0, 5e6, 85, "large_increase")]
    [InlineData(3, 5e6, -49, "stable")]
    [InlineData(3, 5e6, -250, "large_decrease")]
    [InlineData(0, 5e5, 9, "stable")]
    [InlineData(0, 5e5, 10, "large_increase")]
    public void A_certain_change_falls_in_FluSights_category(
        int horizon,
        double population,
        int change,
        string category
    ) =>
        Assert.Equal(
            RateChange.Categories.Select(each => each == category ? 1.0 : 0),
            RateChange.Chances([300], [300 + change], horizon, population)
        );

    [Fact]
    public void The_chances_of_a_logistic_forecast_are_its_own()
    {
        // Each path changes from its own start, so the start's uncertainty does not blur the change.
        double[] before = [.. Enumerable.Range(0, 10_000).Select(path => 900.0 + path % 200)];
        double[] after = [.. before.Select((start, path) => start + 12 * Math.Log((path + 0.5) / (9_999.5 - path)))];

        var chances = RateChange.Chances(before, after, horizon: 0, population: 5e6);

        Assert.Equal(1 / (1 + Math.Exp(84.5 / 12)), chances[4], 2e-4);
        Assert.Equal(Math.Tanh(14.5 / 24), chances[2], 2e-4);
    }

    [Fact]
    public async Task A_file_with_every_one_of_FluSights_targets_passes_its_real_rules()
    {
        var tasks = RealData("formats/flusight/tasks.json");
        await IngestAsync();

        var path = (
            await _sandbox.RunAsync(
                $"submit d --hub flusight --tasks {tasks} --metadata @team.yml --out @hub --model prior"
            )
        ).Output.Split('\n')[0];

        await _sandbox.RunAsync($"submit --tasks {tasks} --check {path}");
        var kinds = File.ReadLines(path)
            .Skip(1)
            .Select(line => line.Split(','))
            .Where(row => row[4] == "01")
            .CountBy(row => $"{row[1]} {row[5]}")
            .ToDictionary();
        Assert.Equal(7, kinds.Count);
        Assert.Equal(
            (5 * 23, 5 * 100, 23),
            (kinds["wk inc flu hosp quantile"], kinds["wk inc flu hosp sample"], kinds["peak inc flu hosp quantile"])
        );
    }

    private static async Task<string> WithoutSamplesAsync(string path) =>
        Regex.Replace(await File.ReadAllTextAsync(path, Cancel), ".*,sample,.*\n", "");

    private Task<Outcome> IngestAsync() =>
        _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 4, weeks: 40).Csv(releases: 2));
}
