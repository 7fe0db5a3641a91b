namespace Bellwether.Tests.Cli;

/// <summary>An invented hub that takes Parquet files of samples alone, as Flu MetroCast's draft rules do.</summary>
public sealed class SampleHubTests : IDisposable
{
    private const string Submit =
        "submit d --model baseline --tasks @tasks.json --mapping @hub.yml --metadata @team.yml --out @hub";

    private const string Tasks = """
        {"rounds": [{"round_id_from_variable": true, "round_id": "reference_date", "model_tasks": [{
          "task_ids": {
            "reference_date": {"optional": ["2026-02-07"]}, "target": {"required": ["cough"]},
            "location": {"optional": ["District A", "District B"]}, "horizon": {"optional": [0, 1, 2, 3]},
            "target_end_date": {"optional": ["2026-02-07", "2026-02-14", "2026-02-21", "2026-02-28"]}},
          "output_type": {"sample": {"is_required": true, "value": {"type": "double", "minimum": 0},
            "output_type_id_params": {"type": "integer", "min_samples_per_task": 3, "max_samples_per_task": 3,
              "compound_taskid_set": ["reference_date", "target", "location"]}}},
          "target_metadata": [{"target_id": "cough", "target_units": "count", "time_unit": "week"}]}]}]}
        """;

    private readonly Sandbox _sandbox = new("2026-02-04");

    public SampleHubTests()
    {
        _sandbox.Write("tasks.json", Tasks);
        _sandbox.Write("hub.yml", "targets: { cough: { signal: cases, unit: count } }");
        _sandbox.Write("team.yml", "team_abbr: Example");
    }

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task Parquet_is_written_with_the_hubs_types_and_nothing_is_said_to_be_left_out()
    {
        _sandbox.Write("admin.json", """{"file_format": ["parquet"]}""");

        var (path, warnings) = await SubmitAsync();

        Assert.EndsWith("2026-02-07-Example-baseline.parquet", path);
        Assert.DoesNotContain("left out", warnings);
        Assert.Equal(
            ["DateTime", "Int32", "DateTime", "Int32", "Double"],
            (await Parquet.ParquetReader.ReadSchemaAsync(path))
                .DataFields.Where(field => field.Name is not ("target" or "location" or "output_type"))
                .Select(field => field.ClrType.Name)
        );
        Assert.Contains("its 24 rows pass", (await CheckAsync(path)).Output);
        Assert.Contains("takes parquet files, and no csv", (await _sandbox.TryAsync($"{Submit} --format csv")).Error);

        _sandbox.Write("tasks.json", Tasks.Replace("\"type\": \"integer\"", "\"type\": \"character\""));
        Assert.Contains(
            "output_type_id has the type integer, and this hub's is character",
            (await CheckAsync(path)).Error
        );
    }

    [Fact]
    public async Task Samples_whose_horizons_differ_between_locations_are_refused()
    {
        var (path, _) = await SubmitAsync();
        File.WriteAllLines(path, [.. File.ReadLines(path).Where(line => !line.Contains("2026-02-28,District B"))]);

        Assert.Matches("District B.* cover less than others do", (await CheckAsync(path)).Error);
    }

    private async Task<(string Path, string Warnings)> SubmitAsync()
    {
        await _sandbox.IngestAsync("d", new Story(1, Step.Week, places: 2, periods: 20).Csv());
        var outcome = await _sandbox.RunAsync(Submit);
        return (outcome.Output.Split('\n')[0], outcome.Error);
    }

    private Task<Outcome> CheckAsync(string path) =>
        _sandbox.TryAsync($"submit --tasks @tasks.json --mapping @hub.yml --check {path}");
}
