using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Models.Forecasting;

namespace Bellwether.Tests.Pipeline;

/// <summary>A place that is the sum of others.</summary>
public sealed class TotalsTests
{
    [Theory]
    [InlineData(Step.Day)]
    [InlineData(Step.Week)]
    [InlineData(Step.Month)]
    internal void Its_paths_are_the_sums_of_theirs_and_its_quantiles_and_words_agree(Step step)
    {
        var (model, snapshot) = WithTotal(new(seed: 3, step, places: 5));

        var run = model.Run(snapshot);

        var stored = run
            .Forecasts.Select(forecast => Json.Read<LocationForecast>(Json.Write(forecast)).WithPaths())
            .ToLookup(forecast => forecast.Location == "Total");
        var total = stored[true].Single();
        var sums = Enumerable
            .Range(0, PathValues.UsualCount)
            .Select(path => stored[false].Sum(part => part.Paths![^1].Values[path]))
            .ToList();
        Assert.Equal(sums, total.Paths![^1].Values, (a, b) => Math.Abs(a / b - 1) < 1e-5);
        AssertClose(Sample.Median(sums), total.Horizons[^1].Median, 1e-4);
        var sentences = run.Only("Total").Explanations[0].Sentences;
        Assert.Contains($"is {snapshot.Catalog[Story.Target].Amount(total.Horizons[^1].Median)}, with", sentences[0]);
        Assert.StartsWith("It is the sum of the forecasts of its 5 parts.", sentences[1]);
    }

    [Fact]
    public void No_forecast_depends_on_which_others_were_asked_for()
    {
        var story = new Story(seed: 4, Step.Week, places: 5);
        story.Counts["Hamlet"] = [.. story.Counts.First().Value.Select(_ => story.Count(3))];
        var (model, snapshot) = WithTotal(story);

        var whole = model.Run(snapshot);

        Assert.All(["Total", "Hamlet"], place =>
            Assert.Equal(JsonOf(whole.Only(place).Forecasts), JsonOf(model.Run(snapshot, place).Forecasts))
        );
    }

    [Fact]
    public void A_small_place_moves_toward_its_parents_course_and_says_so()
    {
        var story = new Story(seed: 5, Step.Week, places: 0, periods: 12);
        story.Counts["City"] = [.. Enumerable.Range(0, 12).Select(week => story.Count(50 * Math.Exp(0.25 * week)))];
        story.Counts["Hamlet"] = [.. Enumerable.Repeat(3.0, 12)];
        var (model, snapshot) = WithTotal(story);

        var (hamlet, total) = (model.Run(snapshot, "Hamlet"), model.Run(snapshot, "Total"));

        var served = hamlet.Forecasts[0].Horizons[^1].Median / hamlet.Forecasts[0].Horizons[0].Median;
        Assert.True(
            Math.Abs(served - OwnGrowth(total)) < Math.Abs(OwnGrowth(hamlet) - OwnGrowth(total)),
            $"{OwnGrowth(hamlet)} went to {served}, and its parent has {OwnGrowth(total)}."
        );
        Assert.Contains("of the way toward that of Total", hamlet.Explanations[0].Sentences[1]);

        static double OwnGrowth(Run run)
        {
            var horizons = Json.Read<PriorFigures>(Json.Write(run.Explanations[0].Figures)).Horizons;
            return horizons[^1].Median / horizons[0].Median;
        }
    }

    private static (LoadedModel Model, Snapshot Snapshot) WithTotal(Story story)
    {
        var parts = story.Counts.Values.ToList();
        story.Counts["Total"] = [.. parts[0].Select((_, period) => parts.Sum(part => part[period]))];
        var series = story.Snapshot().Published(Story.Target, story.Step);
        Place[] places =
        [
            .. series.Keys.Except(["Total"]).Select(code => new Place(code, null, null) { Parent = "Total" }),
        ];
        var snapshot = HistoryOf(
                "none",
                [
                    new SeriesRelease(Sources.Table, new(Story.Today), Story.Target, story.Step, series),
                    new PlacesRelease(Sources.Table, default, places),
                ]
            )
            .AsOf(Story.Today);
        return (LoadedModel.Untrained("test", "prior", Story.Target, story.Step), snapshot);
    }
}
