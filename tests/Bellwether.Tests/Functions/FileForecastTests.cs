using System.Diagnostics;
using System.Net;

namespace Bellwether.Tests.Functions;

public sealed class FileForecastTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task It_answers_as_prior_would_on_the_ingested_file_and_stores_nothing()
    {
        await _sandbox.IngestAsync("d", EditorTests.Weeks());
        await _sandbox.RunAsync("forecast d --target measles --model prior");
        await using var api = await _sandbox.ServeAsync();
        var stored = await api.GetAsync("datasets/d/forecasts");
        var before = _sandbox.StoreFiles();

        var answer = await api.PostFileAsync("forecast", EditorTests.Weeks());

        Assert.Equal(stored.TextAt("forecasts"), answer.TextAt("forecasts"));
        Assert.Equal(before, _sandbox.StoreFiles());
    }

    [Theory]
    [InlineData("dateOrder=day-first", "2025-11-12")]
    [InlineData("date-order=month-first&step=day", "2025-12-11")]
    public async Task The_reading_flags_are_parameters_and_old_data_are_forecast_from_their_end(
        string flags,
        string newest
    )
    {
        const string Ambiguous = "day,cases\n01/11/2025,3\n02/11/2025,4\n03/11/2025,6\n12/11/2025,5\n";
        await using var api = await _sandbox.ServeAsync();

        using var asked = await api.Http.PostAsync("forecast", new StringContent(Ambiguous), Cancel);
        var answer = await api.PostFileAsync($"forecast?{flags}&absent=zero", Ambiguous);

        Assert.Contains("--date-order", await asked.Content.ReadAsStringAsync(Cancel));
        Assert.Equal(newest, answer.TextAt("newestDatum"));
    }

    [Fact]
    public async Task It_needs_a_readers_key_and_refuses_a_file_over_its_limit()
    {
        await using var api = await _sandbox.ServeAsync(key: "reader");
        using var large = new HttpRequestMessage(HttpMethod.Post, "forecast?code=reader")
        {
            Content = new ByteArrayContent(new byte[(10 << 20) + 1]),
            Headers = { ExpectContinue = true },
        };

        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await api.Http.PostAsync("forecast", new StringContent("a"), Cancel)).StatusCode
        );
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await api.Http.SendAsync(large, Cancel)).StatusCode);
    }

    [Theory]
    [InlineData("python3", "send_data.py")]
    [InlineData("Rscript", "send_data.R")]
    public async Task The_manuals_examples_print_the_medians(string program, string script)
    {
        Assert.SkipUnless(
            Environment
                .GetEnvironmentVariable("PATH")!
                .Split(Path.PathSeparator)
                .Any(folder => File.Exists(Path.Combine(folder, program))),
            $"{program} is not on the PATH."
        );
        await using var api = await _sandbox.ServeAsync(key: "reader");
        var start = new ProcessStartInfo(
            program,
            [
                Path.Combine(Repository, "docs", "tutorials", script),
                api.Address,
                _sandbox.Write("weeks.csv", EditorTests.Weeks()),
            ]
        )
        {
            RedirectStandardOutput = true,
            Environment = { ["BELLWETHER_KEY"] = "reader", ["no_proxy"] = "*" },
        };

        using var example = Process.Start(start)!;
        var printed = await example.StandardOutput.ReadToEndAsync(Cancel);

        var median = (await api.PostFileAsync("forecast?code=reader", EditorTests.Weeks())).NumberAt(
            "forecasts.0.horizons.3.median"
        );
        Assert.Matches($@"A\s+2026-02-14\s+{Math.Round(median)}\b", printed);
    }
}
