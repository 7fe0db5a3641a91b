using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Models.DeepCovid;
using Bellwether.Training.DeepCovid;

namespace Bellwether.Benchmarks;

/// <summary>
/// Times one region's fit with 100 bootstraps, 3 restarts and 4 steps, and prints the seconds, rows, inputs and epochs
/// for <c>deepcovid_torch.py</c>.
/// </summary>
internal static class DeepCovidFit
{
    public static void Run(Snapshot snapshot, Dictionary<string, string> given)
    {
        var settings = new DeepCovidSettings(new(given), Step.Week);
        var groups = SignalGroups.For(snapshot, "deaths", settings.Groups);
        var design = new DeepCovidDesign(
            "deaths",
            Step.Week,
            settings.Transform,
            settings.Lags,
            0,
            groups,
            new Dictionary<string, RegionDesign>(),
            new Dictionary<string, string>()
        );
        var table = new RegionTable(snapshot, design, "06");
        var seconds = Timing.MedianSeconds(() => Start().Train(steps: 4, bootstraps: 100, restarts: 3, new(1)));
        Console.WriteLine(
            $"{Text.Exact(seconds)} {Start().Rows - 1} {table.Signals.Count + settings.Lags} {settings.Epochs}"
        );

        RegionFit Start() => new(table, table.Signals, table.Target.Count - 1, settings);
    }
}
