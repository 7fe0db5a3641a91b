using System.Text.Json;

namespace Bellwether.Tests.Pipeline;

/// <summary>Faults seen in the field, followed through to the forecast.</summary>
public sealed class BadWeekTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task Weekly_totals_are_not_read_as_daily_counts()
    {
        await _sandbox.IngestAsync("d", "location,date,flu\nA,2026-01-03,70\nA,2026-01-10,70\nA,2026-01-17,70\n");

        var run = await ForecastAsync("--target flu");

        Assert.Equal(("week", 70), (run.TextAt("step"), run.NumberAt("forecasts.0.horizons.3.median")));
        Assert.Contains("the data come by week", (await _sandbox.TryAsync("forecast d --target flu --step day")).Error);
    }

    [Fact]
    public async Task A_daily_file_is_summed_for_a_weekly_forecast()
    {
        await _sandbox.IngestAsync(
            "d",
            "location,date,flu\n" + string.Concat(Enumerable.Range(1, 20).Select(day => $"A,2026-01-{day:00},10\n"))
        );

        Assert.Equal(70, (await ForecastAsync("--target flu --step week")).NumberAt("forecasts.0.horizons.0.median"));
    }

    [Fact]
    public async Task A_week_with_no_report_is_flagged_and_never_a_zero()
    {
        await _sandbox.IngestAsync(
            "d",
            "location,date,flu\nA,2026-01-03,41\nA,2026-01-10,44\nA,2026-01-17,\n"
                + "B,2026-01-03,1\nB,2026-01-10,0\nB,2026-01-17,2\n"
        );
        await using var served = await _sandbox.ServeAsync();

        var (run, quality) = (
            await ForecastAsync("--target flu"),
            await served.GetAsync("datasets/d/quality?signal=flu")
        );

        Assert.Equal((44, "True"), (run.NumberAt("forecasts.0.horizons.0.median"), run.TextAt("forecasts.0.stale")));
        Assert.Equal([1, 0], quality.ItemsAt("signals.0.locations").Select(location => location.NumberAt("missing")));
        Assert.Contains(
            "B,2026-01-10,0\n",
            (await _sandbox.RunAsync("observations d --signal flu --format csv")).Output
        );
    }

    [Fact]
    public async Task A_corrected_total_is_published_raw_and_forecast_without_a_negative()
    {
        await _sandbox.IngestAsync(
            "d",
            "location,date,cumulative-flu\nA,2025-12-27,180\nA,2026-01-03,200\nA,2026-01-10,230\nA,2026-01-17,222\n"
        );

        var run = await ForecastAsync("--target flu");

        Assert.EndsWith(
            "2026-01-17,-8\n",
            (await _sandbox.RunAsync("observations d --signal flu --format csv")).Output
        );
        Assert.Equal(0, run.NumberAt("forecasts.0.horizons.0.quantiles.0"));
        Assert.True(run.NumberAt("forecasts.0.horizons.0.quantiles.22") > 0);
    }

    [Theory]
    [InlineData("baseline")]
    [InlineData("pooled")]
    [InlineData("seir")]
    [InlineData("deepcovid")]
    public async Task A_location_that_stopped_or_never_reported_is_withheld_with_its_reason_and_disturbs_no_other(
        string model
    )
    {
        var rows = new SimulatedSeasons(seed: 1, states: 4, weeks: 60)
            .Release(0)
            .Where(row => row.State.Code != "02" || row.Week <= On("2025-12-13"));
        var csv =
            "location,date,flu-admissions\n"
            + string.Concat(rows.Select(row => $"{row.State.Code},{row.Week.Iso()},{Text.Exact(row.Admissions)}\n"));
        var settings = string.Concat(
            Outbreaks.Quick(model, Step.Week).Settings!.Select(pair => $" --set {pair.Key}={pair.Value}")
        );
        await _sandbox.IngestAsync("d", csv + "50,2026-01-03,NA\n50,2026-01-10,NA\n50,2026-01-17,NA\n");
        await _sandbox.IngestAsync("clean", csv);
        await _sandbox.RunAsync($"train d --model {model} --target flu-admissions{settings}");
        await _sandbox.RunAsync($"train clean --model {model} --target flu-admissions{settings}");

        var run = await ForecastAsync($"--target flu-admissions --model {model}");

        Assert.Equal(["01", "04", "05"], run.ItemsAt("forecasts").Select(forecast => forecast.TextAt("location")));
        Assert.Equal(("02", "2025-12-13"), (run.TextAt("withheld.0.location"), run.TextAt("withheld.0.newestDatum")));
        Assert.Equal(
            ("50", "No data on flu-admissions."),
            (run.TextAt("withheld.1.location"), run.TextAt("withheld.1.reason"))
        );
        Assert.Equal(
            (
                await _sandbox.RunAsync($"forecast clean --target flu-admissions --model {model} --format json")
            ).Json.TextAt("forecasts"),
            run.TextAt("forecasts")
        );
    }

    [Fact]
    public async Task Through_a_shutdown_forecasts_go_stale_and_the_backlog_is_used_only_once_it_has_come()
    {
        var seasons = new SimulatedSeasons(seed: 1, states: 1, weeks: 40);
        await _sandbox.IngestAsync("d", Release(8), "--as-of 2025-11-26");
        await _sandbox.IngestAsync("d", Release(0), "--as-of 2026-01-21");
        List<string> states = [];

        for (var wednesday = On("2025-11-26"); wednesday <= On("2026-01-21"); wednesday = wednesday.AddDays(7))
        {
            var run = (
                await _sandbox.TryAsync($"forecast d --target flu --as-of {wednesday.Iso()} --format json")
            ).Json;
            states.Add(
                run.ItemsAt("forecasts") is [var forecast]
                    ? forecast.At("stale").GetBoolean()
                        ? "stale"
                        : "fresh"
                    : "withheld"
            );
        }

        await _sandbox.RunAsync(
            "backtest d --model baseline --target flu --from 2026-01-17 --to 2026-01-24 --out @out"
        );

        Assert.Equal(
            ["fresh", "stale", "stale", "withheld", "withheld", "withheld", "withheld", "withheld", "fresh"],
            states
        );
        Assert.Equal(
            [1, 1 + 4 * 23],
            Directory.GetFiles(_sandbox.PathOf("out")).Order().Select(file => File.ReadAllLines(file).Length)
        );

        string Release(int weeksAgo) =>
            "location,date,flu\n"
            + string.Concat(
                seasons.Release(weeksAgo).Select(row => $"A,{row.Week.Iso()},{Text.Exact(row.Admissions)}\n")
            );
    }

    [Fact]
    public async Task An_excluded_point_is_left_out_of_the_forecast()
    {
        await _sandbox.IngestAsync("d", "location,date,flu\n06,2026-01-03,41\n06,2026-01-10,44\n06,2026-01-17,4400\n");
        await _sandbox.IngestAsync(
            "d",
            "signal,location,date,reason\nflu,6,2026-01-17,one hospital entered its year's total\n"
        );

        Assert.Equal(44, (await ForecastAsync("--target flu")).NumberAt("forecasts.0.horizons.0.median"));
    }

    private async Task<JsonElement> ForecastAsync(string options) =>
        (await _sandbox.RunAsync($"forecast d {options} --format json")).Json;
}
