using Bellwether.Core;
using Microsoft.Playwright;

namespace Bellwether.Benchmarks;

/// <summary>How long after a click on the map the page has drawn its answer.</summary>
internal static class MapClick
{
    private const int Clicks = 5;

    private const string Timed = """
        async (shape) => {
          const start = performance.now();
          shape.dispatchEvent(new MouseEvent("click", { bubbles: true }));
          do { await new Promise(requestAnimationFrame); } while (document.querySelector(".map"));
          await new Promise((painted) => setTimeout(painted));
          return performance.now() - start;
        }
        """;

    public static async Task RunAsync(string chromium, string address)
    {
        using var driver = await Playwright.CreateAsync();
        await using var browser = await driver.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] }
        );
        var page = await browser.NewPageAsync();
        var shapes = page.Locator(".area[data-code]");
        List<double> times = [];
        var count = 0;
        while (times.Count < Clicks)
        {
            await page.GotoAsync(address, new() { WaitUntil = WaitUntilState.NetworkIdle });
            await shapes.First.WaitForAsync();
            count = await shapes.CountAsync();
            times.Add(await shapes.Nth(count * times.Count / Clicks).EvaluateAsync<double>(Timed));
        }

        Console.WriteLine(
            $"  a click on the map of {count} shapes is answered in {Text.Readable(times.Max())} ms at most"
        );
    }
}
