using System.Text.Json;

namespace Bellwether.Tests.Formats;

/// <summary>The files in <c>tests/files</c>, each ingested into an empty store with no question asked.</summary>
public class FileCaseTests
{
    private static readonly string Folder = Path.Combine(Repository, "tests", "files");
    private static readonly Reading[] Readings = Json.Read<Reading[]>(
        File.ReadAllBytes(Path.Combine(Folder, "readings.json"))
    );

    public static TheoryData<string> Files { get; } = [.. Readings.Select(reading => reading.File)];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task It_is_read_as_it_is_meant(string file)
    {
        var reading = Readings.Single(each => each.File == file);
        using var sandbox = new Sandbox();
        File.Copy(Path.Combine(Folder, file), sandbox.PathOf("input"));
        await sandbox.RunAsync($"ingest d @input {reading.Flags}");

        using var archives = sandbox.OpenArchives();
        var signals = (await archives.SnapshotAsync("d", null, Cancel))
            .Catalog.WithoutTotals.Select(each => each.Name)
            .ToList();
        var signal =
            reading.Values is [{ Signal: { } named }, ..] && signals.Count > 1 ? named : Assert.Single(signals);
        Assert.Empty(signals.Intersect(reading.SignalsNot ?? []));
        foreach (var expected in reading.Values)
        {
            var options = $"{Option("--step", reading.Step)} " + $"{Option("--as-of", expected.AsOf ?? reading.AsOf)}";
            var rows = (
                await sandbox.RunAsync($"observations d --signal {expected.Signal ?? signal} --format json {options}")
            ).Json.ItemsAt("observations");
            Assert.Equal(
                expected.Value is { } value ? Math.Round(value, 9) : null,
                rows.Where(row =>
                        row.TextAt("date") == expected.Date
                        && row.TextAt("location") == (expected.Location ?? row.TextAt("location"))
                    )
                    .Select(row => (double?)Math.Round(row.NumberAt("value"), 9))
                    .SingleOrDefault()
            );
        }

        foreach (var median in reading.Medians)
        {
            var run = await ForecastAsync(median.Step, median.Location);
            var horizon = Assert
                .Single(run.ItemsAt("forecasts"))
                .ItemsAt("horizons")
                .Single(each => each.NumberAt("horizon") == median.Horizon);
            Assert.InRange(horizon.NumberAt("median"), median.Low, median.High);
        }

        foreach (var name in reading.NamesNot ?? [])
        {
            Assert.DoesNotContain(name, (await ForecastAsync(null, null)).ToString());
        }

        async Task<JsonElement> ForecastAsync(string? step, string? location)
        {
            var options = $"--target {signal} {Option("--step", step)} {Option("--as-of", reading.AsOf)}";
            if (reading.Train is { } model)
            {
                await sandbox.RunAsync($"train d --model {model} {options}");
            }

            return (
                await sandbox.RunAsync($"forecast d --format json {options} {Option("--location", location)}")
            ).Json;
        }
    }

    private static string Option(string flag, string? value) => value is null ? "" : $"{flag} {value}";

    private sealed record Reading(
        string File,
        string? Flags,
        string? AsOf,
        string? Step,
        string? Train,
        string[]? NamesNot,
        string[]? SignalsNot,
        Expected[] Values,
        Median[] Medians
    );

    private sealed record Expected(string? Signal, string? Location, string Date, double? Value, string? AsOf);

    private sealed record Median(string? Location, string? Step, int Horizon, double Low, double High);
}
