using System.Text.Json;

namespace Bellwether.Tests.Explanations;

public sealed class ChangeTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    // The baseline's median is the newest value, so each part is known.
    [Theory]
    [InlineData(100, 0, 30, "from 100 to 130: new data +30.")]
    [InlineData(110, 10, 20, "from 100 to 130: new data +20; revised data +10.")]
    public async Task The_change_is_split_into_new_and_revised_data(
        int revisedTo,
        double revised,
        double added,
        string words
    )
    {
        await PublishAsync("2026-01-14", 100);
        await PublishAsync("2026-01-21", revisedTo, 130);
        await using var served = await _sandbox.ServeAsync();
        var change = JsonDocument
            .Parse(await served.Http.GetStringAsync("/api/v1/datasets/d/changes", Cancel))
            .RootElement.ItemsAt("changes")
            .Single();

        Assert.Equal(revised, change.NumberAt("periods.0.revisedData"), 0.5);
        Assert.Equal(added, change.NumberAt("periods.0.newData"), 0.5);
        Assert.Equal(0, change.NumberAt("periods.0.newModel"));
        Assert.EndsWith(words, change.TextAt("sentence"));
        Assert.Contains(words, (await _sandbox.RunAsync("explain d --target measles")).Output);
    }

    [Fact]
    public async Task A_new_version_has_its_own_part_and_the_parts_add_up()
    {
        await _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 3).Csv());
        const string Pooled = "d --model pooled --target flu-admissions";
        await _sandbox.RunAsync($"train {Pooled} --as-of 2026-01-14 --set batches=30");
        await _sandbox.RunAsync($"forecast {Pooled} --as-of 2026-01-14");
        await _sandbox.RunAsync($"train {Pooled} --seed 5 --set batches=30 --promote --force");
        var periods = (await _sandbox.RunAsync($"explain {Pooled} --format json"))
            .Json.ItemsAt("changes.changes.0.periods")
            .ToList();

        Assert.Equal(3, periods.Count);
        Assert.All(periods, period =>
        {
            Assert.NotEqual(0, period.NumberAt("newModel"));
            var parts = period.NumberAt("newModel") + period.NumberAt("newData") + period.NumberAt("revisedData");
            Assert.Equal(period.NumberAt("median") - period.NumberAt("before"), parts, 1e-6);
        });
    }

    private async Task PublishAsync(string asOf, params int[] last)
    {
        int[] values = [100, 100, 100, 100, .. last];
        var rows = values.Select((value, week) => $"A,{On("2025-12-13").AddDays(7 * week).Iso()},{value}\n");
        await _sandbox.IngestAsync("d", "location,date,measles\n" + string.Concat(rows), $"--as-of {asOf}");
        await _sandbox.RunAsync($"forecast d --target measles --as-of {asOf}");
    }
}
