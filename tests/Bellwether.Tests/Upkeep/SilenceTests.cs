using System.Net;
using Bellwether.Core.Scoring;

namespace Bellwether.Tests.Upkeep;

public sealed class EmbeddedSilenceTests() : SilenceTests(null);

public sealed class AzureSilenceTests(Azurite azurite) : SilenceTests(azurite);

public abstract class SilenceTests(Azurite? azurite) : OperatedStore(azurite)
{
    [Fact]
    public async Task Files_that_stop_coming_go_stale_until_the_dataset_is_marked_finished()
    {
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.RunAsync("forecast d --target cases");
        Sandbox.Clock.Advance(TimeSpan.FromDays(7));
        Assert.Equal("False False ok", await StalenessAsync());

        Sandbox.Clock.Advance(TimeSpan.FromDays(180));
        await Sandbox.RunAsync("refresh");
        Assert.Equal("True True degraded", await StalenessAsync());

        await Sandbox.RunAsync("datasets finish d");
        Assert.Equal("False False ok", await StalenessAsync());
    }

    [Fact]
    public async Task Weekly_data_that_come_every_four_weeks_are_judged_by_that_rhythm()
    {
        await Sandbox.IngestAsync("d", Weeks("2025-12-20"), "--as-of 2025-12-24");
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.RunAsync("forecast d --target cases");

        Sandbox.Clock.Advance(TimeSpan.FromDays(28));
        Assert.Equal("False False ok", await StalenessAsync());
        Sandbox.Clock.Advance(TimeSpan.FromDays(10));
        Assert.Equal("True True degraded", await StalenessAsync());
    }

    [Fact]
    public async Task A_monitor_can_ask_for_a_status_code_and_use_HEAD()
    {
        await using var served = await Sandbox.ServeAsync();
        Assert.Equal(HttpStatusCode.OK, await HeadAsync("health"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await HeadAsync("health?strict=true"));

        await Sandbox.IngestAsync("d", Weeks());
        Assert.Equal(HttpStatusCode.OK, await HeadAsync("health?strict=true"));
        Assert.Equal(HttpStatusCode.OK, await HeadAsync("datasets"));

        async Task<HttpStatusCode> HeadAsync(string route)
        {
            using var request = new HttpRequestMessage(HttpMethod.Head, route);
            using var response = await served.Http.SendAsync(request, Cancel);
            return response.StatusCode;
        }
    }

    [Fact]
    public async Task The_server_retrains_on_Thursday_at_one()
    {
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.RunAsync("train d --model baseline --target cases");
        await using var served = await Sandbox.ServeAsync();

        // The timers wait a minute at a time, on threads of their own.
        for (
            var waits = 0;
            waits < 2000
                && (await served.GetAsync("health"))
                    .TextAt("datasets.0.models.0.version")
                    .StartsWith("2026-01-21", StringComparison.Ordinal);
            waits++
        )
        {
            Sandbox.Clock.Advance(TimeSpan.FromMinutes(Sandbox.Clock.Today() == On("2026-01-21") ? 60 : 1));
            await Task.Delay(5, Cancel);
        }

        Assert.StartsWith("2026-01-22", (await served.GetAsync("health")).TextAt("datasets.0.models.0.version"));
        Assert.True(Sandbox.Clock.GetUtcNow().Hour >= 1);
    }

    [Theory]
    [InlineData(0.9, 0.95, false)]
    [InlineData(1.5, 0.95, true)]
    [InlineData(0.9, 0.5, true)]
    public async Task A_model_whose_recent_scores_or_coverage_trail_the_baseline_is_a_problem(
        double score,
        double coverage,
        bool isBehind
    )
    {
        await Sandbox.IngestAsync("d", Weeks());
        await TrainAsync();
        using var archives = Sandbox.OpenArchives();
        ModelScores[] models = [Scored("deepcovid", score, coverage), Scored("baseline", 1, 0.9)];
        await archives.Scores.SaveAsync(
            new("d", "cases", Step.Week, "", null, false, false, "baseline", models, [], []),
            Cancel
        );

        Assert.Equal(isBehind, (await GetAsync("health")).TextAt("problems").Contains("fallen behind the baseline"));

        // Twenty good weeks, and then the eight that count.
        static ModelScores Scored(string model, double score, double coverage) =>
            new(
                model,
                new(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0),
                null,
                null,
                null,
                [],
                [
                    .. Enumerable
                        .Range(0, 28)
                        .Select(week => new Slice(
                            null,
                            On("2025-07-12").AddDays(7 * week),
                            8,
                            week < 20 ? 0.5 : score,
                            0.5,
                            week < 20 ? 1 : coverage
                        )),
                ]
            );
    }

    private async Task<string> StalenessAsync()
    {
        await using var served = await Sandbox.ServeAsync();
        var forecast = (await served.GetAsync("datasets/d/forecasts")).TextAt("forecasts.0.stale");
        var dataset = (await served.GetAsync("datasets")).TextAt("datasets.0.stale");
        return $"{forecast} {dataset} {(await served.GetAsync("health")).TextAt("status")}";
    }
}
