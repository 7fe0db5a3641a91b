using Bellwether.Models.Columns;
using Bellwether.Models.Panels;

namespace Bellwether.Tests.Models;

public class ColumnTests
{
    [Theory]
    [InlineData(Step.Day)]
    [InlineData(Step.Week)]
    [InlineData(Step.Month)]
    internal void Names_are_distinct_and_every_input_of_the_shipped_networks_has_one(Step step)
    {
        var snapshot = step switch
        {
            Step.Day => Outbreaks.DailySnapshot,
            Step.Week => Outbreaks.WeeklySnapshot,
            _ => Outbreaks.MonthlySnapshot,
        };
        var panel = Panel.Of(snapshot, Outbreaks.Quick("prior", step).Target, step);
        var columns = ColumnSet.Open(step, panel.Signal.Name);

        var named = columns
            .Only(LogColumns.All(step).Select(column => column.Name))
            .Row(panel, panel.Locations[0], step.Add(panel.Start, panel.Length - 1));

        Assert.Distinct(columns.Names);
        Assert.Equal(
            LogRows.Of(panel).At(panel.Locations[0], panel.Length - 1).Where(value => value != 0),
            named.Where(value => value != 0)
        );
    }

    [Fact]
    public void Columns_hold_what_their_names_say()
    {
        var story = new Story(seed: 1, Step.Week, places: 8, periods: 120);
        var (place, counts) = story.Counts.First();
        var panel = Panel.Of(story.Snapshot(), Story.Target, Step.Week);

        var row = ColumnSet
            .Open(Step.Week, Story.Target)
            .Only([
                "log_change_1_2",
                "log_is_count",
                "log_has_last_year",
                "log_has_others",
                "log_others",
                "log_has_lead",
                "is_additive",
            ])
            .Row(panel, place, Story.Newest);

        var change = Math.Asinh(4 * Math.Log((counts[^2] + 1) / (counts[^3] + 1)));
        Assert.Equal([change, 1, 1, 1, Math.Log(8) - 1, 0, 1], row.Select(value => (double)value), (a, b) =>
            Math.Abs(a - b) < 1e-5
        );
    }

    [Fact]
    public void A_sample_of_many_places_runs_from_small_to_large_whatever_their_codes()
    {
        var story = new Story(seed: 2, Step.Week, places: 20, periods: 10);
        var sizes = story.Counts.OrderBy(pair => pair.Value.Average()).Select(pair => pair.Key).ToList();

        var sample = Panel.Of(story.Snapshot(), Story.Target, Step.Week).SpreadOfParts(4);

        Assert.Equal([0, 1, 2, 3], sample.Select(place => sizes.IndexOf(place) / 5).Order());
    }
}
