using System.Security.Cryptography;
using System.Text;
using Bellwether.Core.Alerts;
using Bellwether.Models;

namespace Bellwether.Tests.Pipeline;

public sealed class AlertingTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void An_alert_does_not_flap_around_its_chance()
    {
        var run = LoadedModel
            .Untrained("test", "prior", "flu-admissions", Step.Week)
            .Run(Outbreaks.WeeklySnapshot, "01");
        var rule = new AlertRule("r", "flu-admissions", [], AlertCondition.Growth, null, 0.5, 0);
        var outlook = run.Forecasts[0].Outlook!;
        AlertEvent? last = null;
        List<string> seen = [];

        foreach (var (week, chance) in new[] { 0.4, 0.55, 0.1, 0.45, 0.6, 0.3, 0.2, 0.45, 0.5 }.Index())
        {
            var header = run.Header with { ReferenceDate = run.Header.ReferenceDate.AddDays(7 * week) };
            var forecast = run.Forecasts[0] with { Outlook = outlook with { Trend = new(chance) } };
            var change = rule.After(last, AlertEvidence.Of(rule, header, forecast)!);
            last = change ?? last;
            seen.AddRange(change is null ? [] : [$"{week} {change.Kind.Name()}"]);
        }

        Assert.Equal(["1 fired", "6 cleared", "8 fired"], seen);
    }

    [Fact]
    public async Task The_night_fires_a_rule_and_the_webhook_gets_it_once_signed_even_after_being_down()
    {
        var isDown = true;
        List<(string Signature, byte[] Body)> received = [];
        await using var receiver = new Loopback(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body, Cancel);
            context.Response.StatusCode = isDown ? 503 : 204;
            received.AddRange(
                isDown ? [] : [(context.Request.Headers["Bellwether-Signature"].ToString(), body.ToArray())]
            );
        });
        _sandbox.Environment["BELLWETHER_WEBHOOK_URL"] = $"{receiver.Address}hook";
        _sandbox.Environment["BELLWETHER_WEBHOOK_SECRET"] = "secret";
        await PrepareAsync();
        await _sandbox.RunAsync("forecast d --target flu-admissions");

        var firstNight = await _sandbox.TryAsync("refresh");
        isDown = false;
        await _sandbox.RunAsync("refresh");
        await _sandbox.RunAsync("refresh");

        await using var served = await _sandbox.ServeAsync();
        var (signature, sent) = Assert.Single(received);
        Assert.Contains("Published", firstNight.Output);
        Assert.Contains("did not take an alert", firstNight.Error);
        Assert.Equal($"sha256={Convert.ToHexStringLower(HMACSHA256.HashData("secret"u8, sent))}", signature);
        Assert.Equal(
            Encoding.UTF8.GetString(sent),
            Assert.Single((await served.GetAsync("datasets/d/alerts")).ItemsAt("open")).GetRawText()
        );
        Assert.Contains("the level of flu-admissions is very high", Json.Read<AlertEvent>(sent).Reason);
    }

    [Fact]
    public async Task A_backtest_says_how_often_a_rule_was_right_and_scores_the_outlooks()
    {
        await PrepareAsync();

        var said = (
            await _sandbox.RunAsync(
                "backtest d --model prior --target flu-admissions --from 2025-12-06 --to 2026-01-03 --out @out "
                    + "--alert flu-admissions-high"
            )
        ).Output;

        Assert.Contains("would have fired 1 time with a known outcome, and been right in 1", said);
        Assert.Contains("a median of 1 day before", said);
        Assert.Matches(@"prior\s+trend\s+\d+\s", said);
    }

    // The first state is always high, and the second never.
    private async Task PrepareAsync()
    {
        await _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 2, weeks: 40).Csv());
        await _sandbox.IngestAsync("d", "location,low,moderate,high,very_high\n01,1,2,3,4\n02,1,2,90000,100000\n");
        await _sandbox.RunAsync("alerts add d --target flu-admissions");
    }
}
