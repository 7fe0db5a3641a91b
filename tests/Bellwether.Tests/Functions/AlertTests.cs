using System.Net;
using System.Text.RegularExpressions;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Backends;
using Bellwether.Tests.Deployment;
using static Bellwether.Tests.Functions.PublishedApp;

namespace Bellwether.Tests.Functions;

/// <summary>The lines that the alerts read, from the published worker through the real exporter.</summary>
public sealed class AlertTests(Azurite azurite) : IAsyncDisposable
{
    private const string UnsampledTrace = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-00";
    private static readonly object QueuedJob = new { @string = new FetchJob("d", "nhsn").ToMessage() };

    private readonly Sandbox _sandbox = new(TimeProvider.System.Today().AddDays(-10).Iso());
    private readonly LogIngestion _ingestion = new();

    public async ValueTask DisposeAsync()
    {
        await _ingestion.DisposeAsync();
        _sandbox.Dispose();
    }

    [Fact]
    public async Task Every_line_arrives_though_its_trace_is_not_sampled()
    {
        await using var worker = await StartAsync(azurite.NewAccount());

        for (var message = 0; message < 10; message++)
        {
            Assert.Null(await worker.InvokeAsync("RecordPoison", QueuedJob));
        }

        await _ingestion.ExpectAsync("Job failed: d, source nhsn.", count: 10);
    }

    [Fact]
    public async Task A_failure_is_reported_when_the_store_itself_fails()
    {
        await using var refusing = new Loopback(Loopback.Status(403));
        var account = Regex.Replace(azurite.NewAccount(), @"http://127\.0\.0\.1:\d+/", refusing.Address);
        await using var worker = await StartAsync(account);

        Assert.NotNull(await worker.InvokeAsync("NightlyRefresh", OnTime));
        Assert.NotNull(await worker.InvokeAsync("CheckFreshness", OnTime));
        Assert.NotNull(await worker.InvokeAsync("RecordPoison", QueuedJob));
        Assert.NotNull(await worker.InvokeAsync("RecordPoison", new { @string = "no job" }));

        await _ingestion.ExpectAsync("Job failed: all datasets, the nightly refresh.");
        await _ingestion.ExpectAsync("Job failed: all datasets, the freshness check.");
        await _ingestion.ExpectAsync("Job failed: d, source nhsn.");
        await _ingestion.ExpectAsync($"Job failed: , {JobRunner.Unreadable}.");
    }

    [Fact]
    public async Task The_worker_writes_every_line_that_an_alert_looks_for()
    {
        await using var worker = await StartAsync(azurite.NewAccount());
        Assert.Null(await worker.InvokeAsync("CheckFreshness", OnTime));
        await _ingestion.ExpectAsync("Freshness: empty");

        await using var publisher = new Loopback(Loopback.File(OverdueModelTests.CasesUpTo(_sandbox.Clock.Today())));
        await _sandbox.RunAsync($"ingest d {publisher.Address}cases.csv");
        await _sandbox.RunAsync(OverdueModelTests.Train);
        Assert.Null(await worker.InvokeAsync("RecordPoison", QueuedJob));
        Assert.Null(await worker.InvokeAsync("CheckFreshness", OnTime));

        var queries = string.Join('\n', BuiltTemplate.LogAlerts().Values);
        var sought = Regex.Matches(queries, "startswith \"(.+?)\"").Select(match => match.Groups[1].Value).ToList();
        Assert.NotEmpty(sought);
        foreach (var words in sought)
        {
            await _ingestion.ExpectAsync(words);
        }
    }

    [Fact]
    public async Task An_empty_store_is_degraded_in_the_same_fields_and_status_code()
    {
        await using var worker = await StartAsync(azurite.NewAccount());

        var bare = await worker.CallAsync("GetHealth", "health", "");
        var details = await worker.CallAsync("GetHealthDetails", "health/details", "");

        Assert.Equal((HttpStatusCode.OK, """{"status":"degraded"}"""), (bare.Status, bare.Body.ToString()));
        Assert.Equal(HttpStatusCode.OK, details.Status);
        Assert.Equal(
            ["status", "problems", "failedJobs", "datasets"],
            details.Body.EnumerateObject().Select(field => field.Name)
        );
        Assert.StartsWith("The store is empty.", details.Body.TextAt("problems.0"));
    }

    private async Task<HostStandIn> StartAsync(string account)
    {
        _sandbox.Environment[Stores.Variable] = account;
        var settings = _ingestion.SettingsIn(_sandbox);

        // The exporter's sampler decides afresh in the worker, and under load it keeps few traces. Here it keeps none.
        settings["OTEL_TRACES_SAMPLER"] = "microsoft.fixed_percentage";
        settings["OTEL_TRACES_SAMPLER_ARG"] = "0";
        var worker = await HostStandIn.StartAsync(Published, settings);
        worker.TraceParent = UnsampledTrace;
        return worker;
    }
}
