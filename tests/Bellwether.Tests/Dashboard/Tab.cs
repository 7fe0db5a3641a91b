using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Bellwether.Tests.Dashboard;

/// <summary>A page, with every request that it has made and every error that it has met.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public Tab(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(60_000);
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Dialog += (_, dialog) => Errors.Enqueue($"A dialog opened: {dialog.Message}");
        page.Console += (_, message) =>
        {
            if (message.Type is "error" or "warning")
            {
                Errors.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    public ConcurrentQueue<string> Errors { get; } = new();

    public async Task GoAsync(string address)
    {
        await Page.GotoAsync(address);
        await SettleAsync();
    }

    /// <summary>Waits until nothing has been loading or drawing for several frames.</summary>
    public Task SettleAsync() =>
        Page.EvaluateAsync(
            """
            async () => {
              const isBusy = () => document.querySelector("[aria-busy=true]") || !document.querySelector("main");
              for (let quiet = 0; quiet < 6; quiet = isBusy() ? 0 : quiet + 1) {
                await new Promise(requestAnimationFrame);
              }
            }
            """
        );

    public async Task<string> TextAsync(string selector = "main")
    {
        await SettleAsync();
        return await Page.Locator(selector).First.InnerTextAsync();
    }

    public async Task<IReadOnlyList<string>> ColumnAsync(string table, int column)
    {
        await SettleAsync();
        return await Page.Locator($"[aria-label='{table}'] tbody tr > :nth-child({column})").AllInnerTextsAsync();
    }

    /// <summary>
    /// No error, no finding by axe, no sideways scrolling, no blank chart, and no request to another host.
    /// </summary>
    public async Task AssertSoundAsync()
    {
        await SettleAsync();
        Assert.Empty(Errors);
        Assert.All(Requests, url =>
            Assert.Equal(new Uri(Page.Url).Authority, new Uri(url.Replace("blob:", "")).Authority)
        );
        Assert.Equal(0, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth - innerWidth"));
        Assert.Equal(0, await Page.Locator(".chart:not(:has(.role-mark path))").CountAsync());
        Assert.DoesNotMatch("NaN|undefined|Invalid", await Page.Locator("main").TextContentAsync());
        Assert.Empty((await Page.RunAxe()).Violations.Select(finding => $"{finding.Id}: {finding.Nodes[0].Html}"));
    }

    public async ValueTask DisposeAsync() => await Page.CloseAsync();
}
