using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Formats.Tables;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Jobs;
using Bellwether.Pipeline.Queries;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Editing;

/// <summary>A draft, and the run that is served until it is approved.</summary>
/// <param name="IsOutdated">Whether the data have changed since it was made, so that it cannot be approved.</param>
internal sealed record WaitingDraft(
    TargetName Target,
    ModelName Model,
    Step Step,
    string Run,
    DateOnly AsOf,
    bool IsOutdated,
    string? Served
);

/// <summary>One stored file, or one edit of the exclusions.</summary>
/// <param name="Number">What a retraction names.</param>
internal sealed record StoredIngest(
    int Number,
    DateOnly? Released,
    IReadOnlyList<string> Subjects,
    bool Retracted,
    string? Reason
);

/// <param name="Stalled">
/// Whether nothing has moved for a quarter of an hour. The night's refresh then makes the rest.
/// </param>
internal sealed record Work(int Done, int Total, bool Stalled, IReadOnlyList<string> Problems);

/// <summary>What an editor has before them in one dataset.</summary>
/// <param name="Work">The forecasts after the last change; null if there has been none.</param>
/// <param name="Ingests">The last 50, newest first.</param>
internal sealed record Desk(
    DatasetName Dataset,
    bool HoldsDrafts,
    Work? Work,
    IReadOnlyList<WaitingDraft> Drafts,
    IReadOnlyList<StoredIngest> Ingests
)
{
    private const int MostIngests = 50;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    public static async Task<Desk> OfAsync(
        Archives archives,
        Forecaster forecaster,
        DatasetName name,
        Language language,
        CancellationToken cancel
    )
    {
        var (dataset, catalogue) = (
            await archives.Datasets.GetAsync(name, cancel),
            await archives.Datasets.CatalogueAsync(name, cancel)
        );
        var progress = await new CatchUp(archives, forecaster).ProgressAsync(name, cancel);
        var edition = (await archives.SnapshotAsync(name, null, cancel)).Edition.Number;
        List<WaitingDraft> drafts = [];
        foreach (var run in await new Reviewer(archives).WaitingAsync(name, cancel))
        {
            var served = await new RunQueries(archives).ServedAsync(new(name, run.Target, Step: run.Step), cancel);
            drafts.Add(new(run.Target, run.Model, run.Step, run.Id, run.AsOf, run.Edition < edition, served?.Id));
        }

        var ingests =
            from release in catalogue
                .Releases.Select(entry => (Entry: entry, Number: catalogue.AddedIn[entry], By: (LedgerLine?)null))
                .Concat(
                    catalogue.Retracted.Select(each => (each.Entry, Number: each.AddedIn, By: (LedgerLine?)each.By))
                )
            group release by release.Number into ingest
            orderby ingest.Key descending
            select new StoredIngest(
                ingest.Key,
                ingest.Max(release => release.Entry.Vintage.Date),
                [
                    .. ingest
                        .Select(release => release.Entry.Signal() ?? FileSummary.NameOf(release.Entry.Kind, language))
                        .Distinct(),
                ],
                ingest.All(release => release.By is not null),
                ingest.First().By?.Reason
            );
        var work = progress is null
            ? null
            : new Work(
                progress.Done,
                progress.Forecasts.Count,
                progress.Done < progress.Forecasts.Count && archives.Clock.GetUtcNow() - progress.UpdatedAt > Patience,
                [.. progress.Problems.Select(language.Retell)]
            );
        return new(name, dataset.HoldsDrafts, work, drafts, [.. ingests.Take(MostIngests)]);
    }
}
