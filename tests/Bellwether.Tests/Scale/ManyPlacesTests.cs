using System.Net;
using System.Text.Json;
using Bellwether.Core.Places;
using Bellwether.Functions.Http;
using Bellwether.Models;
using Bellwether.Training.Prior.Simulation;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Scale;

public sealed class ManyPlacesTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-02-01");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void A_sample_is_of_any_code_and_keeps_its_places_when_more_come()
    {
        var codes = Enumerable.Range(0, 5000).Select(number => $"{number:D5}").ToList();

        var drawn = LocationDraw.Of(codes, 200);

        Assert.All(codes.Chunk(1000), fifth => Assert.InRange(fifth.Intersect(drawn).Count(), 20, 60));
        Assert.Subset(drawn.ToHashSet(), LocationDraw.Of([.. codes, "new", "newer"], 200).Intersect(codes).ToHashSet());
    }

    [Fact]
    public async Task Training_reads_only_the_sample_and_its_version_forecasts_every_place()
    {
        await _sandbox.IngestAsync("d", Districts(PlaceSample.Size + 30));
        using var archives = _sandbox.OpenArchives();
        var all = await archives.SnapshotAsync("d", null, Cancel);
        var sample = PlaceSample.Of(all, "cases", Step.Week);
        var recipe = new Recipe("pooled", "cases", Settings: Set("batches=20", "networks=2"));

        var version = Trainers.Train(all, recipe, null, Cancel).Version;

        Assert.Equal(PlaceSample.Size, sample.Published("cases", Step.Week).Count);
        Assert.Equal(Trainers.Train(sample, recipe, null, Cancel).Version.Manifest.Version, version.Manifest.Version);
        Assert.Equal(PlaceSample.Size + 30, LoadedModel.From(version).Run(all, explain: false).Forecasts.Count);
    }

    [Fact]
    public async Task Kept_replays_give_the_version_that_fresh_ones_do_even_after_a_late_correction()
    {
        const string Train = "train d --model ensemble --target cases --set members=seasonal,prior --set weeks=6";
        var story = new Story(3, Step.Week, places: 3, periods: 60);
        await _sandbox.IngestAsync("d", story.Csv(), "--backdate 1");
        await _sandbox.RunAsync($"{Train} --as-of 2026-01-25");
        await AssertSameWithoutReplaysAsync();

        story.Counts["District A"][^4] *= 3;
        await _sandbox.IngestAsync("d", story.Csv(), "--backdate 1 --supersede");
        await AssertSameWithoutReplaysAsync();

        async Task AssertSameWithoutReplaysAsync()
        {
            var withReplays = (await _sandbox.RunAsync(Train)).Output;
            Directory.Delete(_sandbox.PathOf("store/blobs/replays"), recursive: true);
            Assert.Equal((await _sandbox.RunAsync(Train)).Output, withReplays);
        }
    }

    [Fact]
    public async Task The_overviews_pages_hold_every_place_once_in_order_of_attention()
    {
        await PublishAsync(25);
        await using var api = await _sandbox.ServeAsync();
        List<string> paged = [];

        for (var next = "datasets/d/overview?limit=10"; next is not null; )
        {
            var page = await api.GetAsync(next);
            paged.AddRange(page.ItemsAt("locations").Select(place => place.TextAt("location")));
            next = page.TryGetProperty("next", out var address) ? address.GetString() : null;
        }

        Assert.Equal(25, paged.Count);
        Assert.Equal(
            (await api.GetAsync("datasets/d/overview")).ItemsAt("locations").Select(place => place.TextAt("location")),
            paged
        );
    }

    [Fact]
    public async Task A_slip_in_a_large_run_names_the_codes_nearby()
    {
        await PublishAsync(310);
        await using var api = await _sandbox.ServeAsync();

        using var answer = await api.Http.GetAsync("datasets/d/forecasts?location=P029x", Cancel);

        Assert.Matches("Choose from: P0290, .* a few of 310", await answer.Content.ReadAsStringAsync(Cancel));
    }

    [Fact]
    public async Task A_streamed_page_has_the_rows_of_single_ones_and_can_be_zipped_and_revalidated()
    {
        const string Route = "datasets/d/forecasts?with=samples";
        await PublishAsync(20);
        await using var api = await _sandbox.ServeAsync();
        using var zipping = new HttpClient(new HttpClientHandler { AutomaticDecompression = DecompressionMethods.GZip })
        {
            BaseAddress = api.Http.BaseAddress,
        };

        using var plain = await api.Http.GetAsync(Route, Cancel);
        var body = await plain.Content.ReadAsStringAsync(Cancel);

        Assert.True(plain.Headers.TransferEncodingChunked);
        Assert.Equal(body, await zipping.GetStringAsync(Route, Cancel));
        Assert.Equal(
            (await api.GetAsync($"{Route}&location=P0013")).TextAt("forecasts.0"),
            JsonElement.Parse(body).TextAt("forecasts.13")
        );
        api.Http.DefaultRequestHeaders.IfNoneMatch.Add(plain.Headers.ETag!);
        Assert.Equal(HttpStatusCode.NotModified, (await api.Http.GetAsync(Route, Cancel)).StatusCode);
    }

    [Fact]
    public async Task Costly_work_is_not_begun_for_a_caller_who_has_gone_and_too_many_are_refused()
    {
        using var costly = new CostlyWork();
        using var gone = new CancellationTokenSource();
        var release = new TaskCompletionSource<int>();
        var holding = Enumerable
            .Range(0, Math.Max(1, Environment.ProcessorCount / 2))
            .Select(_ => costly.InTurnAsync(() => release.Task, true, Cancel))
            .ToList();
        var waiting = Enumerable
            .Range(0, CostlyWork.MostWaiting)
            .Select(_ => costly.InTurnAsync(() => Task.FromResult(1), true, gone.Token))
            .ToList();

        var refused = await Assert.ThrowsAsync<Microsoft.AspNetCore.Http.BadHttpRequestException>(() =>
            costly.InTurnAsync(() => release.Task, true, Cancel)
        );
        await gone.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(waiting));
        release.SetResult(0);
        await Task.WhenAll(holding);

        Assert.Equal(429, refused.StatusCode);
        Assert.All(waiting, each => Assert.True(each.IsCanceled));
    }

    private static string Districts(int count) =>
        "place,date,cases\n"
        + string.Concat(
            from place in Enumerable.Range(0, count)
            from back in Enumerable.Range(0, 30)
            select $"P{place:D4},{Story.Newest.AddDays(-7 * back).Iso()},{20 + place % 17 + (back * back + place) % 7}\n"
        );

    private async Task PublishAsync(int places)
    {
        await _sandbox.IngestAsync("d", Districts(places));
        await _sandbox.RunAsync("forecast d --target cases");
    }
}
