using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Bellwether.Functions.Http;
using Bellwether.Functions.Queues;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Jobs;
using Bellwether.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bellwether.Tests.Functions;

public sealed class EditorTests : IDisposable
{
    private const string Key = "an editor's key";

    private readonly Sandbox _sandbox = new("2026-01-21");

    public EditorTests() => _sandbox.Environment[Editors.KeyVariable] = Key;

    public static IReadOnlyList<(string Verb, string Path)> Routes { get; } =
    [
        ("get", "datasets/{dataset}/desk"),
        .. "files retractions exclusions review approvals"
            .Split(' ')
            .Select(route => ("post", $"datasets/{{dataset}}/{route}")),
    ];

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void These_are_all_the_routes_that_post_but_for_the_three_that_change_nothing_served()
    {
        var posts = JsonSerializer
            .SerializeToElement(OpenApi.Document, Json.Options)
            .At("paths")
            .EnumerateObject()
            .Where(path => path.Value.TryGetProperty("post", out _))
            .Select(path => path.Name);

        Assert.Equal(
            ["/api/v1/datasets/{dataset}/forecasts", "/api/v1/datasets/{dataset}/scenarios", "/api/v1/forecast"],
            posts.Except(Routes.Select(route => $"/api/v1/{route.Path}"))
        );
    }

    [Theory]
    [InlineData(401)]
    [InlineData(401, "x-functions-key: reader")]
    [InlineData(401, "x-editor-key: reader")]
    [InlineData(403, $"x-editor-key: {Key}", "Origin: https://example.org")]
    [InlineData(403, $"x-editor-key: {Key}", "Origin: http://127.0.0.1:1")]
    [InlineData(403, $"x-editor-key: {Key}", "Origin: null")]
    [InlineData(403, $"x-editor-key: {Key}", "Sec-Fetch-Site: cross-site")]
    [InlineData(403, $"x-editor-key: {Key}", "Host: example.org")]
    public async Task No_route_answers_a_reader_a_caller_with_no_key_or_another_site(
        int status,
        params string[] headers
    )
    {
        await using var api = await _sandbox.ServeAsync(key: "reader");
        var before = _sandbox.StoreFiles();

        foreach (var (verb, path) in Routes)
        {
            using var request = new HttpRequestMessage(new(verb), $"{path.Replace("{dataset}", "d")}?code={Key}")
            {
                Content = new StringContent(Weeks()),
            };
            Array.ForEach(headers, header =>
                request.Headers.TryAddWithoutValidation(header.Split(": ")[0], header.Split(": ")[1])
            );
            using var answer = await api.Http.SendAsync(request, Cancel);

            Assert.Equal(status, (int)answer.StatusCode);
            Assert.False(answer.Headers.Contains("Access-Control-Allow-Origin"));
        }

        Assert.Equal(before, _sandbox.StoreFiles());
    }

    [Fact]
    public async Task With_no_editors_key_the_routes_are_absent_and_the_readers_key_cannot_be_it()
    {
        await Assert.ThrowsAsync<BellwetherException>(() => _sandbox.ServeAsync(key: Key));
        _sandbox.Environment.Remove(Editors.KeyVariable);
        await using var api = await ServeAsync();

        Assert.Equal(
            HttpStatusCode.NotFound,
            (await api.Http.PostAsync("datasets/d/files", new StringContent(Weeks()), Cancel)).StatusCode
        );
    }

    [Fact]
    public async Task A_draft_is_hidden_until_it_is_approved_with_its_note_and_without_a_withheld_place()
    {
        await using var editor = await ServeAsync();
        await using var reader = await _sandbox.ServeAsync();
        await editor.PostFileAsync("datasets/d/files?review=true&name=weeks.csv", Weeks());
        await _sandbox.RunAsync("alerts add d --target measles --on unusual");
        await _sandbox.RunAsync("refresh");
        var draft = (await DeskAsync(editor)).TextAt("drafts.0.run");

        Assert.Equal(HttpStatusCode.NotFound, (await reader.Http.GetAsync("datasets/d/forecasts", Cancel)).StatusCode);
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await reader.Http.GetAsync($"datasets/d/report?run={draft}", Cancel)).StatusCode
        );
        Assert.Equal("B", (await reader.GetAsync("datasets/d/alerts")).TextAt("open.0.location"));
        var seen = await editor.GetAsync($"datasets/d/forecasts?run={draft}");

        await editor.PostAsync(
            "datasets/d/approvals",
            new
            {
                run = draft,
                note = "B is being <checked>.",
                withheld = new[] { new { location = "B", reason = "=a batch" } },
            }
        );

        var served = await reader.GetAsync("datasets/d/forecasts");
        Assert.Equal(seen.TextAt("forecasts.0"), Assert.Single(served.ItemsAt("forecasts")).ToString());
        Assert.Contains(
            "Editor&#39;s note: B is being &lt;checked&gt;.",
            await reader.Http.GetStringAsync("datasets/d/report", Cancel)
        );
        Assert.EndsWith(",'=a batch\n", await reader.Http.GetStringAsync("datasets/d/report?format=csv", Cancel));
        var log = (await _sandbox.RunAsync("store log")).Output;
        Assert.All(["stored weeks.csv", "Began to hold", "Approved the draft", "Withheld B"], change =>
            Assert.Contains(change, log)
        );

        await _sandbox.RunAsync("refresh");
        Assert.Empty((await DeskAsync(editor)).ItemsAt("drafts"));
        await _sandbox.RunAsync("store verify");
    }

    [Fact]
    public async Task An_excluded_value_brings_a_new_draft_and_the_old_one_cannot_be_approved()
    {
        await using var api = await ServeAsync();
        await api.PostFileAsync("datasets/d/files?review=true", Weeks());
        var old = (await DeskAsync(api)).TextAt("drafts.0.run");

        await api.PostAsync(
            "datasets/d/exclusions",
            new
            {
                signal = "measles",
                location = "B",
                date = "2026-01-17",
                reason = "A typing slip",
            }
        );
        var renewed = (await DeskAsync(api)).TextAt("drafts.0.run");

        Assert.Equal(
            HttpStatusCode.NotFound,
            (await api.Http.PostAsJsonAsync("datasets/d/approvals", new { run = old }, Cancel)).StatusCode
        );
        await api.PostAsync("datasets/d/approvals", new { run = renewed });
        Assert.InRange(
            (await api.GetAsync("datasets/d/forecasts?location=B")).NumberAt("forecasts.0.horizons.0.median"),
            15,
            30
        );
        Assert.Equal(
            "The value of B in the week to 2026-01-17 is left out: A typing slip",
            (await api.GetAsync("datasets/d/overview")).TextAt("notes.0")
        );
    }

    [Fact]
    public async Task A_contradiction_is_asked_about_and_a_wrong_file_is_retracted()
    {
        await using var api = await ServeAsync();
        await api.PostFileAsync("datasets/d/files", Weeks());
        var wrong = Weeks().Replace(",200", ",50");

        Assert.Equal(
            "supersede",
            (await api.PostFileAsync("datasets/d/files", wrong)).TextAt("question.answers.0.parameter")
        );
        await api.PostFileAsync("datasets/d/files?supersede=true", wrong);
        await api.PostAsync(
            "datasets/d/retractions",
            new { ingest = (await DeskAsync(api)).NumberAt("ingests.0.number"), reason = "The wrong sheet" }
        );

        Assert.True((await DeskAsync(api)).At("ingests.0.retracted").GetBoolean());
        Assert.Equal(200, (await api.GetAsync("datasets/d/forecasts?location=B")).NumberAt("forecasts.0.newestValue"));
    }

    [Fact]
    public async Task Nothing_of_a_line_lists_rows_is_stored_or_answered()
    {
        await using var api = await ServeAsync();
        var rows = Enumerable
            .Range(0, 90)
            .Select(each => $"P{each}-SECRET,{On("2026-01-20").AddDays(-each % 30).Iso()},North\n");

        var answer = await api.PostFileAsync(
            "datasets/d/files",
            "case_id,date_of_onset,district\n" + string.Concat(rows)
        );
        await DeskAsync(api);

        Assert.True(answer.At("understood.isLineList").GetBoolean());
        Assert.DoesNotContain("SECRET", answer.ToString());
        using var archives = _sandbox.OpenArchives();
        Assert.Empty(await archives.Store.ListBlobsAsync(Blobs.Raw, Cancel));
    }

    [Fact]
    public async Task With_a_queue_the_forecasts_are_made_by_its_jobs_and_a_repeated_job_changes_nothing()
    {
        await _sandbox.IngestAsync("d", Weeks());
        using var archives = _sandbox.OpenArchives();
        using var fetcher = new Fetcher(archives, _sandbox.Sources);
        var (forecaster, queue) = (new Forecaster(archives), new InProcessQueue());
        var (runner, catchUp) = (
            new JobRunner(archives, fetcher, forecaster, new()),
            new CatchUp(archives, forecaster)
        );
        await using var backlog = new Backlog(runner, NullLogger<Backlog>.Instance, queue);
        var job = await catchUp.PlanAsync("d", Cancel);

        foreach (var _ in Enumerable.Range(0, 2))
        {
            await backlog.StartAsync(job, Cancel);
            await queue.DrainAsync(runner, Cancel);

            Assert.Equal(
                (2, 2),
                ((await catchUp.ProgressAsync("d", Cancel))!.Done, (await archives.Runs.AllAsync("d", Cancel)).Count)
            );
        }
    }

    /// <summary>Twenty weeks of two places. The newest of B is ten times the rest.</summary>
    internal static string Weeks() =>
        "location,date,measles\n"
        + string.Concat(
            from place in "AB"
            from back in Enumerable.Range(0, 20)
            select $"{place},{On("2026-01-17").AddDays(-7 * back).Iso()},{((place, back) == ('B', 0) ? 200 : 18 + back * 3 % 7)}\n"
        );

    // Once the forecasts after the last change are done.
    private static async Task<JsonElement> DeskAsync(Served api)
    {
        var desk = await api.GetAsync("datasets/d/desk");
        while (desk.NumberAt("work.done") < desk.NumberAt("work.total"))
        {
            await Task.Delay(50, Cancel);
            desk = await api.GetAsync("datasets/d/desk");
        }

        return desk;
    }

    private async Task<Served> ServeAsync()
    {
        var api = await _sandbox.ServeAsync();
        api.Http.DefaultRequestHeaders.Add(Editors.Header, Key);
        return api;
    }
}
