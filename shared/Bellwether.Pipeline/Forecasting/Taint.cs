using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Baseline;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Forecasting;

/// <summary>Which retracted releases went into a run or a model version. It is worked out as they are read.</summary>
internal static class Taint
{
    public static IEnumerable<RetractedRelease> Of(Manifest manifest, IEnumerable<RetractedRelease> retracted) =>
        retracted.Where(release =>
            release.WasIn(manifest.Edition, manifest.RevisedData ? null : manifest.AsOf)
            && manifest.AsOf != DateOnly.MinValue
            && IsAmong(release, manifest.Inputs)
        );

    public static async Task<IReadOnlyList<RetractedRelease>> OfAsync(
        Archives archives,
        RunHeader run,
        CancellationToken cancel
    )
    {
        var known = (await archives.Datasets.RetractedAsync(run.Dataset, cancel))
            .Where(release => release.WasIn(run.Edition, run.RevisedData ? null : run.AsOf))
            .ToList();
        if (known.Count == 0)
        {
            return [];
        }

        // If the version is built in or has been pruned, any signal may have been among its inputs.
        var inputs =
            run.Model == BaselineModel.Id
                ? [run.Target]
                : (await archives.Models.FindAsync(run.Dataset, run.ModelVersion, cancel))?.Inputs;
        return known.FindAll(release => inputs is null || IsAmong(release, inputs));
    }

    /// <summary>One sentence, or none if there is no such release.</summary>
    /// <param name="subject">Such as "This forecast was made from".</param>
    public static IEnumerable<string> Warning(string subject, IEnumerable<RetractedRelease> releases) =>
        releases.ToList() switch
        {
            [] => [],
            [var only] => [$"{subject} the release of {only.InWords()}."],
            var several =>
            [
                $"{subject} the release of {several[0].InWords()}, and {Text.Count(several.Count - 1, "other")}.",
            ],
        };

    // A signal may be read in another form than it was published in, and a table of places matters to every model.
    private static bool IsAmong(RetractedRelease release, IEnumerable<string> inputs) =>
        release.Entry.Kind != ReleaseKind.Series || inputs.Intersect(release.By.Signals ?? []).Any();
}
