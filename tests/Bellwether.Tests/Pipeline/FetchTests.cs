using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Queries;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Pipeline;

public sealed class FetchTests : IAsyncDisposable
{
    private readonly Sandbox _sandbox = new("2026-01-14");
    private readonly FakeCdc _cdc = new(new(seed: 1, states: 4, weeks: 40));
    private readonly Loopback _server;
    private readonly Archives _archives;

    public FetchTests()
    {
        _server = new(_cdc.AnswerAsync);
        _sandbox.Environment["BELLWETHER_SOCRATA_URL"] = _sandbox.Environment["BELLWETHER_EPIDATA_URL"] =
            _server.Address;
        _archives = _sandbox.OpenArchives();
        _cdc.Publish(FakeCdc.Preliminary, weeksAgo: 1);
        _cdc.Publish(FakeCdc.Final, weeksAgo: 2);
        _cdc.Publish(FakeCdc.Nssp, weeksAgo: 1);
    }

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        _archives.Dispose();
        _sandbox.Dispose();
    }

    [Fact]
    public async Task Ordered_pages_give_every_row_once_and_a_final_feed_that_is_behind_does_not_undo_the_preliminary()
    {
        var fetched = await FetchAsync();

        Assert.Equal(
            "ilinet Updated, ilinet-nation Updated, nhsn-1-preliminary Updated, nhsn-2-final Unchanged, "
                + "nssp Updated, archive-flu-admissions Skipped",
            string.Join(", ", fetched.Values.Select(feed => $"{feed.Feed} {feed.Status}"))
        );
        Assert.Equal(
            _cdc.Resources[FakeCdc.Preliminary].Select(row => row["totalconfflunewadm"]),
            await AdmissionsAsync()
        );
        Assert.True(_server.Requests.Count(request => request.Path == FakeCdc.Preliminary) > 3);
    }

    [Fact]
    public async Task ILINet_is_fetched_for_the_nation_beside_the_states()
    {
        await FetchAsync();

        var snapshot = await _archives.SnapshotAsync("respiratory", null, Cancel);

        Assert.Equal(["01", "02", "04", "05", "US"], snapshot.Published("ili", Step.Week).Keys);
    }

    [Fact]
    public async Task A_fresh_store_has_a_reporting_correction_on_its_first_day_and_asks_for_the_archive_once()
    {
        _cdc.ArchiveEnds = 1;

        await _sandbox.RunAsync("ingest respiratory");
        await _sandbox.RunAsync("ingest respiratory");
        await _sandbox.RunAsync("refresh");

        await using var served = await _sandbox.ServeAsync();
        var quality = (await served.GetAsync("datasets/respiratory/quality?signal=flu-admissions")).At("signals.0");
        Assert.Equal((7, "nhsn"), (quality.NumberAt("releasesCompared"), quality.TextAt("locations.0.source")));
        Assert.Equal(1 / SimulatedSeasons.FirstReported, quality.NumberAt("revisionCurve.0"), 0.01);
        Assert.Equal(1, quality.NumberAt("revisionCurve.1"));
        Assert.Equal(
            [
                "?source=nhsn&signal=confirmed_admissions_flu_ew&geo_type=state&report_time_query=>2025-09-06",
                "?source=nssp&signal=pct_ed_visits_influenza&geo_type=state&report_time_query=>2025-09-06",
            ],
            _server.Requests.Where(request => request.Path == FakeCdc.Archive).Select(request => request.Query)
        );
    }

    [Fact]
    public async Task With_no_key_the_sixth_request_to_the_archive_waits_for_the_next_minute()
    {
        (_cdc.ArchiveEnds, _cdc.HasAllDiseases) = (1, true);
        _cdc.Publish(FakeCdc.Preliminary, weeksAgo: 1);
        _cdc.Publish(FakeCdc.Nssp, weeksAgo: 1);
        List<DateTimeOffset> asked = [];
        _cdc.Interfere = context =>
        {
            asked.AddRange(context.Request.Path == FakeCdc.Archive ? [_sandbox.Clock.GetUtcNow()] : []);
            return false;
        };

        var fetching = FetchAsync();
        while (await Task.WhenAny(fetching, Task.Delay(50, Cancel)) != fetching)
        {
            _sandbox.Clock.Advance(TimeSpan.FromSeconds(asked.Count >= 5 ? 2 : 0));
        }

        Assert.Equal(
            6,
            (await fetching).Values.Count(feed => feed.Detail.StartsWith("8 past", StringComparison.Ordinal))
        );
        Assert.True(asked[5] - asked[0] > TimeSpan.FromMinutes(1));
    }

    [Fact]
    public async Task Without_the_archive_the_ingest_goes_on_and_says_so()
    {
        var outcome = await _sandbox.RunAsync("ingest respiratory");

        Assert.Contains("Without Delphi's archive there is no reporting correction", outcome.Output);
        Assert.Equal(4 * 39, (await AdmissionsAsync()).Count);
        Assert.DoesNotContain(await _archives.Feeds.ListAsync("respiratory", Cancel), feed => feed.Error is not null);
    }

    [Fact]
    public async Task Each_token_goes_to_its_own_service_only()
    {
        await using var other = new Loopback(_cdc.AnswerAsync);
        (_sandbox.Environment["BELLWETHER_SOCRATA_TOKEN"], _sandbox.Environment["BELLWETHER_EPIDATA_KEY"]) = (
            "for-socrata",
            "for-delphi"
        );

        await FetchAsync();
        await _sandbox.RunAsync($"ingest other {other.Address}{FakeCdc.Nssp[1..]}");

        Assert.All(_server.Requests, request =>
            Assert.Equal(
                request.Path.StartsWith("/resource", StringComparison.Ordinal)
                    ? ("for-socrata", null)
                    : (null, "for-delphi"),
                (request.Headers.GetValueOrDefault("X-App-Token"), request.Headers.GetValueOrDefault("token"))
            )
        );
        Assert.All(other.Requests, request => Assert.DoesNotContain("X-App-Token", request.Headers.Keys));
    }

    [Theory]
    [InlineData(202)]
    [InlineData(429)]
    [InlineData(503)]
    public async Task A_busy_service_is_asked_again(int status)
    {
        var calls = 0;
        _cdc.Interfere = context => calls++ % 3 < 2 && (context.Response.StatusCode = status) > 0;

        Assert.DoesNotContain((await FetchAsync()).Values, feed => feed.Status == FetchStatus.Failed);
        Assert.Equal(4 * 39, (await AdmissionsAsync()).Count);
    }

    [Theory]
    [InlineData("down", "answered 500")]
    [InlineData("a page fails", "answered 500")]
    [InlineData("broken off", "could not be read")]
    [InlineData("updated between pages", "between two pages")]
    [InlineData("cut short", "cut short")]
    [InlineData("empty", "it is empty")]
    [InlineData("column renamed", "holds no values")]
    [InlineData("unit changed", "100 times")]
    public async Task A_bad_download_replaces_nothing_and_the_other_sources_go_on(string fault, string message)
    {
        await FetchAsync();
        var good = await AdmissionsAsync();
        _sandbox.Clock.Advance(TimeSpan.FromDays(7));
        _cdc.Publish(FakeCdc.Preliminary, weeksAgo: 0);
        _cdc.Publish(FakeCdc.Nssp, weeksAgo: 0);
        Break(fault, _cdc.Resources[FakeCdc.Preliminary]);

        var fetched = await FetchAsync();

        Assert.Contains(message, fetched["nhsn-1-preliminary"].Detail);
        Assert.Equal(
            (FetchStatus.Failed, FetchStatus.Updated),
            (fetched["nhsn-1-preliminary"].Status, fetched["nssp"].Status)
        );
        Assert.Equal(good, await AdmissionsAsync());
        Assert.Equal("degraded", (await Health.OfAsync(_archives, detailed: false, Cancel)).Status);

        _cdc.Interfere = _ => false;
        _cdc.Publish(FakeCdc.Preliminary, weeksAgo: 0);
        Assert.Equal(FetchStatus.Updated, (await FetchAsync())["nhsn-1-preliminary"].Status);
        Assert.Equal("ok", (await Health.OfAsync(_archives, detailed: false, Cancel)).Status);
    }

    [Fact]
    public async Task When_Wednesdays_release_never_comes_the_forecast_says_so_and_Fridays_is_used()
    {
        await FetchAsync();
        _sandbox.Clock.Advance(TimeSpan.FromDays(7));
        await _sandbox.RunAsync("refresh");

        var wednesday = (
            await _sandbox.RunAsync("forecast respiratory --target flu-admissions --location 01 --format json")
        ).Json;
        _sandbox.Clock.Advance(TimeSpan.FromDays(2));
        _cdc.Publish(FakeCdc.Final, weeksAgo: 0);
        await _sandbox.RunAsync("refresh");
        await using var served = await _sandbox.ServeAsync();
        var friday = await served.GetAsync("datasets/respiratory/forecasts?location=01");

        Assert.Equal(
            ("2026-01-24", "2026-01-10", "True"),
            (
                wednesday.TextAt("referenceDate"),
                wednesday.TextAt("forecasts.0.newestDatum"),
                wednesday.TextAt("forecasts.0.stale")
            )
        );
        Assert.Contains("11 days old, so horizon 0 is 2 weeks ahead", wednesday.TextAt("forecasts.0.warnings.0"));
        Assert.Equal(
            ("2026-01-24", "2026-01-17", "False"),
            (
                friday.TextAt("referenceDate"),
                friday.TextAt("forecasts.0.newestDatum"),
                friday.TextAt("forecasts.0.stale")
            )
        );
    }

    [Fact]
    public async Task A_file_feed_is_asked_conditionally_and_its_raw_bytes_are_kept()
    {
        const string Csv = "location,date,flu\r\nA,2026-01-03,10\r\nA,2026-01-10,20\r\n";
        _server.Answer = Loopback.File(Csv);
        await _sandbox.RunAsync($"ingest own {_server.Address}weekly.csv");

        var again = await _sandbox.RunAsync("ingest own");

        Assert.Contains("unchanged. Not modified", again.Output);
        var feed = Assert.Single(await _archives.Feeds.ListAsync("own", Cancel));
        Assert.Equal(Csv, await File.ReadAllTextAsync(_sandbox.PathOf($"store/blobs/{feed.RawBlob}"), Cancel));
    }

    [Fact]
    public async Task An_address_that_cannot_be_read_does_not_become_a_feed()
    {
        var outcome = await _sandbox.TryAsync($"ingest own {_server.Address}missing.csv");

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("404", outcome.Error);
        Assert.Empty(_sandbox.StoreFiles());
    }

    private void Break(string fault, List<Dictionary<string, string>> rows)
    {
        rows.RemoveRange(
            0,
            fault switch
            {
                "cut short" => rows.Count / 2,
                "empty" => rows.Count,
                _ => 0,
            }
        );
        rows.ForEach(row => row["totalconfflunewadm"] += fault == "unit changed" ? "00" : "");
        rows.ForEach(row => row.Remove(fault == "column renamed" ? "totalconfflunewadm" : ""));
        _cdc.Interfere = context =>
        {
            var (ours, later) = (context.Request.Path == FakeCdc.Preliminary, context.Request.Query["$offset"] != "0");
            context.Response.Headers.LastModified =
                ours && later && fault == "updated between pages" ? "Wed, 21 Jan 2026 17:00:00 GMT" : default(string);
            context.Response.StatusCode = ours && (fault == "down" || (later && fault == "a page fails")) ? 500 : 200;
            if (ours && fault == "broken off")
            {
                context.Response.WriteAsync("[{\"weekendingdate\":");
            }

            return ours && (context.Response.StatusCode == 500 || fault == "broken off");
        };
    }

    private async Task<Dictionary<string, Fetched>> FetchAsync()
    {
        using var fetcher = new Fetcher(_archives, _sandbox.Sources with { PageSize = 50 });
        return (await fetcher.FetchAllAsync(new("respiratory"), addBuiltIn: true, Cancel)).ToDictionary(feed =>
            feed.Feed
        );
    }

    private async Task<List<string>> AdmissionsAsync() =>
        [
            .. (await _archives.SnapshotAsync("respiratory", null, Cancel))
                .Published("flu-admissions", Step.Week)
                .Values.SelectMany(series => series.Known)
                .Select(point => Text.Exact(point.Value)),
        ];
}
