using Bellwether.Tests.Dashboard;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Bellwether.Tests.Dashboard;

/// <summary>
/// The machine's own Chromium, started when a test first needs it. It can resolve no name, so it reaches nothing but
/// loopback.
/// </summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string? Program = Environment.GetEnvironmentVariable("BELLWETHER_TEST_CHROMIUM")
        ?? (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in new[] { "chromium", "chromium-browser", "google-chrome" }
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> _started = new(async () =>
    {
        var driver = await Playwright.CreateAsync();
        string[] flags =
        [
            "--disable-background-networking",
            "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ];
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = Program, Args = flags }));
    });

    public static void SkipIfAbsent() =>
        Assert.SkipWhen(Program is null, "Chromium is not on the PATH, and BELLWETHER_TEST_CHROMIUM does not name it.");

    internal async Task<Tab> OpenAsync(string address, int width = 1280, string locale = "en-US")
    {
        SkipIfAbsent();

        // West of Greenwich, where a date read as local time would be a day early.
        var page = await (await _started.Value).Browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 800 },
                Locale = locale,
                TimezoneId = "America/Los_Angeles",
            }
        );
        var tab = new Tab(page);
        await tab.GoAsync(address);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (_started.IsValueCreated)
        {
            var (driver, browser) = await _started.Value;
            await browser.CloseAsync();
            driver.Dispose();
        }
    }
}
