using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage;

namespace Bellwether.Pipeline.Queries;

/// <summary>How a model's version in service is doing.</summary>
/// <param name="AgeDays">Days since the date of the snapshot that it was trained on.</param>
/// <param name="Overdue">Whether the weekly retraining should have replaced it.</param>
/// <param name="RelativeWis">Its recent score as a share of the baseline's; null until enough has been scored.</param>
/// <param name="Coverage95">The share of recent values that its 95% intervals held.</param>
/// <param name="Behind">Whether its recent score or coverage is clearly worse than the baseline's.</param>
/// <param name="Retracted">Whether it was trained on a release that has been retracted since.</param>
internal sealed record ModelHealth(
    TargetName Target,
    ModelName Model,
    Step Step,
    string Version,
    int AgeDays,
    bool Overdue,
    double? RelativeWis,
    double? Coverage95,
    bool Behind,
    bool Retracted
)
{
    private const int DaysBetweenRetrainings = 7;
    private const int RecentDates = 8;
    private const int FewestDates = 4;
    private const int FewestTasks = 20;

    // A few weeks' scores are noisy, so a model that is level with the baseline is not called behind it.
    private const double WorstRelativeWis = 1.1;
    private const double LeastCoverage = 0.8;

    public static async Task<IReadOnlyList<ModelHealth>> OfAsync(
        Archives archives,
        Dataset dataset,
        CancellationToken cancel
    )
    {
        List<ModelHealth> models = [];
        var retracted = await archives.Datasets.RetractedAsync(dataset.Name, cancel);
        foreach (var promotions in await archives.Models.PromotionsAsync(dataset.Name, cancel))
        {
            if (promotions.InService() is not { } version)
            {
                continue;
            }

            var (_, target, model, step) = promotions.Key;
            var manifest = await archives.Models.FindAsync(dataset.Name, version, cancel)
                ?? throw StoredFormat.Damaged($"Model version {version}");
            var trainableOn = (await archives.SnapshotForAsync(dataset.Name, target, null, cancel)).AsOf;
            var isOverdue =
                !dataset.IsFinished
                && !ModelCatalog.IsImported(model)
                && trainableOn.DaysSince(manifest.AsOf) > DaysBetweenRetrainings;
            var record = await archives.Scores.FindAsync(dataset.Name, target, step, cancel);
            var (score, coverage, isBehind) = Standing(record, model);
            var age = archives.Clock.Today().DaysSince(manifest.AsOf);
            models.Add(
                new(
                    target,
                    model,
                    step,
                    version,
                    age,
                    isOverdue,
                    score,
                    coverage,
                    isBehind && !dataset.IsFinished,
                    Taint.Of(manifest, retracted).Any()
                )
            );
        }

        return models;
    }

    public IEnumerable<string> Problems()
    {
        if (Overdue)
        {
            yield return $"its version was trained {AgeDays} days ago, and is overdue for retraining.";
        }

        if (Behind)
        {
            yield return "it has fallen behind the baseline. "
                + $"Its recent score is {Text.Readable(RelativeWis ?? 1)} times the baseline's, "
                + $"and its 95% intervals held {Text.Percent(Coverage95 ?? 0)}.";
        }

        if (Retracted)
        {
            yield return "its version was trained on a release that has been retracted. Retrain it.";
        }
    }

    // The median date's score, so that one wild week neither condemns a model nor excuses it.
    private static (double? Score, double? Coverage, bool IsBehind) Standing(TrackRecord? record, string model)
    {
        var recent = DatesOf(model).TakeLast(RecentDates).Where(date => date.RelativeWis is not null).ToList();
        if (recent.Count < FewestDates || recent.Sum(date => date.Tasks) < FewestTasks)
        {
            return (null, null, false);
        }

        var baseline = DatesOf(BaselineModel.Id)
            .IntersectBy(recent.Select(date => date.ReferenceDate), date => date.ReferenceDate)
            .ToList();
        var score = Sample.Median([.. recent.Select(date => date.RelativeWis!.Value)]);
        var coverage = CoverageOf(recent);
        return (
            score,
            coverage,
            score > WorstRelativeWis || (coverage < LeastCoverage && coverage < CoverageOf(baseline))
        );

        IEnumerable<Slice> DatesOf(string name) =>
            record?.Models.FirstOrDefault(scores => scores.Model == name)?.ByReferenceDate ?? [];

        static double CoverageOf(List<Slice> dates) =>
            dates.Sum(date => date.Tasks * date.Coverage95) / dates.Sum(date => date.Tasks);
    }
}
