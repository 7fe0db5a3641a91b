using System.Net;
using Microsoft.Playwright;

namespace Bellwether.Tests.Dashboard;

/// <summary>The dashboard when things are missing, locked, old, broken or oddly named.</summary>
public sealed class StateTests(Chromium chromium) : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task The_page_is_open_to_all_under_a_policy_that_the_browser_enforces()
    {
        await using var served = await _sandbox.ServeAsync(key: "secret");
        using var page = await served.Http.GetAsync("/", Cancel);
        var policy = Assert.Single(page.Headers.GetValues("Content-Security-Policy"));

        Assert.StartsWith("default-src 'none'; script-src 'self'; style-src 'self';", policy);
        Assert.DoesNotContain("unsafe", policy);
        Assert.Equal(HttpStatusCode.NotFound, (await served.Http.GetAsync("/dashboard/nothing.js", Cancel)).StatusCode);
        await using var tab = await chromium.OpenAsync(served.Address);
        await Assert.ThrowsAsync<PlaywrightException>(() => tab.Page.EvaluateAsync("document.body.innerHTML = '<b>'"));
    }

    [Fact]
    public async Task A_location_named_in_markup_shows_as_text_in_every_view()
    {
        await PublishAsync(Markup);
        await using var served = await _sandbox.ServeAsync();
        await using var tab = await chromium.OpenAsync(served.Address);

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = Markup }).ClickAsync();
        foreach (var view in new[] { "Overview", "Location", "Season", "Why", "What if", "Track record", "Data" })
        {
            await tab.Page.GetByRole(AriaRole.Link, new() { Name = view, Exact = true }).ClickAsync();
            await tab.AssertSoundAsync();
            Assert.Contains(Markup, await tab.TextAsync());
            Assert.Equal(0, await tab.Page.Locator("img, .notice.error").CountAsync());
        }
    }

    [Fact]
    public async Task It_asks_for_the_key_and_keeps_it_out_of_every_address()
    {
        await PublishAsync("A");
        await using var served = await _sandbox.ServeAsync(key: "s3cret");
        await using var tab = await chromium.OpenAsync(served.Address);

        await EnterAsync("wrong");
        Assert.Contains("That key was not accepted", await tab.TextAsync());
        await EnterAsync("s3cret");
        await tab.Page.ReloadAsync();

        Assert.Contains("Every location", await tab.TextAsync());
        Assert.DoesNotContain(tab.Requests.Append(tab.Page.Url), url => url.Contains("s3cret"));
        Assert.All(tab.Errors, error => Assert.Contains("401", error));
        await using var linked = await chromium.OpenAsync($"{served.Address}/?code=s3cret&view=why");
        Assert.Equal(
            (
                $"{served.Address}/?view=why&dataset=d&target=measles&model=baseline&step=week&location=A",
                "Why baseline says so: A"
            ),
            (linked.Page.Url, await linked.TextAsync("h2"))
        );

        async Task EnterAsync(string key)
        {
            await tab.Page.GetByLabel("Key").FillAsync(key);
            await tab.Page.Keyboard.PressAsync("Enter");
        }
    }

    [Fact]
    public async Task An_empty_store_says_what_to_do()
    {
        await using var served = await _sandbox.ServeAsync();
        await using var tab = await chromium.OpenAsync(served.Address);

        Assert.Contains("Nothing to show. The store has no dataset yet. Run", await tab.TextAsync());
    }

    [Fact]
    public async Task Withheld_stale_loading_and_failed_states_say_what_they_are()
    {
        await PublishAsync("A");
        _sandbox.Clock.Advance(TimeSpan.FromDays(10));
        await using var served = await _sandbox.ServeAsync();
        await using var tab = await chromium.OpenAsync($"{served.Address}/?target=mumps");
        var overview = await tab.TextAsync();
        Assert.All(
            [
                "Stale. The newest forecast was made as of 21 Jan 2026, 10 days ago",
                "Stale: 21 days old",
                "Withheld: Its data end",
                "There is no target “mumps”",
            ],
            phrase => Assert.Contains(phrase, overview)
        );
        await tab.GoAsync($"{served.Address}/?view=location&location=Stopped");
        Assert.Contains(
            "baseline has no forecast for this location. Its data end on 2025-11-08",
            await tab.TextAsync()
        );
        await tab.AssertSoundAsync();

        var held = new TaskCompletionSource<IRoute>();
        await tab.Page.RouteAsync("**/scores*", route => held.SetResult(route), new() { Times = 1 });
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Track record" }).ClickAsync();
        var request = await held.Task;
        Assert.Equal("Loading the scores…", await tab.Page.GetByRole(AriaRole.Status).InnerTextAsync());
        await request.FulfillAsync(new() { Status = 503, Body = """{"detail":"The store cannot be reached."}""" });
        Assert.StartsWith(
            "Error. Could not load the scores. The store cannot be reached.",
            await tab.TextAsync("[role=alert]")
        );
        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Try again" }).ClickAsync();
        Assert.Contains("No forecast can be scored yet", await tab.TextAsync());
    }

    [Fact]
    public async Task A_location_shows_its_groups_and_its_beds_against_capacity()
    {
        var rows =
            from week in Enumerable.Range(0, 6)
            from age in "0-14 15-64".Split(' ')
            select $"A,{On("2025-12-13").AddDays(7 * week).Iso()},{age},{40 + (week * age.Length % 7)}\n";
        await _sandbox.IngestAsync("d", "location,date,age,admissions\n" + string.Concat(rows), "--group-column age");
        await _sandbox.IngestAsync("d", "location,capacity\nA,70\n");
        await _sandbox.RunAsync("forecast d --target admissions --model prior");
        await using var served = await _sandbox.ServeAsync();
        await using var tab = await chromium.OpenAsync($"{served.Address}/?view=location&location=A");

        foreach (var width in new[] { 1280, 360 })
        {
            await tab.Page.SetViewportSizeAsync(width, 800);
            await tab.AssertSoundAsync();
            Assert.Equal(["0-14", "15-64"], await tab.ColumnAsync("Forecasts by group", 1));
            Assert.Contains("The chance of passing the capacity of 70 is", await tab.TextAsync());
        }
    }

    [Fact]
    public async Task A_tab_that_was_left_open_shows_the_next_release()
    {
        await PublishAsync("São Jorge");
        await using var served = await _sandbox.ServeAsync();
        await using var tab = await chromium.OpenAsync($"{served.Address}/?find=sao");
        Assert.Equal(["41"], await tab.ColumnAsync("Forecasts by location", 4));

        _sandbox.Clock.Advance(TimeSpan.FromDays(7));
        await _sandbox.IngestAsync("d", "location,date,measles\nSão Jorge,2026-01-24,47\n");
        await _sandbox.RunAsync("forecast d --target measles");
        await tab.Page.EvaluateAsync("document.dispatchEvent(new Event('visibilitychange'))");

        await tab.Page.GetByRole(AriaRole.Cell, new() { Name = "47", Exact = true }).First.WaitForAsync();
    }

    [Fact]
    public async Task A_dataset_with_no_forecast_shows_its_data_and_a_damaged_one_says_so()
    {
        await _sandbox.IngestAsync("d", "location,date,measles\nA,2026-01-10,3\nA,2026-01-17,4\n");
        await using var served = await _sandbox.ServeAsync();
        await using var tab = await chromium.OpenAsync(served.Address);
        Assert.Equal(["Measles, by week"], await tab.ColumnAsync("Signals", 1));

        Directory.Delete(
            Directory.GetDirectories(_sandbox.PathOf("store"), "releases", SearchOption.AllDirectories)[0],
            recursive: true
        );
        await tab.GoAsync(served.Address);

        Assert.Contains("Some of this dataset is damaged", await tab.TextAsync());
    }

    private async Task PublishAsync(string location)
    {
        await _sandbox.IngestAsync(
            "d",
            $"""
            location,date,measles
            {location},2026-01-03,30
            {location},2026-01-10,35
            {location},2026-01-17,41
            Late,2026-01-03,3
            Late,2026-01-10,5
            Stopped,2025-11-01,3
            Stopped,2025-11-08,5
            """
        );
        await _sandbox.RunAsync("forecast d --target measles");
    }
}
