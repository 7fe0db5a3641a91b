using Bellwether.Core.Releases;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Support;

/// <summary>Simulated data that many tests share, and a quick way to train each model on it.</summary>
internal static class Outbreaks
{
    public const string QuickSeir = "--set steps=60 --set fine-tune-steps=25";

    private static readonly Lazy<string> Importable = new(() =>
    {
        var path = Path.Combine(AppContext.BaseDirectory, "importable.onnx");
        File.WriteAllBytes(path, Graphs.Multiple(1.1, steps: 14));
        return path;
    });

    public static SimulatedOutbreak Daily { get; } = new(seed: 1, regions: 10, days: 110);

    public static History DailyHistory { get; } = HistoryOfFiles(Daily.LocationsCsv(), Daily.SeriesCsv(releases: 4));

    public static History WeeklyHistory { get; } =
        HistoryOfFiles(new SimulatedSeasons(seed: 1).Csv(), new SimulatedSeasons(seed: 1).ThresholdsCsv());

    public static History MonthlyHistory { get; } = HistoryOfFiles(new SimulatedMonths(seed: 1).Csv(releases: 3));

    public static Snapshot MonthlySnapshot { get; } = MonthlyHistory.AsOf(On("2026-01-21"));

    public static Snapshot DailySnapshot { get; } = DailyHistory.AsOf(Daily.End);

    public static Snapshot WeeklySnapshot { get; } = WeeklyHistory.AsOf(On("2026-01-21"));

    public static Recipe Quick(string model, Step step, params string[] settings)
    {
        string[] quick = model switch
        {
            "seir" => ["steps=60", "fine-tune-steps=25"],
            "pooled" => ["batches=60"],
            "deepcovid" =>
            [
                "bootstraps=8",
                "restarts=2",
                "epochs=8",
                "explain-origins=1",
                "explain-bootstraps=4",
                .. step == Step.Day ? ["horizon=5", "slack=7"] : Array.Empty<string>(),
            ],
            "ensemble" =>
            [
                "weeks=3",
                .. (
                    step switch
                    {
                        Step.Day => ["adapted", "seir"],
                        Step.Week => ["pooled", "adapted", "seir"],
                        _ => new[] { "pooled", "adapted" },
                    }
                ).SelectMany(
                    member => Quick(member, step).Settings!,
                    (member, pair) => $"{member}.{pair.Key}={pair.Value}"
                ),
            ],
            "adapted" => ["batches=4"],
            "deepcovidnet" => ["epochs=2"],
            "imported" => [$"file={Importable.Value}"],
            _ => [],
        };
        return new(
            model,
            model == "simlr" ? "cases"
                : model == "deepcovidnet" && step == Step.Day ? "case-rise"
                : step == Step.Month ? "dengue-cases"
                : step == Step.Day ? "deaths"
                : "flu-admissions",
            step,
            Settings: Set(settings).UnionBy(Set(quick), pair => pair.Key).ToDictionary()
        );
    }

    public static async Task IngestDailyAsync(this Sandbox sandbox, string dataset = "sim")
    {
        await sandbox.IngestAsync(dataset, Daily.LocationsCsv());
        await sandbox.IngestAsync(dataset, Daily.SeriesCsv(releases: 4));
    }
}
