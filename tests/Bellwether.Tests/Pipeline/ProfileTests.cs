using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Formats.Profiles;
using Bellwether.Models.Pooled;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Pipeline;

public class ProfileTests
{
    [Theory]
    [InlineData("North", "", "none")]
    [InlineData("California", "", "us")]
    [InlineData("California", "--profile none", "none")]
    [InlineData("North", "--profile us-respiratory", "us-respiratory")]
    public async Task A_dataset_gets_the_profile_that_its_files_show_or_its_user_names(
        string place,
        string flags,
        string profile
    )
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("d", $"date,location,cases\n2026-01-01,{place},4\n2026-01-02,{place},6\n", flags);
        await using var served = await sandbox.ServeAsync();

        Assert.Equal(profile, (await served.GetAsync("datasets")).TextAt("datasets.0.profile"));
    }

    [Fact]
    public async Task A_users_own_break_is_kept_from_the_models()
    {
        using var sandbox = new Sandbox();
        var csv = new SimulatedSeasons(seed: 1).Csv(releases: 1);
        sandbox.Write("local.json", """{"breaks": [{"signal": "flu-admissions", "to": "2024-12-31"}]}""");
        await sandbox.IngestAsync("d", csv);

        await sandbox.IngestAsync("d", csv, "--profile @local.json");

        using var archives = sandbox.OpenArchives();
        var series = (await archives.SnapshotAsync("d", null, Cancel)).Comparable("flu-admissions")["01"];
        Assert.Equal(On("2025-01-04"), series.Known.First().Date);
    }

    [Theory]
    [InlineData("""{"seasonStartMonth": 13}""", "seasonStartMonth must be from 1 to 12")]
    [InlineData("""{"holidays": [{"name": "leap", "month": 2, "day": 29}]}""", "'leap' needs a month and day")]
    [InlineData("{\n\"seasons\": 3}", "p.json, line 2: 'seasons' is not a part of a profile")]
    [InlineData("""{"formatVersion": 3}""", "Upgrade Bellwether")]
    public void A_wrong_profile_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BellwetherException>(() => ProfileFile.Read("p.json", text)).Message);

    [Theory]
    [InlineData("Total", 1, true)]
    [InlineData("Kingdom", 30, true)]
    [InlineData("Capital", 41, false)]
    public async Task A_total_is_known_by_its_name_or_its_values(string place, int value, bool isTotal)
    {
        using var sandbox = new Sandbox();
        var rows =
            from week in Enumerable.Range(0, 6)
            from row in new[]
            {
                $"North,{10 * (week + 1)}",
                $"South,{20 * (week + 1)}",
                $"{place},{value * (week + 1)}",
            }
            select $"{On("2025-12-13").AddDays(7 * week).Iso()},{row}\n";
        await sandbox.IngestAsync("d", "date,location,cases\n" + string.Concat(rows), "--backdate 1");
        await sandbox.RunAsync("forecast d --target cases --as-of 2026-01-12");
        await using var served = await sandbox.ServeAsync();

        var locations = (await served.GetAsync("datasets/d/locations")).ItemsAt("locations");
        var scores = await served.GetAsync("datasets/d/scores");

        Assert.Equal(
            isTotal ? [place] : [],
            locations.Where(each => each.At("isTotal").GetBoolean()).Select(each => each.TextAt("code"))
        );
        Assert.Equal(isTotal ? 2 : 3, scores.NumberAt("models.0.scores.tasks"));
    }

    [Theory]
    [InlineData("06:0-4", "06", "0-4")]
    [InlineData("LA-VT", "LA", null)]
    [InlineData("Lagos", null, null)]
    public void A_code_can_name_its_parent_and_group(string code, string? parent, string? group) =>
        Assert.Equal(new(code, null, null, parent, group), PlaceScheme.Plain.Describe(code));

    [Fact]
    public void Moving_every_date_by_26_weeks_changes_no_forecast()
    {
        Assert.Equal(MediansUpTo(On("2026-01-17")), MediansUpTo(On("2026-07-18")));

        static List<double> MediansUpTo(DateOnly lastWeek)
        {
            var file = ReadText(new SimulatedSeasons(seed: 1) { LastWeek = lastWeek }.Csv());
            var snapshot = HistoryOf("none", file.Releases).AsOf(lastWeek.AddDays(4));
            var run = Trainers
                .Train(snapshot, Outbreaks.Quick("pooled", Step.Week), null, Cancel)
                .InMemory.Run(snapshot);
            return [.. run.Forecasts.SelectMany(forecast => forecast.Horizons).Select(horizon => horizon.Median)];
        }
    }

    [Fact]
    public void Pooled_finds_the_signal_that_leads_and_not_noise()
    {
        var random = new Random(1);
        var releases = ReadText(new SimulatedSeasons(seed: 1).Csv(releases: 1))
            .Releases.OfType<SeriesRelease>()
            .ToList();
        var noise = releases[0]
            .Series.ToDictionary(pair => pair.Key, pair => pair.Value.Map((_, _) => random.Next(100)));
        var snapshot = HistoryOf("none", [.. releases, releases[0] with { Signal = "widgets", Series = noise }])
            .AsOf(On("2026-01-21"));

        var version = Trainers.Train(snapshot, Outbreaks.Quick("pooled", Step.Week), null, Cancel).Version;

        var layout = Json.Read<PooledDesign>(version.Files[PooledDesign.File]).Layout!;
        Assert.Equal(["flu-ed-share"], layout.Leads["flu-admissions"]);
    }
}
