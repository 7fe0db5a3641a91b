using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json;
using Bellwether.Models;
using Microsoft.Playwright;

namespace Bellwether.Tests.Dashboard;

/// <summary>The dashboard on what <c>up --demo</c> serves.</summary>
public class DemoTests(Chromium chromium, DemoServer demo)
{
    [Fact]
    public async Task The_demo_publishes_every_model_and_skips_none()
    {
        var published = (await GetAsync("datasets"))
            .ItemsAt("datasets")
            .SelectMany(dataset => dataset.ItemsAt("forecasts"))
            .Select(line => line.TextAt("model"));

        Assert.Equal(
            ["adapted", "seasonal", "imported"],
            ModelCatalog.All.Select(model => model.Name).Except(published)
        );
        Assert.DoesNotContain("Skipped", (await demo.UpAsync()).Printed);
    }

    [Theory]
    [InlineData("", 1, "Every location|Forecast trend|What needs attention|Unusually high")]
    [InlineData("dataset=demo-states", 1, "Level now|open alert|The level is high or very high in|VH Very high")]
    [InlineData("dataset=demo-counties", 2, "Surge class")]
    [InlineData("dataset=demo-monthly", 1, "Level now|Earlier years")]
    [InlineData("dataset=demo-outbreak", 1, "Forecast trend|open alert|There are no levels")]
    [InlineData(
        "view=location&dataset=demo-states",
        5,
        "Nowcast|Models compared|Reported at the time|Beds occupied|Since the forecast of|Earlier years"
    )]
    [InlineData("view=location&dataset=demo-monthly", 2, "What changed", "has no forecast whose outcome")]
    [InlineData("view=location&dataset=demo-counties", 4, "there were")]
    [InlineData(
        "view=why&model=seir",
        5,
        "Compartments|Reproduction number|Covariate weights by lag|Infected undocumented"
    )]
    [InlineData("view=why&model=deepcovid", 9, "Real-time|Retrospective|Input series")]
    [InlineData("view=why&model=simlr", 3, "Policy changes|Rates|Expert weights")]
    [InlineData("view=why&dataset=demo-counties", 4, "Features|Days|Interactions")]
    [InlineData("view=why&dataset=demo-states&model=pooled", 1, "Contributions|ED visits")]
    [InlineData(
        "view=why&dataset=demo-states",
        10,
        "Weights|What pooled says|What seasonal says|What seir says|were scored on"
    )]
    [InlineData("view=what-if&dataset=demo-states", 1, "Unchanged|Scenario")]
    [InlineData(
        "view=what-if&dataset=demo-states&over=season&covariate=coverage&change=-10&coverage=45&effectiveness=50",
        1,
        "Coverage -10 points|The direct effect|by way of spread"
    )]
    [InlineData("view=season&dataset=demo-states", 1, "Its total is|Earlier years|The most beds needed")]
    [InlineData("view=season&dataset=demo-monthly", 1, "The chance that the season is larger than")]
    [InlineData("view=season", 1, "no regular season")]
    [InlineData("view=what-if&model=simlr", 1, "tightens")]
    [InlineData("view=record&dataset=demo-states", 2, "baseline|95% intervals hold")]
    [InlineData("view=record&dataset=demo-counties", 0, "Last class right")]
    [InlineData("view=data&location=R03", 0, "Freshness|Unreported", "Revisions are learnt")]
    [InlineData("view=data&dataset=demo-states", 0, "Releases compared", "Cleaning changed no value")]
    public async Task Each_view_is_filled_and_sound_on_a_desktop_and_a_phone(
        string query,
        int charts,
        string phrases,
        string mayBeEmpty = "\0"
    )
    {
        await using var tab = await OpenAsync(query);

        foreach (var width in new[] { 1280, 360 })
        {
            await tab.Page.SetViewportSizeAsync(width, 800);
            await tab.AssertSoundAsync();
            var text = await tab.Page.Locator("main").TextContentAsync();
            Assert.All([.. phrases.Split('|'), "Simulated data."], phrase => Assert.Contains(phrase, text));
            Assert.Equal(charts, await tab.Page.Locator(".chart svg").CountAsync());
            Assert.All(await tab.Page.Locator(".notice.empty, .notice.error").AllInnerTextsAsync(), notice =>
                Assert.Contains(mayBeEmpty, notice, StringComparison.Ordinal)
            );
        }
    }

    [Fact]
    public async Task The_table_holds_the_APIs_figures_and_the_address_holds_its_order()
    {
        var forecasts = (await GetAsync("datasets/demo-states/forecasts"))
            .ItemsAt("forecasts")
            .OrderByDescending(forecast => forecast.NumberAt("horizons.1.median"))
            .ToList();
        await using var tab = await OpenAsync("dataset=demo-states");

        await tab.Page.GetByLabel("Forecast for", new() { Exact = true }).SelectOptionAsync("1");
        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Forecast" }).PressAsync("Enter");
        await using var shared = await chromium.OpenAsync(tab.Page.Url);

        Assert.Equal(
            forecasts.Select(forecast => forecast.TextAt("name")),
            (await shared.ColumnAsync("Forecasts by location", 1)).Select(name =>
                name.Replace(" Alert", "").Replace(" Unusual", "")
            )
        );
        Assert.Equal(
            Text.Readable(Math.Round(forecasts[0].NumberAt("horizons.1.median"))),
            (await shared.ColumnAsync("Forecasts by location", 6))[0]
        );

        var withTrend = forecasts
            .Zip(await shared.ColumnAsync("Forecasts by location", 8))
            .Where(pair => pair.First.At("outlook.trend").TryGetProperty("chanceOfGrowth", out _))
            .ToList();
        Assert.InRange(withTrend.Count, 45, 52);
        Assert.All(withTrend, pair =>
            Assert.Equal(
                100 * pair.First.NumberAt("outlook.trend.chanceOfGrowth"),
                double.Parse(pair.Second.Split(' ')[^1].TrimEnd('%'), CultureInfo.InvariantCulture),
                tolerance: 1.01
            )
        );
    }

    [Fact]
    public async Task A_keyboard_alone_finds_a_location_opens_it_and_downloads_its_forecast()
    {
        await using var tab = await OpenAsync("dataset=demo-states");

        await TabToAsync("Find a location");
        await tab.Page.Keyboard.TypeAsync("ohio");
        await TabToAsync("Ohio");
        await tab.Page.Keyboard.PressAsync("Enter");
        await TabToAsync("Download forecast (CSV)");
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.Keyboard.PressAsync("Enter"));

        using var http = new HttpClient();
        Assert.Equal(
            await http.GetStringAsync(
                new Uri(new(tab.Page.Url), "/api/v1/datasets/demo-states/forecasts?location=39&format=csv"),
                Cancel
            ),
            await File.ReadAllTextAsync(await download.PathAsync(), Cancel)
        );
        await tab.Page.GoBackAsync();
        Assert.StartsWith("Ohio", Assert.Single(await tab.ColumnAsync("Forecasts by location", 1)));
        Assert.Equal("Ohio", await tab.Page.EvaluateAsync<string>("document.activeElement.textContent"));
        await tab.Page.GetByLabel("Find a location").FillAsync("TX");
        Assert.StartsWith("Texas", Assert.Single(await tab.ColumnAsync("Forecasts by location", 1)));

        async Task TabToAsync(string name)
        {
            await tab.SettleAsync();
            for (
                var presses = 0;
                await tab.Page.EvaluateAsync<string>(
                    "(document.activeElement.labels?.[0] ?? document.activeElement).textContent"
                ) != name;
                presses++
            )
            {
                Assert.True(presses < 40, $"The keyboard does not reach '{name}'.");
                await tab.Page.Keyboard.PressAsync("Tab");
            }
        }
    }

    [Fact]
    public async Task The_map_names_a_state_under_the_pointer_and_opens_it()
    {
        await using var tab = await OpenAsync("dataset=demo-states");
        var shape = tab.Page.Locator(".area[data-code='08']");

        await shape.HoverAsync(new() { Force = true });
        var name = (await tab.TextAsync(".pointed")).Split(':')[0];
        await shape.ClickAsync(new() { Force = true });

        Assert.Equal($"Flu admissions: {name}", await tab.TextAsync("h2"));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task Less_mobility_lowers_the_scenario_and_leaves_the_published_forecast_beside_it()
    {
        await using var tab = await OpenAsync("view=what-if&target=cases&location=R01");

        await tab.Page.GetByLabel("Lever").SelectOptionAsync("mobility");
        await tab.Page.GetByLabel("Change, %").FillAsync("-30");
        await tab.Page.GetByLabel("Change, %").PressAsync("Enter");

        var published = await GetAsync("datasets/demo/forecasts?target=cases&model=seir&location=R01");
        Assert.Equal(
            Text.Readable(Math.Round(published.NumberAt("forecasts.0.horizons.13.median"))),
            (await tab.ColumnAsync("Medians of both runs", 2))[^1]
        );
        Assert.StartsWith("-", (await tab.ColumnAsync("Medians of both runs", 4))[^1]);
        Assert.Equal("2 Jun 2026", (await tab.ColumnAsync("Medians of both runs", 1))[0]);
        Assert.Contains("change=-30", tab.Page.Url);

        await tab.Page.GetByLabel("Change, %").FillAsync("-40");
        Assert.Contains("The form has changed", await tab.TextAsync());
        Assert.StartsWith("Mobility -30%", await tab.TextAsync(".scenario"));
    }

    private async Task<Tab> OpenAsync(string query)
    {
        Chromium.SkipIfAbsent();
        return await chromium.OpenAsync($"{(await demo.UpAsync()).Dashboard}?{query}");
    }

    private async Task<JsonElement> GetAsync(string route)
    {
        using var http = new HttpClient();
        return await http.GetFromJsonAsync<JsonElement>($"{(await demo.UpAsync()).Dashboard}api/v1/{route}", Cancel);
    }
}
