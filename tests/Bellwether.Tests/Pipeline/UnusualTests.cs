namespace Bellwether.Tests.Pipeline;

/// <summary>A desk with three diseases, one of which has just jumped in one district.</summary>
public sealed class UnusualTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-02-02");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task Detect_ranks_the_jump_first_and_warns_of_the_missed_report()
    {
        await IngestAsync();

        var table = await _sandbox.RunAsync("detect d");
        var csv = (await _sandbox.RunAsync("detect d --format csv")).Output.Split('\n');

        Assert.StartsWith("1 of 9 values is unusually high.", table.Output);
        Assert.Matches(
            @"measles +District B .* in the week to 2026-01-31, where \d+ to \d+ were expected",
            table.Output
        );
        Assert.Contains("mumps in District C. Far too low: 0 in the week", table.Error);
        Assert.Equal("signal,location,date,observed,expected,threshold,chance,unusual", csv[0]);
        Assert.Matches("^measles,District B,2026-01-31,.*,true$", csv[1]);
    }

    [Fact]
    public async Task Saved_settings_hold_for_the_night_and_the_api()
    {
        await IngestAsync();
        await _sandbox.RunAsync("refresh");
        await using var served = await _sandbox.ServeAsync();
        var before = await served.GetAsync("datasets/d/unusual");

        await _sandbox.RunAsync("detect d --least-cases 100000 --save");

        Assert.Equal("District B", before.TextAt("findings.0.location"));
        Assert.Equal(1, before.NumberAt("unusual"));
        Assert.Equal(0, (await served.GetAsync("datasets/d/unusual")).NumberAt("unusual"));
    }

    [Theory]
    [InlineData("--false-alarms 80", "from 0.0001 to 25")]
    [InlineData("--leave-out 2025-01-01", "A range is written")]
    [InlineData("--leave-out 2025-01-01..2025-02-01:measels", "measles")]
    [InlineData("--from 2025-01-01", "both ends")]
    public async Task A_wrong_setting_is_named(string flags, string message)
    {
        await IngestAsync();

        var outcome = await _sandbox.TryAsync($"detect d {flags}");

        Assert.NotEqual(0, outcome.Exit);
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData("forecast d --target all --model prior")]
    [InlineData("forecast d --target rubella --model prior", "refresh")]
    public async Task The_overview_and_the_bulletin_open_with_the_outbreak(params string[] commands)
    {
        await IngestAsync();
        foreach (var command in commands)
        {
            await _sandbox.RunAsync(command);
        }

        await _sandbox.RunAsync("report d --out @bulletin.html");
        await using var served = await _sandbox.ServeAsync();
        var briefing = (await served.GetAsync("datasets/d/overview")).At("briefing");

        var bulletin = await File.ReadAllTextAsync(_sandbox.PathOf("bulletin.html"), Cancel);
        Assert.Equal(
            3,
            (await served.GetAsync("datasets"))
                .ItemsAt("datasets.0.forecasts")
                .DistinctBy(each => each.TextAt("target"))
                .Count()
        );
        Assert.StartsWith("Measles in District B: ", briefing.TextAt("unusual.0.text"));
        Assert.Contains("Probably a missed report. Mumps in District C", briefing.TextAt("caveats.0"));
        Assert.DoesNotMatch("Measles|Mumps", briefing.TextAt("quiet"));
        Assert.InRange(
            bulletin.IndexOf("Measles in District B", StringComparison.Ordinal),
            0,
            bulletin.IndexOf("Rubella", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_briefing_on_old_data_says_that_it_is_old()
    {
        await IngestAsync();
        await _sandbox.RunAsync("forecast d --target all --model prior");
        _sandbox.Clock.Advance(TimeSpan.FromDays(30));

        await using var served = await _sandbox.ServeAsync();

        Assert.Contains("32 days ago", (await served.GetAsync("datasets/d/overview")).TextAt("briefing.headline"));
    }

    private Task<Outcome> IngestAsync()
    {
        var (measles, mumps, rubella) = (Flat(1), Flat(2), Flat(3));
        measles.Jump("District B");
        mumps.Counts["District C"][^1] = 0;
        return _sandbox.IngestAsync("d", Story.Csv(("measles", measles), ("mumps", mumps), ("rubella", rubella)));

        static Story Flat(int seed) => new(seed, Step.Week, places: 3, periods: 60, amplitude: 0);
    }
}
