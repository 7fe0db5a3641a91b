namespace Bellwether.Tests.Cli;

public sealed class DeadlineTests : IDisposable
{
    private const string Backtest = "backtest d --model baseline --target flu --from 2026-01-10 --to 2026-01-17";

    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task A_round_sees_nothing_that_came_after_its_deadline_and_with_no_data_by_then_is_left_out()
    {
        // Both come on a Friday.
        await ReleaseAsync("2026-01-09", "A,2025-12-20,70\nA,2025-12-27,70\nA,2026-01-03,70\n");
        await ReleaseAsync("2026-01-16", "A,2026-01-03,70\nA,2026-01-10,90\n");

        await _sandbox.RunAsync($"{Backtest} --out @friday");
        var early = await _sandbox.RunAsync($"{Backtest} --deadline wednesday --out @wednesday");

        Assert.Equal(["70", "90"], MediansIn("friday"));
        Assert.Equal(["70"], MediansIn("wednesday"));
        Assert.Contains("1 round written", early.Output);
        Assert.Contains("2026-01-10 has no forecast: no flu had been released by its deadline.", early.Output);
        Assert.Contains("In 2 of 2 rounds, more data came", early.Output);
    }

    private Task<Outcome> ReleaseAsync(string date, string rows) =>
        _sandbox.IngestAsync("d", $"location,date,flu\n{rows}", $"--as-of {date}");

    private IEnumerable<string> MediansIn(string folder) =>
        from file in Directory.GetFiles(_sandbox.PathOf(folder)).Order(StringComparer.Ordinal)
        let median = File.ReadLines(file).First(line => line.Contains(",quantile,0.5,"))
        select median.Split(',')[^1];
}
