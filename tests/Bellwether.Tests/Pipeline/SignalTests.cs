using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Pipeline;

public class SignalTests
{
    [Theory]
    [InlineData("new_cases", "count cases")]
    [InlineData("Fälle", "count cases")]
    [InlineData("notifications", "count cases")]
    [InlineData("Todesfälle", "count deaths")]
    [InlineData("cumulative deaths", "total deaths")]
    [InlineData("hospitalized", "census hospitalized")]
    [InlineData("flu_ed_share", "share ed-share")]
    [InlineData("rainfall", "rate covariate")]
    [InlineData("widgets", "count other")]
    public void A_heading_gives_the_measure_and_the_role(string heading, string expected)
    {
        var signal = Assert.Single(ReadText($"date,location,{heading}\n2026-01-01,A,0\n2026-01-02,A,1\n").Signals);

        Assert.Equal(expected, $"{signal.Measure.Name()} {signal.Role.Name()}");
    }

    [Theory]
    [InlineData("seir", "Fälle")]
    [InlineData("seir", "notifications")]
    [InlineData("simlr", "new_cases")]
    public void Cases_under_any_heading_get_the_same_forecast(string model, string heading)
    {
        var cases = Outbreaks.DailySnapshot.Published("cases", Step.Day);
        var rows = string.Concat(
            cases.SelectMany(place => place.Value.Known, (place, day) => $"{place.Key},{day.Date.Iso()},{day.Value}\n")
        );

        Assert.Equal(MediansUnder("cases"), MediansUnder(heading));

        List<double> MediansUnder(string name)
        {
            var file = ReadText($"location,date,{name}\n{rows}", options: new(new("test"), Outbreaks.Daily.End));
            var snapshot = HistoryOf([.. file.Releases, .. ReadText(Outbreaks.Daily.LocationsCsv()).Releases])
                .AsOf(Outbreaks.Daily.End);
            var recipe = Outbreaks.Quick(model, model == "seir" ? Step.Day : Step.Week) with
            {
                Target = Text.Hyphenated(name),
            };
            var run = Trainers.Train(snapshot, recipe, null, Cancel).InMemory.Run(snapshot);
            Assert.Equal(cases.Count, run.Forecasts.Count);
            return [.. run.Forecasts.Select(forecast => forecast.Horizons[^1].Median)];
        }
    }

    [Fact]
    public async Task A_correction_is_kept_served_and_used()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("ward", Days("2026-01-04", 7));

        await sandbox.RunAsync("signals ward --set widgets.measure=census --set widgets.role=hospitalized");
        sandbox.Clock.Advance(TimeSpan.FromDays(1));
        await sandbox.IngestAsync("ward", Days("2026-01-04", 14));

        await using var served = await sandbox.ServeAsync();
        var signal = (await served.GetAsync("datasets")).At("datasets.0.signals.0");
        var weeks = await served.GetAsync("datasets/ward/observations?signal=widgets&step=week");
        Assert.Equal(("census", "hospitalized"), (signal.TextAt("measure"), signal.TextAt("role")));
        Assert.Equal([10, 10], weeks.ItemsAt("observations").Select(week => week.NumberAt("value")));
    }

    [Theory]
    [InlineData("gadgets.role=cases", "Unknown signal 'gadgets'")]
    [InlineData("widgets.colour=red", "Unknown key 'colour'")]
    [InlineData("widgets.ceiling=-1", "A ceiling is a number above 0")]
    [InlineData("widgets", "SIGNAL.KEY=VALUE")]
    public async Task One_wrong_correction_stops_them_all(string wrong, string message)
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("ward", Days("2026-01-04", 7));

        var refused = await sandbox.TryAsync($"signals ward --set widgets.role=deaths --set {wrong}");

        Assert.Contains(message, refused.Error);
        Assert.Equal("other", (await sandbox.RunAsync("signals ward --format json")).Json.TextAt("signals.0.role"));
    }

    [Theory]
    [InlineData("missing", "4 6")]
    [InlineData("zero", "4 0 6 0")]
    [InlineData("covered", "4 0 6")]
    public async Task An_absent_row_means_what_the_description_says(string absent, string expected)
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync(
            "d",
            "date,location,cases\n2026-01-01,A,4\n2026-01-03,A,6\n2026-01-02,B,1\n2026-01-04,B,1\n",
            "--absent missing"
        );

        await sandbox.RunAsync($"signals d --set cases.absent={absent}");

        var view = (await sandbox.RunAsync("observations d --signal cases --location A --format json")).Json;
        Assert.Equal(expected, string.Join(' ', view.ItemsAt("observations").Select(row => row.TextAt("value"))));
    }

    private static string Days(string first, int count) =>
        "date,location,widgets\n"
        + string.Concat(Enumerable.Range(0, count).Select(day => $"{On(first).AddDays(day).Iso()},A,10\n"));
}
