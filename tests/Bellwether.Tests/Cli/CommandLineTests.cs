using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using Bellwether.Tests.Pipeline;

namespace Bellwether.Tests.Cli;

public sealed class CommandLineTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("", 2, "--help")]
    [InlineData("frobnicate", 2, "frobnicate")]
    [InlineData("forecast sim", 2, "--target")]
    [InlineData("forecast sim --target deaths --model magic", 2, "Choose from: ensemble, pooled, adapted, seir, ")]
    [InlineData("forecast sim --target deaths --as-of yesterday", 2, "a date such as")]
    [InlineData("forecast sim --target deaths --format xml", 2, "table, json, csv")]
    [InlineData(
        "train sim --model seir --target deaths --set steps=many --set forcing=2",
        2,
        "not '2'. Setting 'steps' must be a whole number"
    )]
    [InlineData("ingest sim @x.csv --as-of 2024-01-01 --backdate 1", 2, "not both")]
    [InlineData("ingest sim @x.csv --asof 2024-01-01", 2, "Unknown option '--asof'")]
    [InlineData("ingest Bad/Name @x.csv", 2, "lower-case letters")]
    [InlineData("ingest sim", 2, "no sources to fetch")]
    [InlineData("serve --host 0.0.0.0", 2, "BELLWETHER_KEY")]
    [InlineData("ingest sim @absent.csv", 1, "no such file")]
    [InlineData("ingest sim @absent.csv --level county", 1, "at state level")]
    [InlineData("forecast other --target deaths", 1, "Unknown dataset 'other'. Choose from: sim")]
    [InlineData("forecast sim --target measles", 1, "Unknown target 'measles'")]
    [InlineData("forecast sim --target deaths --location R99", 1, "Unknown location 'R99'. Choose from: R01")]
    [InlineData("forecast sim --target deaths --model seir", 1, "bellwether train sim --model seir --target deaths")]
    [InlineData("forecast sim --target deaths --as-of 2020-01-01", 1, "released by 2020-01-01")]
    public async Task A_call_that_cannot_be_met_says_what_to_do_and_leaves_the_store_as_it_was(
        string command,
        int exit,
        string message
    )
    {
        await _sandbox.IngestDailyAsync();
        var before = _sandbox.StoreFiles();

        var outcome = await _sandbox.TryAsync(command);

        Assert.Contains(message, outcome.Error);
        Assert.Equal((exit, ""), (outcome.Exit, outcome.Output));
        Assert.Equal(before, _sandbox.StoreFiles());
    }

    [Fact]
    public async Task Train_forecast_explain_and_scenario_work_together_on_an_archive()
    {
        await _sandbox.IngestDailyAsync();
        _sandbox.Write("settings.json", """{ "horizon": 7, "encoders": true }""");

        var training = await _sandbox.RunAsync(
            $"train sim --model seir --target cases --config @settings.json {Outbreaks.QuickSeir}"
        );
        var csv = (await _sandbox.RunAsync("forecast sim --target cases --location R01 --format csv")).Output.Split(
            '\n'
        );

        Assert.Contains("Training seir: 100%", training.Error);
        Assert.Equal("reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value", csv[0]);
        Assert.StartsWith("2024-04-19,cases,1,2024-04-20,R01,quantile,0.15,", csv[5]);
        Assert.Equal(1 + 7 * 23 + 1, csv.Length);
        Assert.Contains(
            "Allowing for immunity, R_e",
            (await _sandbox.RunAsync("explain sim --target cases --location R01")).Output
        );
        var scenario = (
            await _sandbox.RunAsync(
                "scenario sim --target cases --location R01 --change transmission=-20% --format json"
            )
        ).Json;
        await using var served = await _sandbox.ServeAsync();
        var posted = await served.PostAsync(
            "datasets/sim/scenarios",
            new
            {
                target = "cases",
                location = "R01",
                changes = new[] { new { covariate = "transmission", scale = 0.8 } },
            }
        );
        Assert.True(scenario.NumberAt("differences.6.difference") < 0);
        Assert.Equal(scenario.ToString(), posted.ToString());
    }

    [Fact]
    public async Task A_weekly_backtest_uses_the_snapshot_of_the_day_before_and_scores_beside_the_baseline()
    {
        await _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 3, weeks: 40).Csv());

        var backtest = await _sandbox.RunAsync(
            "backtest d --model baseline --target flu-admissions --from 2025-12-27 --to 2026-01-10 --out @out"
        );

        Assert.Equal(
            ["2025-12-27-baseline.csv", "2026-01-03-baseline.csv", "2026-01-10-baseline.csv"],
            Directory.GetFiles(_sandbox.PathOf("out")).Select(Path.GetFileName).Order()
        );
        Assert.Equal(
            (await _sandbox.RunAsync("forecast d --target flu-admissions --as-of 2026-01-02 --format csv")).Output,
            File.ReadAllText(_sandbox.PathOf("out/2026-01-03-baseline.csv"))
        );
        Assert.Contains("the 27 tasks", backtest.Output);
    }

    [Fact]
    public async Task Up_with_the_demo_serves_an_explained_forecast_that_says_it_is_simulated()
    {
        var answer = await UpAsync("--demo", "datasets/demo/explanations?target=cases&location=R01&model=prior");

        Assert.Equal(("prior", "True"), (answer.TextAt("model"), answer.TextAt("simulated")));
        Assert.StartsWith("Simulated data.", answer.TextAt("explanations.0.sentences.0"));
    }

    [Fact]
    public async Task Up_with_no_file_fetches_CDCs_sources_trains_and_serves()
    {
        // The process reads the real clock, so the simulated weeks are moved to end just before today.
        var cdc = new FakeCdc(
            new(seed: 1, states: 4, weeks: 60)
            {
                LastWeek = TimeProvider.System.Today().AddDays(-7).EndOfWeek(DayOfWeek.Saturday),
            }
        );
        new[] { FakeCdc.Preliminary, FakeCdc.Final, FakeCdc.Nssp }
            .ToList()
            .ForEach(resource => cdc.Publish(resource, weeksAgo: 0));
        await using var server = new Loopback(cdc.AnswerAsync);
        _sandbox.Environment["BELLWETHER_SOCRATA_URL"] = _sandbox.Environment["BELLWETHER_EPIDATA_URL"] =
            server.Address;

        var answer = await UpAsync("", "datasets/respiratory/forecasts?target=flu-admissions");

        Assert.Equal(
            ("prior", 4, 49),
            (answer.TextAt("model"), answer.ItemsAt("forecasts").Length, answer.ItemsAt("withheld").Length)
        );
    }

    [Fact]
    public async Task Up_with_an_old_file_forecasts_from_where_it_ends()
    {
        var file = _sandbox.Write(
            "Measles 2019.csv",
            "location,date,cases\nA,2019-01-05,3\nA,2019-01-12,5\nA,2019-01-19,4\n"
        );

        var answer = await UpAsync(file, "datasets/measles-2019/forecasts?model=prior");

        Assert.Equal(
            ("prior", "2019-01-26", "True"),
            (answer.TextAt("model"), answer.TextAt("referenceDate"), answer.TextAt("revisedData"))
        );
    }

    // Runs the real program, in a far time zone and another language.
    private async Task<JsonElement> UpAsync(string argument, string route)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "bellwether.dll");
        var start = new ProcessStartInfo(
            "dotnet",
            [program, "up", .. new[] { argument }.Where(word => word != ""), "--port", "0"]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        _sandbox
            .Environment.Concat([new("TZ", "Pacific/Kiritimati"), new("LANG", "de_DE.UTF-8")])
            .ToList()
            .ForEach(variable => start.Environment[variable.Key] = variable.Value);
        using var process = Process.Start(start)!;
        try
        {
            var errors = process.StandardError.ReadToEndAsync(Cancel);
            while (await process.StandardOutput.ReadLineAsync(Cancel) is { } line)
            {
                if (line.Split("Listening on ") is ["", var address])
                {
                    using var http = new HttpClient();
                    return await http.GetFromJsonAsync<JsonElement>($"{address}/api/v1/{route}", Cancel);
                }
            }

            throw new InvalidOperationException(await errors);
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync(Cancel);
        }
    }
}
