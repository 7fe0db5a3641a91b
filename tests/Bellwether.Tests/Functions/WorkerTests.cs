using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Azure.Storage.Queues;
using Bellwether.Core.Forecasts;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage.Backends;
using Bellwether.Storage.Forecasts;
using static Bellwether.Tests.Functions.PublishedApp;

namespace Bellwether.Tests.Functions;

/// <summary>The published function app as a process of its own, against Azurite. It reads the real clock.</summary>
public sealed class WorkerTests(Azurite azurite) : IDisposable
{
    private const int Counties = 60;
    private static readonly DateOnly Today = TimeProvider.System.Today();
    private static readonly ForecastKey Baseline = new("counties", "cases", "baseline", Step.Day);

    private readonly Sandbox _sandbox = new(Today.Iso());

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void The_metadata_has_the_schedules_queues_routes_and_authorisation_levels()
    {
        var triggers = JsonDocument
            .Parse(File.ReadAllText(Path.Combine(Published, "functions.metadata")))
            .RootElement.EnumerateArray()
            .Select(function => function.At("bindings.0"))
            .ToLookup(trigger => trigger.TextAt("type"));
        var routes = triggers["httpTrigger"]
            .ToLookup(
                trigger => trigger.TextAt("authLevel"),
                trigger => $"{trigger.TextAt("methods.0")} {trigger.TextAt("route")}"
            );

        Assert.Equal(
            ["0 0 2 * * *", "0 0 23 * * *"],
            triggers["timerTrigger"].Select(trigger => trigger.TextAt("schedule")).Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            ["bellwether-jobs", "bellwether-jobs-poison"],
            triggers["queueTrigger"].Select(trigger => trigger.TextAt("queueName")).Order()
        );
        Assert.Equal(["Anonymous", "Function"], routes.Select(level => level.Key).Order());
        Assert.Equal(
            [
                "get api/v1/health",
                "get api/v1/openapi.json",
                "get api/v1/service",
                "get dashboard/{file}",
                "get {root:maxlength(0)?}",
            ],
            routes["Anonymous"]
                .Except(EditorTests.Routes.Select(route => $"{route.Verb} api/v1/{route.Path}"))
                .Order(StringComparer.Ordinal)
        );
        Assert.Contains("post api/v1/datasets/{dataset}/forecasts", routes["Function"]);
        var host = JsonDocument.Parse(File.ReadAllText(Path.Combine(Published, "host.json"))).RootElement;
        Assert.Equal(
            ("", InProcessQueue.Tries),
            (host.TextAt("extensions.http.routePrefix"), host.NumberAt("extensions.queues.maxDequeueCount"))
        );
    }

    [Fact]
    public void The_template_sets_every_setting_that_the_function_app_reads()
    {
        var code = new[] { "shared", "functions" }
            .SelectMany(folder =>
                Directory.EnumerateFiles(Path.Combine(Repository, folder), "*.cs", SearchOption.AllDirectories)
            )
            .Where(file => !file.Contains("/obj/"))
            .Select(File.ReadAllText);
        var read = code.SelectMany(text => Regex.Matches(text, "\"([A-Z]{3,}(?:_[A-Z]+)+)\""))
            .Select(match => match.Groups[1].Value)
            .ToHashSet();
        var template = File.ReadAllText(Path.Combine(Repository, "infra", "app.bicep"));

        // Azure itself sets the first and the last, and the code sets the second. The third is a type in DHIS2.
        Assert.Equal(
            ["IDENTITY_ENDPOINT", "ORT_DISABLE_TELEMETRY", "UNIT_INTERVAL", "WEBSITE_HOSTNAME"],
            read.Where(name => !template.Contains($"name: '{name}'")).Order()
        );
        Assert.Contains(Stores.Variable, read);
    }

    [Fact]
    public async Task The_timer_queue_and_HTTP_functions_run_in_the_worker()
    {
        var account = _sandbox.Environment[Stores.Variable] = azurite.NewAccount();
        await using var publisher = new Loopback(Loopback.File(CountyCsv(counties: 3, extra: 0)));
        await _sandbox.RunAsync($"ingest counties {publisher.Address}cases.csv");
        await _sandbox.RunAsync(
            "train counties --model deepcovid --target cases --set bootstraps=4 --set horizon=3 --set explain-origins=0"
        );
        publisher.Answer = Loopback.File(CountyCsv(counties: 3, extra: 1));
        await using var worker = await HostStandIn.StartAsync(Published, _sandbox.Environment);

        Assert.Null(await worker.InvokeAsync("NightlyRefresh", OnTime));
        var queue = QueueOf(account);
        while ((await queue.ReceiveMessageAsync(cancellationToken: Cancel)).Value is { } message)
        {
            Assert.Null(await worker.InvokeAsync("RunJob", new { @string = message.MessageText }));
            await queue.DeleteMessageAsync(message.MessageId, message.PopReceipt, Cancel);
        }

        var stored = await worker.CallAsync("GetForecasts", "datasets/counties/forecasts?location=39001", "counties");
        var fresh = await worker.CallAsync(
            "PostForecast",
            "datasets/counties/forecasts",
            "counties",
            """{"target":"cases","location":"39001"}"""
        );
        Assert.Equal(("deepcovid", 13), (stored.Body.TextAt("model"), stored.Body.NumberAt("forecasts.0.newestValue")));
        Assert.Equal(stored.Body.TextAt("forecasts"), fresh.Body.TextAt("forecasts"));
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await worker.CallAsync("GetForecasts", "datasets/nope/forecasts", "nope")).Status
        );
        Assert.Equal("3.1.0", (await worker.CallAsync("GetOpenApi", "openapi.json", "")).Body.TextAt("openapi"));
        Assert.Contains("<title>Bellwether</title>", (await worker.RequestAsync("GetDashboard", "/", new { })).Body);
        Assert.StartsWith(
            "<svg",
            (
                await worker.RequestAsync(
                    "GetDashboardFile",
                    "/dashboard/icon.svg",
                    new { file = new { @string = "icon.svg" } }
                )
            ).Body
        );
        Assert.Null(await worker.InvokeAsync("CheckFreshness", OnTime));

        Assert.NotNull(await worker.InvokeAsync("RunJob", new { @string = "no job" }));
        Assert.Null(await worker.InvokeAsync("RecordPoison", new { @string = new ForecastJob(Baseline).ToMessage() }));
        Assert.Equal("""{"status":"degraded"}""", (await worker.CallAsync("GetHealth", "health", "")).Body.ToString());
        Assert.Contains(
            "poison",
            (await worker.CallAsync("GetHealthDetails", "health/details", "")).Body.TextAt("failedJobs.0.error")
        );
    }

    [Fact]
    public async Task Workers_that_die_repeat_messages_and_lose_storage_calls_store_what_a_clean_run_does()
    {
        var (clean, account) = (azurite.NewAccount(), azurite.NewAccount());
        foreach (var store in new[] { clean, account })
        {
            _sandbox.Environment[Stores.Variable] = store;
            await _sandbox.IngestAsync("counties", CountyCsv(Counties, extra: 0), "--level county --backdate 0");
            await _sandbox.RunAsync($"forecast counties --target cases --as-of {Today.AddDays(-1).Iso()}");
        }

        await using var flaky = new FlakyStorage(account, failOneIn: 10);
        var settings = new Dictionary<string, string>(_sandbox.Environment)
        {
            [Stores.Variable] = flaky.Connection,
            ["BELLWETHER_SHARD_SIZE"] = "8",
        };
        await using (var starter = await HostStandIn.StartAsync(Published, settings))
        {
            Assert.Null(await starter.InvokeAsync("NightlyRefresh", OnTime));
        }

        using var archives = _sandbox.OpenArchives();
        var working = Task.WhenAll(
            WorkAsync(QueueOf(account), settings, new(1)),
            WorkAsync(QueueOf(account), settings, new(2))
        );
        while (!working.IsCompleted)
        {
            Assert.Equal(Counties, (await NewestAsync(archives)).Forecasts.Count);
            await Task.Delay(200, Cancel);
        }

        // The workers read the real clock, which may have passed midnight.
        var actual = await NewestAsync(archives);
        _sandbox.Clock.Advance(TimeSpan.FromDays(actual.Header.AsOf.DaysSince(Today)));
        await _sandbox.RunAsync($"refresh --store {clean}");
        using var reference = new Archives(Stores.Open(clean, _ => null), _sandbox.Clock);
        var expected = await NewestAsync(reference);
        var header = expected.Header with { Id = actual.Header.Id, StoredOn = actual.Header.StoredOn };
        Assert.All(await working, jobsDone => Assert.True(jobsDone > 0));
        Assert.True(flaky.Failed > 5);
        Assert.True(actual.Header.AsOf >= Today);
        Assert.Equal(JsonOf(expected with { Header = header }), JsonOf(actual));
    }

    private static QueueClient QueueOf(string account) => new(account, AzureJobQueue.Name, AzureJobQueue.Options());

    private static string CountyCsv(int counties, int extra) =>
        "location,date,cases\n"
        + string.Concat(
            from county in Enumerable.Range(0, counties)
            from back in Enumerable.Range(0, 30)
            let cases = 12 + county + back * 7 % 5 + (back == 0 ? extra : 0)
            select $"{39001 + 2 * county},{Today.AddDays(-back).Iso()},{cases}\n"
        );

    private static async Task<Run> NewestAsync(Archives archives)
    {
        var header = (await archives.Runs.NewestAsync(Baseline, null, Cancel))!;
        return new(
            header,
            await archives.Runs.Forecasts.ListAsync(header, "", 1000, Cancel),
            await archives.Runs.Explanations.ListAsync(header, "", 1000, Cancel)
        );
    }

    // As the host would: a message is deleted only once its function has succeeded. Each worker is killed during two of
    // its first jobs.
    private static async Task<int> WorkAsync(QueueClient queue, Dictionary<string, string> settings, Random random)
    {
        var (worker, received, done) = (await HostStandIn.StartAsync(Published, settings), 0, 0);
        try
        {
            while ((await queue.GetPropertiesAsync(Cancel)).Value.ApproximateMessagesCount > 0)
            {
                if ((await queue.ReceiveMessageAsync(TimeSpan.FromMinutes(5), Cancel)).Value is not { } message)
                {
                    await Task.Delay(100, Cancel);
                    continue;
                }

                Assert.True(message.DequeueCount < 12);
                var running = worker.InvokeAsync("RunJob", new { @string = message.MessageText });
                if (++received is 2 or 4)
                {
                    await Task.Delay(random.Next(20, 400), Cancel);
                    await worker.DisposeAsync();
                    worker = await HostStandIn.StartAsync(Published, settings);
                }

                var succeeded = await Record.ExceptionAsync(() => running) is null && await running is null;
                done += succeeded ? 1 : 0;
                await (
                    succeeded && message.DequeueCount > 1
                        ? queue.DeleteMessageAsync(message.MessageId, message.PopReceipt, Cancel)
                        : (Task)
                            queue.UpdateMessageAsync(
                                message.MessageId,
                                message.PopReceipt,
                                visibilityTimeout: TimeSpan.Zero,
                                cancellationToken: Cancel
                            )
                );
            }

            return done;
        }
        finally
        {
            await worker.DisposeAsync();
        }
    }
}
