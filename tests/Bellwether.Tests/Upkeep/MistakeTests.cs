using System.Net;
using System.Net.Http.Json;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Ingesting;

namespace Bellwether.Tests.Upkeep;

public sealed class EmbeddedMistakeTests() : MistakeTests(null);

public sealed class AzureMistakeTests(Azurite azurite) : MistakeTests(azurite);

public abstract class MistakeTests(Azurite? azurite) : OperatedStore(azurite)
{
    private const string Forecasts = "datasets/d/forecasts?target=cases";

    [Fact]
    public async Task A_date_past_tomorrow_is_refused_by_command_and_over_HTTP()
    {
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.RunAsync("forecast d --target cases --as-of 2026-01-22");
        await using var served = await Sandbox.ServeAsync();

        var typed = await Sandbox.TryAsync("forecast d --target cases --as-of 2026-01-23");
        using var posted = await served.Http.PostAsJsonAsync(
            "datasets/d/forecasts",
            new { target = "cases", asOf = "2062-01-21" },
            Cancel
        );

        Assert.Equal(2, typed.Exit);
        Assert.Contains("in the future", typed.Error);
        Assert.Equal(HttpStatusCode.BadRequest, posted.StatusCode);
        Assert.Contains("in the future", (await TryIngestAsync(Weeks(), "--as-of 2062-01-21")).Error);
    }

    [Theory]
    [InlineData("2062-01-21")]
    [InlineData("2026-06-01")]
    public async Task A_store_that_holds_an_empty_run_of_format_1_serves_the_good_one(string asOf)
    {
        await Sandbox.IngestAsync("d", Weeks());
        var good = (await Sandbox.RunAsync("forecast d --target cases --format json")).Json.TextAt("run");
        Sandbox.Clock.Advance(TimeSpan.FromDays(200));
        using var archives = Sandbox.OpenArchives();
        var empty = LoadedModel
            .Untrained("d", "baseline", "cases", Step.Week)
            .Run(await archives.SnapshotAsync("d", On(asOf), Cancel));

        await archives.Runs.PublishAsync(empty, 1, Cancel);
        Assert.Equal(good, (await GetAsync(Forecasts)).TextAt("run"));

        await archives.Runs.PublishAsync(empty with { Header = empty.Header with { Locations = null } }, 1, Cancel);
        Assert.Equal(good, (await GetAsync(Forecasts)).TextAt("run"));
    }

    [Theory]
    [InlineData(1000, 30, "2026-01-17", "past values")]
    [InlineData(0.001, 30, "2026-01-17", "past values")]
    [InlineData(1000, 1, "2026-01-10", "past values")]
    [InlineData(1000, 1, "2026-01-17", "new values")]
    public async Task A_file_in_another_unit_is_refused_unless_forced(
        double scale,
        int weeks,
        string last,
        string cause
    )
    {
        await Sandbox.IngestAsync("d", Weeks("2026-01-10"), "--as-of 2026-01-14");
        var file = Weeks(last, scale: scale, count: weeks);

        var refused = await TryIngestAsync(file, "--step week --decimal point");

        Assert.Contains(cause, refused.Error);
        Assert.Contains("--force", refused.Error);
        Assert.Equal(50, await NewestValueAsync());
        await Sandbox.IngestAsync("d", file, "--step week --decimal point --force");
        Assert.Equal(50 * scale, await NewestValueAsync());
    }

    [Fact]
    public async Task A_file_of_one_week_that_has_trebled_is_no_change_of_unit()
    {
        await Sandbox.IngestAsync("d", Weeks("2026-01-10"), "--as-of 2026-01-14");
        await Sandbox.IngestAsync("d", Weeks(newest: 150, count: 1), "--step week");

        Assert.Equal(150, await NewestValueAsync());
    }

    [Fact]
    public async Task A_good_file_that_a_bad_one_superseded_is_not_called_stored_and_can_be_brought_back()
    {
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.IngestAsync("d", Weeks(newest: 99), "--supersede");

        Assert.Contains("Pass --supersede to go back", (await TryIngestAsync(Weeks())).Error);
        await Sandbox.IngestAsync("d", Weeks(), "--supersede");
        Assert.Equal(50, await NewestValueAsync());
        Assert.Contains("already stored", (await Sandbox.IngestAsync("d", Weeks())).Output);
    }

    [Fact]
    public async Task Of_two_contradictory_ingests_at_once_the_later_is_refused()
    {
        using var store = Open(Location);
        using var slow = new Archives(
            new InterruptedStore(store, 1, () => Sandbox.IngestAsync("d", Weeks(newest: 99))),
            Sandbox.Clock
        );
        var options = await new Ingestion(slow).OptionsAsync("d", null, null, Cancel);

        var refusal = await Assert.ThrowsAsync<BellwetherException>(() =>
            new Ingestion(slow).StoreAsync(options, [ReadText(Weeks(), options: options)], new(), Cancel)
        );

        Assert.Contains("contradicts", refusal.Message);
        Assert.Equal(99, await NewestValueAsync());
    }

    [Fact]
    public async Task A_retraction_leaves_a_release_out_remakes_its_forecasts_and_flags_its_models()
    {
        await StoreAGoodWeekAndAWrongOneAsync();
        var sound = await TrainAsync("--as-of 2026-01-14");
        var tainted = await TrainAsync("--promote");
        var before = await GetAsync(Forecasts);
        var lastWeek = (await GetAsync($"{Forecasts}&referenceDate=2026-01-17")).GetRawText();

        var said = (await Sandbox.RunAsync("releases retract d --as-of 2026-01-21 --reason mistyped")).Output;

        var after = await GetAsync(Forecasts);
        Assert.Equal(44, await NewestValueAsync());
        Assert.Equal(99, before.NumberAt("forecasts.0.newestValue"));
        Assert.Equal(44, after.NumberAt("forecasts.0.newestValue"));
        Assert.Contains("made again without", after.TextAt("warnings"));
        Assert.Contains(
            "retracted on 2026-01-21 (mistyped)",
            (await GetAsync($"datasets/d/forecasts?run={before.TextAt("run")}")).TextAt("warnings")
        );
        Assert.Equal(lastWeek, (await GetAsync($"{Forecasts}&referenceDate=2026-01-17")).GetRawText());
        Assert.Contains(tainted, said);
        Assert.DoesNotContain(sound, said);
        Assert.Contains("has been retracted", (await GetAsync("health")).TextAt("problems"));
        Assert.Contains("retracted: mistyped", (await Sandbox.RunAsync("releases list d")).Output);
        Assert.Contains("mistyped", (await Sandbox.RunAsync("store log")).Output);

        await TrainAsync("--promote");
        Assert.DoesNotContain("has been retracted", (await GetAsync("health")).TextAt("problems"));
    }

    [Fact]
    public async Task A_retracted_file_comes_back_only_on_purpose_and_its_correction_needs_no_flag()
    {
        await StoreAGoodWeekAndAWrongOneAsync();
        await Sandbox.RunAsync("releases retract d --as-of 2026-01-21");

        Assert.Contains("--supersede to restore", (await TryIngestAsync(Weeks(newest: 99))).Error);
        await Sandbox.IngestAsync("d", Weeks(newest: 99), "--supersede");
        Assert.Equal(99, await NewestValueAsync());

        await Sandbox.RunAsync("releases retract d --as-of 2026-01-21");
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.RunAsync("refresh");
        Assert.Equal(50, (await GetAsync(Forecasts)).NumberAt("forecasts.0.newestValue"));
    }

    [Fact]
    public async Task A_run_whose_only_release_is_retracted_is_withdrawn()
    {
        await Sandbox.IngestAsync("d", Weeks());
        await Sandbox.RunAsync("forecast d --target cases");

        Assert.Contains("is withdrawn", (await Sandbox.RunAsync("releases retract d --ingest 1")).Output);
        Assert.Equal(1, (await Sandbox.TryAsync("releases retract d --as-of 2026-01-01")).Exit);
    }

    [Fact]
    public async Task A_withdrawn_run_gives_way_to_the_one_before_and_a_refresh_does_not_bring_it_back()
    {
        await StoreAGoodWeekAndAWrongOneAsync();
        var id = (await GetAsync(Forecasts)).TextAt("run");

        await Sandbox.RunAsync($"runs withdraw d {id} --reason implausible");
        await Sandbox.RunAsync("refresh");

        Assert.Equal("2026-01-14", (await GetAsync(Forecasts)).TextAt("asOf"));
        Assert.Contains("(implausible)", (await GetAsync($"datasets/d/forecasts?run={id}")).TextAt("warnings"));
        Assert.Contains("withdrawn", (await Sandbox.RunAsync("runs list d")).Output);
    }

    [Fact]
    public async Task A_retired_model_is_neither_refreshed_nor_retrained_nor_the_default_until_it_is_resumed()
    {
        await Sandbox.IngestAsync("d", Weeks());
        await TrainAsync();
        await Sandbox.RunAsync("refresh");

        await Sandbox.RunAsync("models retire d --model deepcovid");

        Assert.DoesNotContain(
            "deepcovid",
            (await Sandbox.RunAsync("refresh")).Output + (await Sandbox.RunAsync("retrain")).Output
        );
        Assert.Equal("baseline", (await GetAsync(Forecasts)).TextAt("model"));
        Assert.Contains("retired", (await GetAsync($"{Forecasts}&model=deepcovid")).TextAt("warnings"));
        await Sandbox.RunAsync("models resume d --model deepcovid");
        Assert.Equal("deepcovid", (await GetAsync(Forecasts)).TextAt("model"));
    }

    [Fact]
    public async Task A_retired_feed_is_not_fetched_and_its_failure_is_no_problem()
    {
        await using (var publisher = new Loopback(Loopback.File(Weeks())))
        {
            await Sandbox.RunAsync($"ingest d {publisher.Address}cases.csv");
        }

        using var archives = Sandbox.OpenArchives();
        var feed = (await archives.Feeds.ListAsync("d", Cancel))[0];
        await archives.Feeds.SaveAsync("d", feed with { Error = "It is down." }, Cancel);

        await Sandbox.RunAsync($"feeds retire d {feed.Feed.Name}");
        await Sandbox.RunAsync("refresh");

        Assert.Equal("ok", (await GetAsync("health")).TextAt("status"));
        Assert.Contains("retired", (await Sandbox.RunAsync("feeds list d")).Output);
        Assert.Equal(50, await NewestValueAsync());
    }

    [Fact]
    public async Task A_removal_asks_first_and_spares_what_another_dataset_shares()
    {
        await StoreAGoodWeekAndAWrongOneAsync();
        await TrainAsync();
        await Sandbox.IngestAsync("id", Weeks(newest: 99));

        Assert.Contains(
            "2 releases, 0 feeds, 1 model version and 2 runs",
            (await Sandbox.TryAsync("datasets remove d")).Error
        );
        await Sandbox.RunAsync("datasets remove d --yes --reason trial");

        using var store = Open(Location);
        Assert.Equal(99, await NewestValueAsync(dataset: "id"));
        Assert.Single(await store.ListBlobsAsync("", Cancel));
        Assert.Contains("Checked 5 rows and 1 blob", (await Sandbox.RunAsync("store verify")).Output);
        Assert.Contains("trial", (await Sandbox.RunAsync("store log")).Output);
        await Sandbox.IngestAsync("d", Weeks());
        Assert.Equal(50, await NewestValueAsync());
    }
}
