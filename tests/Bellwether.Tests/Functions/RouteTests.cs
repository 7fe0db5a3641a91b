using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace Bellwether.Tests.Functions;

public sealed class RouteTests : IAsyncLifetime
{
    private readonly Sandbox _sandbox = new();
    private Served _api = null!;

    public async ValueTask InitializeAsync()
    {
        await _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 5, weeks: 30).Csv(releases: 4));
        await _sandbox.RunAsync("forecast d --target flu-admissions");
        await _sandbox.RunAsync("forecast d --target flu-admissions --as-of 2026-01-14");
        _api = await _sandbox.ServeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _api.DisposeAsync();
        _sandbox.Dispose();
    }

    [Fact]
    public async Task The_defaults_are_the_best_model_the_newest_run_and_every_location()
    {
        var before = await _api.GetAsync("datasets/d/forecasts");
        await _sandbox.RunAsync("train d --model pooled --target flu-admissions --set batches=5");
        await _sandbox.RunAsync("refresh");

        Assert.Equal(
            ("baseline", "2026-01-24", 5, 23),
            (
                before.TextAt("model"),
                before.TextAt("referenceDate"),
                before.ItemsAt("forecasts").Length,
                before.ItemsAt("levels").Length
            )
        );
        Assert.Equal("pooled", (await _api.GetAsync("datasets/d/forecasts")).TextAt("model"));
        Assert.Equal(
            "2026-01-14",
            (await _api.GetAsync("datasets/d/forecasts?referenceDate=2026-01-17")).TextAt("asOf")
        );
        Assert.Contains(
            "In Arizona",
            (await _api.GetAsync("datasets/d/explanations?location=AZ")).TextAt("explanations.0.sentences.0")
        );
        Assert.Equal("True", (await _api.GetAsync("models")).TextAt("models.0.promoted"));
    }

    [Fact]
    public async Task An_on_demand_run_is_stored_and_never_changes_what_is_served()
    {
        var served = await _api.GetAsync("datasets/d/forecasts");

        var run = await _api.PostAsync(
            "datasets/d/forecasts",
            new
            {
                target = "flu-admissions",
                location = "01",
                asOf = "2026-01-14",
            }
        );

        Assert.Equal(
            "2026-01-17",
            (await _api.GetAsync($"datasets/d/forecasts?run={run.TextAt("run")}")).TextAt("referenceDate")
        );
        Assert.Equal(served.ToString(), (await _api.GetAsync("datasets/d/forecasts")).ToString());
    }

    [Fact]
    public async Task CSV_is_what_the_command_line_prints() =>
        Assert.Equal(
            (await _sandbox.RunAsync("forecast d --target flu-admissions --format csv")).Output,
            await _api.Http.GetStringAsync("datasets/d/forecasts?format=csv", Cancel)
        );

    [Theory]
    [InlineData("forecasts?limit=2", "forecasts", "location")]
    [InlineData("explanations?limit=2", "explanations", "location")]
    [InlineData("observations?signal=flu-admissions&limit=2", "observations", "location")]
    [InlineData("locations?limit=2", "locations", "code")]
    [InlineData("quality?signal=flu-admissions&limit=2", "signals.0.locations", "location")]
    public async Task Pages_lead_through_every_location_once(string route, string list, string field)
    {
        List<string> pages = [];
        for (var next = $"datasets/d/{route}"; next is not null; )
        {
            var page = await _api.GetAsync(next);
            pages.Add(string.Join(' ', page.ItemsAt(list).Select(row => row.TextAt(field)).Distinct()));
            next = page.TryGetProperty("next", out var link) ? link.GetString() : null;
        }

        Assert.Equal(["01 02", "04 05", "06"], pages);
    }

    [Fact]
    public async Task An_unchanged_answer_is_not_sent_again()
    {
        using var first = await _api.Http.GetAsync("datasets/d/forecasts", Cancel);
        _api.Http.DefaultRequestHeaders.IfNoneMatch.Add(first.Headers.ETag!);

        Assert.Equal(HttpStatusCode.NotModified, (await _api.Http.GetAsync("datasets/d/forecasts", Cancel)).StatusCode);
        Assert.Equal(
            HttpStatusCode.OK,
            (await _api.Http.GetAsync("datasets/d/forecasts?location=01", Cancel)).StatusCode
        );
    }

    [Fact]
    public async Task Observations_stand_as_of_a_date_with_the_nowcast_beside_them_and_quality_gives_the_curve()
    {
        var then = (
            await _api.GetAsync("datasets/d/observations?signal=flu-admissions&location=01&asOf=2026-01-14")
        ).ItemsAt("observations")[^1];
        var settled = (await _api.GetAsync("datasets/d/observations?signal=flu-admissions&location=01")).ItemsAt(
            "observations"
        )[^2];

        Assert.Equal(then.TextAt("date"), settled.TextAt("date"));
        AssertClose(settled.NumberAt("value") * SimulatedSeasons.FirstReported, then.NumberAt("value"), 0.01);
        AssertClose(settled.NumberAt("value"), then.NumberAt("nowcast"), 0.03);
        Assert.Equal(
            1 / SimulatedSeasons.FirstReported,
            (await _api.GetAsync("datasets/d/quality")).NumberAt("signals.0.revisionCurve.0"),
            0.01
        );
    }

    [Theory]
    [InlineData("datasets/nope/forecasts", null, 404, "dataset", "d")]
    [InlineData("datasets/d/forecasts?location=99", null, 404, "location", "01")]
    [InlineData("datasets/d/forecasts?model=magic", null, 400, "model", "seir")]
    [InlineData("datasets/d/forecasts?model=seir", null, 404, "model", "baseline")]
    [InlineData("datasets/d/forecasts?target=rsv", null, 404, "target", "flu-admissions")]
    [InlineData("datasets/d/forecasts?referenceDate=2020-01-04", null, 404, "referenceDate", "2026-01-17")]
    [InlineData("datasets/d/forecasts?referenceDate=soon", null, 400, "referenceDate", null)]
    [InlineData("datasets/d/forecasts?format=xml", null, 400, "format", "csv")]
    [InlineData("datasets/d/forecasts?limit=0", null, 400, "limit", null)]
    [InlineData("datasets/d/forecasts?locaton=01", null, 400, "parameter", "location")]
    [InlineData("datasets/d/observations", null, 400, "signal", "flu-ed-share")]
    [InlineData("datasets/d/forecasts", """{"target":"flu-admissions","location":"99"}""", 404, "location", "01")]
    [InlineData("datasets/d/forecasts", """{"target":"flu-admissions","model":"seir"}""", 404, "model", null)]
    [InlineData("datasets/d/forecasts", """{"target":"flu-admissions","url":"x"}""", 400, "url", "asOf")]
    [InlineData("datasets/d/forecasts", "{}", 400, "target", null)]
    [InlineData("datasets/d/forecasts", "not json", 400, "body", "target")]
    [InlineData(
        "datasets/d/scenarios",
        """{"target":"flu-admissions","model":"baseline","changes":[null]}""",
        400,
        "model",
        null
    )]
    public async Task An_error_is_a_problem_that_names_the_parameter_and_its_values(
        string route,
        string? body,
        int status,
        string parameter,
        string? valid
    )
    {
        using var response = await (
            body is null
                ? _api.Http.GetAsync(route, Cancel)
                : _api.Http.PostAsync(route, new StringContent(body), Cancel)
        );
        var problem = await response.Content.ReadFromJsonAsync<JsonElement>(Cancel);

        Assert.Equal(
            (status, "application/problem+json", parameter),
            ((int)response.StatusCode, response.Content.Headers.ContentType!.MediaType, problem.TextAt("parameter"))
        );
        Assert.True(
            valid is null || problem.ItemsAt("validValues").Any(value => value.GetString() == valid),
            problem.ToString()
        );
    }

    [Fact]
    public async Task An_answer_is_zipped_for_a_client_that_takes_it()
    {
        using var zipping = new HttpClient(
            new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.GZip }
        )
        {
            BaseAddress = _api.Http.BaseAddress,
        };
        var plain = await _api.Http.GetStringAsync("datasets/d/forecasts", Cancel);
        _api.Http.DefaultRequestHeaders.AcceptEncoding.Add(new("gzip"));

        Assert.Equal(plain, await zipping.GetStringAsync("datasets/d/forecasts", Cancel));
        Assert.True((await _api.Http.GetByteArrayAsync("datasets/d/forecasts", Cancel)).Length < 0.8 * plain.Length);
    }

    [Fact]
    public async Task A_scenario_of_too_many_locations_or_changes_is_refused()
    {
        await _sandbox.IngestAsync(
            "wide",
            "location,date,flu\n"
                + string.Concat(Enumerable.Range(0, 301).Select(i => $"L{i},2026-01-10,1\nL{i},2026-01-17,2\n"))
        );

        using var wide = await _api.Http.PostAsJsonAsync("datasets/wide/forecasts", new { target = "flu" }, Cancel);
        using var many = await _api.Http.PostAsJsonAsync(
            "datasets/d/scenarios",
            new
            {
                target = "flu-admissions",
                model = "baseline",
                over = "season",
                changes = new object[21],
            },
            Cancel
        );

        Assert.Equal((HttpStatusCode.BadRequest, HttpStatusCode.BadRequest), (wide.StatusCode, many.StatusCode));
        Assert.Contains("over 300 locations", await wide.Content.ReadAsStringAsync(Cancel));
        Assert.Contains("1 to 20 changes", await many.Content.ReadAsStringAsync(Cancel));
    }

    [Fact]
    public async Task A_body_past_the_limit_is_refused() =>
        Assert.Equal(
            413,
            (int)
                (
                    await _api.Http.PostAsync(
                        "datasets/d/forecasts",
                        new StringContent(new string(' ', 70_000)),
                        Cancel
                    )
                ).StatusCode
        );

    [Fact]
    public async Task With_a_key_set_only_the_bare_health_is_open()
    {
        await using var locked = await _sandbox.ServeAsync(key: "secret");

        Assert.Equal("""{"status":"ok"}""", (await locked.GetAsync("health")).ToString());
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await locked.Http.GetAsync("datasets?code=wrong", Cancel)).StatusCode
        );
        Assert.DoesNotContain(
            "secret",
            (await locked.GetAsync("datasets/d/forecasts?limit=1&code=secret")).TextAt("next")
        );
        locked.Http.DefaultRequestHeaders.Add("x-functions-key", "secret");
        Assert.Equal(
            "2026-01-17",
            (await locked.GetAsync("health/details")).TextAt("datasets.0.signals.0.newestDatum")
        );
        Assert.Equal("d", (await locked.GetAsync("datasets")).TextAt("datasets.0.name"));
    }
}
