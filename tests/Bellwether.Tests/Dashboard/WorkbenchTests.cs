using System.Net;
using Bellwether.Storage.Backends;
using Bellwether.Tests.Formats;
using Microsoft.Playwright;

namespace Bellwether.Tests.Dashboard;

/// <summary>A week's work for someone with no terminal, in Spanish.</summary>
public sealed class WorkbenchTests(Chromium chromium, Azurite azurite) : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-03-11");

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData(false, 1280)]
    [InlineData(false, 360)]
    [InlineData(true, 1280)]
    [InlineData(true, 360)]
    public async Task A_workbook_is_dropped_asked_about_approved_and_printed_and_the_next_needs_no_answer(
        bool isInAzurite,
        int width
    )
    {
        Chromium.SkipIfAbsent();
        _sandbox.Environment[Stores.Variable] = isInAzurite ? azurite.NewAccount() : _sandbox.PathOf("store");
        await using var up = await RunningUp.StartAsync(_sandbox, "--blank");
        await using var tab = await chromium.OpenAsync(up.Workbench, width, locale: "es-PE");
        Assert.DoesNotContain("editor", tab.Page.Url);

        // The first of each month could as well be the first days of January.
        await DropAsync(
            "Dengue año 2026.xlsx",
            Enumerable.Range(1, 38).Select(back => On("2026-03-01").AddMonths(-back))
        );
        await tab.AssertSoundAsync();
        await PressAsync("Primero el día");
        Assert.Equal(["Casos, por mes"], await tab.ColumnAsync("Señales", 1));
        await tab.AssertSoundAsync();
        await PressAsync("Guardar en dengue-ano-2026");
        await tab.Page.GetByLabel("Una nota para los lectores").FillAsync("Faltan dos clínicas de Piura.");
        await tab.AssertSoundAsync();
        await PressAsync("Aprobar y publicar");

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => PressAsync("Descargar el boletín"));
        var bulletin = WebUtility.HtmlDecode(await File.ReadAllTextAsync(await download.PathAsync(), Cancel));
        Assert.All(["<html lang='es'>", "Nota del editor: Faltan dos clínicas de Piura.", "febrero de 2026"], phrase =>
            Assert.Contains(phrase, bulletin)
        );
        await tab.AssertSoundAsync();

        _sandbox.Clock.Advance(TimeSpan.FromDays(28));
        await DropAsync("marzo.xlsx", [On("2026-03-01")]);
        await PressAsync("Guardar en dengue-ano-2026");
        await tab.Page.GetByText("Publicado, para").WaitForAsync();
        await tab.AssertSoundAsync();
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Ver lo que ven los lectores" }).ClickAsync();
        Assert.Contains("Faltan dos clínicas de Piura.", await tab.TextAsync());
        await tab.AssertSoundAsync();

        Task PressAsync(string name) => tab.Page.GetByRole(AriaRole.Button, new() { Name = name }).ClickAsync();

        async Task DropAsync(string name, IEnumerable<DateOnly> months)
        {
            var rows =
                from month in months
                from place in "Piura Tumbes".Split(' ')
                select new[]
                {
                    $"01/{month.Month:00}/{month.Year}",
                    place,
                    $"{10 * place.Length + 30 * Math.Abs(month.Month - 8) + month.DayNumber % 11}",
                };
            var content = Convert.ToBase64String(
                Saving.Ways["xlsx"]([
                    ["Fecha", "Provincia", "Casos"],
                    .. rows,
                ])
            );
            var dropped = await tab.Page.EvaluateHandleAsync(
                """
                ([name, content]) => {
                  const data = new DataTransfer();
                  data.items.add(new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name));
                  return data;
                }
                """,
                new[] { name, content }
            );
            await tab.Page.Locator(".drop").DispatchEventAsync("drop", new { dataTransfer = dropped });
        }
    }
}
