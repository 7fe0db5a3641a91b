using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Training.DeepCovidNet;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Training;

public class WaveShiftTests
{
    [Fact]
    public void The_weekly_features_enter_as_they_are_so_a_holidays_bump_stays_a_bump()
    {
        var recipe = Outbreaks.Quick("deepcovidnet", Step.Week, "epochs=1");

        var version = Trainers.Train(Outbreaks.WeeklySnapshot, recipe, null, Cancel).Version;

        var design = Json.Read<DeepCovidNetDesign>(version.Files[DeepCovidNetDesign.File]);
        var features = design.Groups.SelectMany(group => group.Features).Where(each => LevelFeatures.Has(each.Name));
        Assert.Contains(features, feature => feature.Name == "holiday");
        Assert.All(features, feature => Assert.Equal(0.5, feature.Bent(0.5)));
    }

    [Fact]
    public void A_shifted_examples_label_is_the_level_that_its_shifted_inputs_imply()
    {
        var snapshot = Outbreaks.WeeklySnapshot;
        var recipe = Outbreaks.Quick(
            "deepcovidnet",
            Step.Week,
            "epochs=1",
            "weeks=1",
            "groups=d:over-low+over-moderate+over-high+over-very-high,growth"
        );
        var design = Json.Read<DeepCovidNetDesign>(
            Trainers.Train(snapshot, recipe, null, Cancel).Version.Files[DeepCovidNetDesign.File]
        );
        var week = On("2026-01-10");
        var inputs = new CountyInputs(snapshot, design.Groups, week, week, recipe.Target);
        var example = new Example("01", week.AddDays(-7), Outcome: 0, Last: 0, WeeksAhead: 1);
        var random = Randomness.For(0, "test");
        var shift = new WaveShift(snapshot, recipe.Target, design, largest: 3);
        HashSet<int> labels = [];

        for (var draw = 0; draw < 50; draw++)
        {
            // The inputs of the label's own week show its level outright.
            var row = new float[inputs.Width];
            inputs.Write("01", week, row);
            var growth = row[4];
            var label = shift.Apply(example, row, random);

            Assert.Equal(
                design.Groups[0].Features.Where((feature, i) => feature.Scale.Restore(row[i]) >= 0).Count(),
                label
            );
            Assert.Equal(growth, row[4]);
            labels.Add(label);
        }

        var unshifted = new WaveShift(snapshot, recipe.Target, design, largest: 0).Apply(
            example,
            new float[inputs.Width],
            random
        );
        Assert.True(labels.Count > 2);
        Assert.Equal((int?)Thresholds.LevelIn(snapshot, recipe.Target, "01", week), unshifted);
    }
}
