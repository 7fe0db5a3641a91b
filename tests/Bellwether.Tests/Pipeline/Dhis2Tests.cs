using Bellwether.Pipeline.Dhis2;

namespace Bellwether.Tests.Pipeline;

public sealed class Dhis2Tests : IAsyncDisposable
{
    private const string Add = "ingest d --dhis2 confirmed";

    private readonly Sandbox _sandbox = new("2026-02-10");
    private readonly FakeDhis2 _dhis2;

    public Dhis2Tests() => _dhis2 = new(_sandbox);

    public async ValueTask DisposeAsync()
    {
        await _dhis2.DisposeAsync();
        _sandbox.Dispose();
    }

    [Fact]
    public async Task One_command_leads_to_a_served_forecast_with_a_map_and_the_token_is_kept_nowhere()
    {
        await using var up = await RunningUp.StartAsync(
            _sandbox,
            "--dhis2",
            "Malaria confirmed",
            "--dhis2-population",
            "population"
        );
        await using var api = await _sandbox.ServeAsync();

        Assert.Equal(
            ["Lake 1", "Lake 2", "Lake 3", "Freedonia"],
            (await api.GetAsync("datasets/dhis2/forecasts")).ItemsAt("forecasts").Select(each => each.TextAt("name"))
        );
        Assert.Equal(3, (await api.GetAsync("datasets/dhis2/shapes")).ItemsAt("features").Length);
        Assert.Equal(150_000, (await api.GetAsync("datasets/dhis2/locations")).NumberAt("locations.3.population"));
        using var archives = _sandbox.OpenArchives();
        Assert.DoesNotContain(FakeDhis2.Token, up.Printed + JsonOf(await archives.Feeds.ListAsync("dhis2", Cancel)));
    }

    [Fact]
    public async Task Reports_tell_zero_from_missing_and_a_drop_in_them_is_never_called_a_decline()
    {
        _dhis2.Returns[("District001", "202510")] = (0, 10);
        _dhis2.Returns[("District001", "202511")] = (0, 0);
        _dhis2.Returns[("District002", "202601")] = (35, 5);

        var ingest = await _sandbox.RunAsync(Add);
        var values = (await _sandbox.RunAsync("observations d --signal malaria-confirmed --format csv")).Output;
        var forecast = (
            await _sandbox.RunAsync(
                "forecast d --target malaria-confirmed --model prior --location District002 --format json"
            )
        ).Json.At("forecasts.0");

        Assert.Contains("District001,2025-10-31,0\nDistrict001,2025-12-31,", values);
        Assert.Contains("Reporting has dropped in Lake 2", ingest.Output);
        Assert.Contains(
            "50% of the reports for January 2026 have come, where 100% is usual",
            forecast.TextAt("warnings")
        );
        Assert.DoesNotContain("declining", forecast.TextAt("outlook.trend"));
    }

    [Fact]
    public async Task Each_night_is_a_release_and_an_expired_token_loses_nothing()
    {
        await _sandbox.RunAsync(Add);
        _dhis2.Returns[("District003", "202601")] = (90, 10);
        _sandbox.Clock.Advance(TimeSpan.FromDays(1));
        await _sandbox.RunAsync("refresh");
        _dhis2.HasTokenExpired = true;

        var failed = await _sandbox.TryAsync("refresh");

        Assert.Contains("refused the token", failed.Output + failed.Error);
        Assert.Contains(
            "District003,2026-01-31,90",
            (await _sandbox.RunAsync("observations d --signal malaria-confirmed --format csv")).Output
        );
        Assert.DoesNotContain(
            "District003,2026-01-31,90",
            (
                await _sandbox.RunAsync("observations d --signal malaria-confirmed --format csv --as-of 2026-02-10")
            ).Output
        );
    }

    [Fact]
    public async Task Another_calendar_an_unclear_name_and_a_redirect_are_refused()
    {
        Assert.Contains(
            "3 data elements are like 'malaria'",
            (await _sandbox.TryAsync("ingest d --dhis2 malaria")).Error
        );
        _dhis2.Calendar = "ethiopian";
        Assert.Contains("keeps the ethiopian calendar", (await _sandbox.TryAsync(Add)).Error);

        await using var other = new Loopback(Loopback.Status(200));

        _dhis2.Server.Answer = context =>
        {
            context.Response.Redirect(other.Address);
            return Task.CompletedTask;
        };
        Assert.Contains("a page or a redirect", (await _sandbox.TryAsync(Add)).Error);
        Assert.Empty(other.Requests);
    }

    [Fact]
    public async Task A_dry_run_stores_nothing_and_a_partial_import_says_what_was_refused_and_why()
    {
        const string Write = "dhis2 write d --element median=Forecast001 --element alert=Alert000001";
        await _sandbox.RunAsync(Add);
        await _sandbox.RunAsync("forecast d --target malaria-confirmed");

        Assert.Contains("would accept 12 of 20 values", (await _sandbox.TryAsync($"{Write} --dry-run")).Output);
        Assert.Empty(_dhis2.Stored);
        var written = await _sandbox.TryAsync(Write);

        Assert.Equal((1, 12), (written.Exit, _dhis2.Stored.Count));
        Assert.Contains("Refused 8 values, such as District001 in 202604: the period is not open yet", written.Output);
        Assert.Contains("Alert000001 202601 District001 0", _dhis2.Stored);
        Assert.Contains(
            "must not replace",
            (await _sandbox.TryAsync("dhis2 write d --element median=Malaria0001")).Error
        );
    }

    [Theory]
    [InlineData("WeeklySunday", "2025-01-04", "2025SunW1")]
    [InlineData("Weekly", "2021-01-03", "2020W53")]
    [InlineData("Weekly", "2025-01-05", "2025W1")]
    [InlineData("WeeklyWednesday", "2025-01-07", "2025WedW1")]
    public void Week_1_of_every_kind_holds_4_January(string kind, string end, string id)
    {
        var periods = Dhis2Periods.Named(kind)!;

        Assert.Equal((id, On(end).DayOfWeek), (periods.IdOf(On(end)), periods.WeekEnd));
    }
}
