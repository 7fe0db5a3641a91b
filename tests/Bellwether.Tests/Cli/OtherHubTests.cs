namespace Bellwether.Tests.Cli;

/// <summary>An invented hub that differs from CDC's in its columns, levels, unit, weekdays and horizons.</summary>
public sealed class OtherHubTests : IDisposable
{
    private const string Submit =
        "submit d --model baseline --tasks @tasks.json --mapping @hub.yml --metadata @team.yml --out @hub";

    private const string Tasks = """
        {"rounds": [{"round_id_from_variable": true, "round_id": "origin_date",
          "submissions_due": {"relative_to": "origin_date", "start": -6, "end": 0},
          "model_tasks": [{
            "task_ids": {
              "origin_date": {"optional": ["2026-01-21", "2026-01-28"]},
              "target": {"required": ["cough, weekly"]},
              "age_group": {"optional": ["all", "0-4"]},
              "location": {"optional": ["north-shore", "S"]},
              "horizon": {"optional": [0, 1, 2]},
              "target_end_date": {"optional": ["2026-01-11", "2026-01-18", "2026-01-25", "2026-02-01"]}},
            "output_type": {
              "quantile": {"is_required": true, "output_type_id": {"required": [0.125, 0.5, 0.875]},
                           "value": {"type": "double", "minimum": 0}},
              "median": {"is_required": true, "output_type_id": {"required": null}, "value": {"type": "double"}}},
            "target_metadata": [{"target_id": "cough", "target_keys": {"target": "cough, weekly"},
                                 "target_units": "cases per 100,000 population", "time_unit": "week"}]}]}]}
        """;

    private const string Mapping = """
        targets:
          cough, weekly: { signal: cases, unit: count }
        horizon_zero_ends: -10
        locations: { South: S }
        columns: { age_group: all }
        """;

    private const string Cases = """
        location,population,date,cases
        North Shore,200000,2026-01-04,50
        North Shore,200000,2026-01-11,50
        South,50000,2026-01-04,10
        South,50000,2026-01-11,10
        """;

    private readonly Sandbox _sandbox = new("2026-01-21");

    public OtherHubTests()
    {
        _sandbox.Write("tasks.json", Tasks);
        _sandbox.Write("hub.yml", Mapping);
        _sandbox.Write("team.yml", "team_abbr: Example");
    }

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task A_file_has_the_hubs_columns_levels_unit_and_horizons()
    {
        await _sandbox.IngestAsync("d", Cases, "--week-end sunday");

        var path = (await _sandbox.RunAsync(Submit)).Output.Split('\n')[0];

        var lines = File.ReadAllLines(path);
        Assert.Equal(
            "origin_date,target,age_group,location,horizon,target_end_date,output_type,output_type_id,value",
            lines[0]
        );
        Assert.Equal(1 + 2 * 3 * 4, lines.Length);
        Assert.Contains("2026-01-21,\"cough, weekly\",all,north-shore,1,2026-01-18,quantile,0.5,25", lines);
        Assert.Contains("2026-01-21,\"cough, weekly\",all,S,2,2026-01-25,median,,20", lines);
        await _sandbox.RunAsync($"submit --tasks @tasks.json --mapping @hub.yml --check {path}");
        Assert.Contains(
            "only against each other",
            (await _sandbox.RunAsync($"submit --tasks @tasks.json --check {path}")).Error
        );
    }

    [Theory]
    [InlineData("horizon_zero_ends: -10", "", "Add horizon_zero_ends")]
    [InlineData("-10", "-11", "weeks that end on Saturday")]
    [InlineData("columns: { age_group: all }", "", "age_group may be all, 0-4")]
    [InlineData("unit: count", "unit: percent", "One cannot be made from the other")]
    [InlineData("unit: count", "unit: litres", "hub.yml: 'litres' is no unit")]
    [InlineData(", unit: count", "", "needs a signal, and that signal's unit")]
    [InlineData("locations:", "places:", "hub.yml, line 4: this is no part of a hub's mapping")]
    [InlineData("cough, weekly", "sneezes", "does not list 'sneezes'")]
    public async Task A_mapping_that_leaves_a_doubt_is_refused(string written, string instead, string cause)
    {
        await _sandbox.IngestAsync("d", Cases, "--week-end sunday");
        _sandbox.Write("hub.yml", Mapping.Replace(written, instead));

        Assert.Contains(cause, (await _sandbox.TryAsync(Submit)).Error);
        Assert.False(Directory.Exists(_sandbox.PathOf("hub")));
    }

    [Theory]
    [InlineData(
        "target-hospital-admissions.csv",
        "date,location,location_name,value,weekly_rate",
        "01,Alabama,1,2",
        "flu-admissions"
    )]
    [InlineData("download.csv", "date,location,location_name,value,weekly_rate", "01,Alabama,1,2", "flu-admissions")]
    [InlineData("target-ed-visits-prop.csv", "date,location,location_name,value", "01,Alabama,1", "flu-ed-share")]
    [InlineData("target-ed-visits.csv", "date,state,value,location", "Alabama,1,NA", "flu-ed-share")]
    [InlineData("covid-hospital-admissions.csv", "date,state,value", "AL,1", "covid-admissions")]
    [InlineData("rsv-hospital-admissions_2026-01-17.csv", "date,state,value,location", "AL,1,01", "rsv-admissions")]
    public async Task A_hubs_plain_target_file_is_stored_as_its_signal(
        string name,
        string header,
        string row,
        string signal
    )
    {
        _sandbox.Write(name, $"{header}\n2026-01-17,{row}\n");

        var ingested = await _sandbox.RunAsync($"ingest d @{name} --population 5");

        Assert.Contains(
            "01,2026-01-17,1",
            (await _sandbox.RunAsync($"observations d --signal {signal} --format csv")).Output
        );
        Assert.Contains("no effect on a publisher's file: 1 (such as --population)", ingested.Output);
    }
}
