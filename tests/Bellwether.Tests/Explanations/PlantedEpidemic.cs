using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Explanations;

/// <summary>
/// Simulated weekly cases whose growth follows a known driver two weeks later, beside a signal of pure noise. It
/// shares no code with any model.
/// </summary>
internal sealed class PlantedEpidemic
{
    public const int Weeks = 110;

    private static readonly DateOnly LastWeek = On("2026-01-17");

    public PlantedEpidemic(int seed, int regions, double effect = 0.15)
    {
        var random = new Random(seed);
        Dictionary<string, Series> cases = [],
            drivers = [],
            noises = [];
        foreach (var code in Enumerable.Range(1, regions).Select(number => $"R{number:00}"))
        {
            var (driver, noise) = (Wander(random), Wander(random));
            var (level, counts) = (0.0, new double[Weeks]);
            for (var week = 0; week < Weeks; week++)
            {
                level = 0.9 * level + effect * driver[Math.Max(0, week - 2)] + 0.03 * random.NextNormal();
                counts[week] = Math.Round(800 * Math.Exp(level + 0.03 * random.NextNormal()));
            }

            cases[code] = Of(counts);
            drivers[code] = Of([.. driver.Select(value => 50 + 10 * value)]);
            noises[code] = Of([.. noise.Select(value => 50 + 10 * value)]);
            LastDriver[code] = driver[^2..].Average();
            Surprise[code] = LastDriver[code] - 0.6 * driver[^3];
        }

        Vintage released = new(LastWeek.AddDays(4));
        Snapshot = HistoryOf(
                "none",
                [
                    new SeriesRelease(Sources.Table, released, "cases", Step.Week, cases),
                    new SeriesRelease(Sources.Table, released, "wastewater-noise", Step.Week, noises),
                    new SeriesRelease(Sources.Table, released, "wastewater-driver", Step.Week, drivers),
                    new ThresholdsRelease(
                        Sources.Table,
                        default,
                        [.. cases.Keys.Select(code => new Threshold("cases", code, [300, 600, 1100, 2200]))]
                    ),
                    new PlacesRelease(
                        Sources.Table,
                        default,
                        [.. cases.Keys.Select(code => new Place(code, null, 2e7))]
                    ),
                ]
            )
            .AsOf(LastWeek.AddDays(4));
    }

    public Snapshot Snapshot { get; }

    /// <summary>By region, the driver's mean in the last two weeks, in standard deviations.</summary>
    public Dictionary<string, double> LastDriver { get; } = [];

    /// <summary>By region, the driver's last two weeks beyond what the cases already show of it.</summary>
    public Dictionary<string, double> Surprise { get; } = [];

    public Run Explain(string model, params string[] settings) =>
        LoadedModel
            .From(Trainers.Train(Snapshot, new(model, "cases", Settings: Set(settings)), null, Cancel).Version)
            .Run(Snapshot);

    private static Series Of(double[] values) => new(LastWeek.AddDays(7 * (1 - Weeks)), Step.Week, values);

    private static double[] Wander(Random random)
    {
        var value = 0.0;
        return [.. Enumerable.Range(0, Weeks).Select(_ => value = 0.7 * value + 0.71 * random.NextNormal())];
    }
}
