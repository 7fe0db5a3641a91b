using Bellwether.Tests.Dashboard;
using Deque.AxeCore.Playwright;

namespace Bellwether.Tests.Reports;

public sealed class ReportTests(Chromium chromium) : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task The_headline_counts_levels_and_trends_and_the_worst_come_first()
    {
        await PublishAsync();
        var printed = (await _sandbox.RunAsync("report d --out @table.csv")).Output;
        var rows = (await File.ReadAllLinesAsync(_sandbox.PathOf("table.csv"), Cancel))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();

        Assert.Contains("Together the 2 locations reported 850 in the week to 2026-01-17.", printed);
        Assert.Contains($"The level is high or very high in 1 of 2 locations ({Markup}).", printed);
        Assert.Contains($"Growth is likely in 1 of 2 locations ({Markup}), and a decline in 1.", printed);
        Assert.Equal([(Markup, "very-high"), ("'=1+1", "very-low")], rows.Select(row => (row[2], row[5])));
    }

    [Fact]
    public async Task The_report_needs_nothing_else_and_is_sound_at_both_widths()
    {
        await PublishAsync();
        await _sandbox.RunAsync("report d --out @report.html");
        await using var served = await _sandbox.ServeAsync();
        var address = $"{served.Address}/api/v1/datasets/d/report";
        var written = await File.ReadAllTextAsync(_sandbox.PathOf("report.html"), Cancel);
        Assert.Equal(written, await served.Http.GetStringAsync(address, Cancel));

        await using var tab = await chromium.OpenAsync(address);
        foreach (var width in new[] { 1280, 360 })
        {
            await tab.Page.SetViewportSizeAsync(width, 800);
            Assert.Empty(
                (await tab.Page.RunAxe()).Violations.Select(finding => $"{finding.Id}: {finding.Nodes[0].Html}")
            );
            Assert.Equal(0, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth - innerWidth"));
        }

        Assert.Equal([address], tab.Requests);
        Assert.Equal(0, await tab.Page.Locator("script, img, link").CountAsync());
        Assert.Equal(["VH", "VL"], (await tab.Page.Locator(".mark").AllTextContentsAsync()).Order());
        Assert.Equal(3, await tab.Page.Locator("svg").CountAsync());
        Assert.Contains(Markup, await tab.TextAsync("table"));
    }

    [Fact]
    public async Task With_nothing_published_it_says_what_to_run()
    {
        await _sandbox.IngestAsync("d", "location,date,cases\nA,2026-01-10,5\nA,2026-01-17,7\n");

        Assert.Contains("bellwether forecast", (await _sandbox.TryAsync("report d --out @report.html")).Error);
    }

    private async Task PublishAsync()
    {
        var weeks = Enumerable
            .Range(0, 6)
            .Select(week => (Date: On("2025-12-13").AddDays(7 * week).Iso(), Up: 25 << week, Down: 1600 >> week));
        await _sandbox.IngestAsync(
            "d",
            "location,date,cases\n"
                + string.Concat(weeks.Select(week => $"{Markup},{week.Date},{week.Up}\n=1+1,{week.Date},{week.Down}\n"))
        );
        await _sandbox.IngestAsync(
            "d",
            $"location,low,moderate,high,very_high\n{Markup},100,200,300,400\n=1+1,100,200,300,400\n"
        );
        await _sandbox.IngestAsync(
            "d",
            MapTests.Collection((Markup, "[[0,0],[1,0],[1,1],[0,0]]"), ("=1+1", "[[1,0],[2,0],[2,1],[1,0]]"))
        );
        await _sandbox.RunAsync("forecast d --target cases --model prior");
    }
}
