using System.Globalization;
using Bellwether.Core.Places;

namespace Bellwether.Tests.Cli;

public sealed class CountyLevelTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task Counties_get_levels_by_their_states_thresholds_and_an_area_counts_once()
    {
        await _sandbox.IngestAsync("c", CountyRows(), "--level county --backdate 4");
        await _sandbox.IngestAsync(
            "c",
            "location,signal,low,moderate,high,very_high\n01,flu-ed-share,0.01,0.02,0.04,0.06\n"
        );
        const string Model = "c --model deepcovidnet --target flu-ed-share";
        await _sandbox.RunAsync($"train {Model}");
        await _sandbox.RunAsync("refresh c");
        await using var served = await _sandbox.ServeAsync();
        var csv = await served.Http.GetStringAsync("/api/v1/datasets/c/forecasts?location=01001&format=csv", Cancel);
        var rows = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();
        var backtest = await _sandbox.RunAsync(
            $"backtest {Model} --from 2025-12-06 --to 2025-12-06 --deadline wednesday --out @out"
        );

        Assert.Equal(["very-low", "low", "moderate", "high", "very-high"], rows.Take(5).Select(row => row[6]));
        Assert.Equal(["0", "1", "2", "3"], rows.Select(row => row[2]).Distinct());
        Assert.Equal(4, rows.Sum(row => double.Parse(row[7], CultureInfo.InvariantCulture)), 1e-6);
        Assert.Contains(
            "health service area Area 0",
            await served.Http.GetStringAsync("/api/v1/datasets/c/forecasts?location=01001", Cancel)
        );
        var report = await served.Http.GetStringAsync("/api/v1/datasets/c/report?model=deepcovidnet", Cancel);
        Assert.Contains("Forecast for 2026-02-14", report);
        Assert.Matches(@"horizon 1 +4 ", backtest.Output);
        Assert.Contains("In 0 of 1 round, more data came", backtest.Output);
    }

    [Fact]
    public void A_county_dataset_fetches_the_county_rows()
    {
        var feed = Assert.Single(_sandbox.Sources.BuiltInFeedsOf(new("respiratory-counties", Level: Level.County)));

        Assert.Contains("fips,hsa", feed.Url.Query);
        Assert.DoesNotContain("county=All", feed.Url.Query);
    }

    // Eight counties in four areas, with a simulated wave each year.
    private static string CountyRows() =>
        "week_end,geography,county,fips,hsa,percent_visits_influenza\n"
        + string.Concat(
            from county in Enumerable.Range(0, 8)
            from week in Enumerable.Range(0, 110)
            let percent = Math.Round(2 * Math.Exp(1.4 * Math.Sin(Math.Tau * (week + county / 2) / 52)), 2)
            select $"{On("2026-01-17").AddDays(-7 * week).Iso()},Alabama,C{county},{1001 + 2 * county:00000},"
                + $"Area {county / 2},{Text.Exact(percent)}\n"
        );
}
