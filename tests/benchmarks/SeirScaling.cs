using System.Text;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Bellwether.Formats.Describing;
using Bellwether.Pipeline.Simulation;
using Bellwether.Training.Seir;
using Bellwether.Training.Tasks;

namespace Bellwether.Benchmarks;

/// <summary>
/// How the cost of a step and of a whole fit grows with ten times the locations or the days, on simulated outbreaks.
/// </summary>
internal static class SeirScaling
{
    public static void Run()
    {
        var usual = Measure(locations: 96, days: 150, burnIn: 42);
        Report("10 times the locations", Measure(locations: 960, days: 150, burnIn: 42));
        Report("10 times the days", Measure(locations: 96, days: 1500, burnIn: 555));

        void Report(string name, (double Step, double Fit) larger) =>
            Console.WriteLine(
                $"seir, simulated, {name}: a step costs {Text.Readable(larger.Step / usual.Step)} times as much, "
                    + $"a whole fit {Text.Readable(larger.Fit / usual.Fit)} times"
            );
    }

    private static (double Step, double Fit) Measure(int locations, int days, int burnIn)
    {
        var outbreak = new SimulatedOutbreak(seed: 1, locations, days);
        var releases = new[] { outbreak.LocationsCsv(), outbreak.SeriesCsv(releases: 1) }.SelectMany(csv =>
            FileReaders
                .Read(
                    "simulated.csv",
                    new MemoryStream(Encoding.UTF8.GetBytes(csv)),
                    new(new("simulated"), outbreak.End)
                )
                .Releases
        );
        var described = new DescribedDataset(
            new("simulated", Simulated: true),
            Profile.None,
            SignalGuesser.Describe(releases)
        );
        var history = History.Of(described, releases);
        var settings = new Dictionary<string, string>
        {
            ["burn-in"] = Text.Exact(burnIn),
            ["history"] = Text.Exact(days * 0.6),
        };
        var step = SeirStep.Time(
            SeirProblem.From(
                new(history.AsOf(outbreak.End), "deaths", Step.Day, new(settings), 0, null, CancellationToken.None)
            )
        );
        return (
            step,
            Timing.Seconds(() =>
                Trainers.Train(
                    history.AsOf(outbreak.End),
                    new("seir", "deaths", Settings: settings),
                    null,
                    CancellationToken.None
                )
            )
        );
    }
}
