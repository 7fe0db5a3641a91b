using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Upkeep;

/// <summary>Which releases are meant. Whatever is null leaves them all in.</summary>
/// <param name="Ingest">The number of the ingest that added them.</param>
internal sealed record ReleaseChoice(DateOnly? Date, string? Source = null, string? Signal = null, int? Ingest = null)
{
    public bool Holds(ReleaseEntry entry, int addedIn) =>
        (Date ?? entry.Vintage.Date) == entry.Vintage.Date
        && (Source ?? entry.Source) == entry.Source
        && (Signal ?? entry.Signal()) == entry.Signal()
        && (Ingest ?? addedIn) == addedIn;
}

/// <summary>Takes releases back, and makes again the forecasts that were made from them.</summary>
internal sealed class Retractor(Archives archives, Forecaster forecaster)
{
    /// <summary>Returns what it touched, in sentences. Doing it again finishes what was cut off.</summary>
    public async Task<IReadOnlyList<string>> RetractAsync(
        DatasetName dataset,
        ReleaseChoice choice,
        string? reason,
        CancellationToken cancel
    )
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        await archives.Datasets.RetractAsync(
            dataset,
            standing => standing.Releases.Where(entry => choice.Holds(entry, standing.AddedIn[entry])),
            reason,
            cancel
        );
        var retracted = (await archives.Datasets.RetractedAsync(dataset, cancel))
            .Where(release => choice.Holds(release.Entry, release.AddedIn))
            .ToList();
        if (retracted.Count == 0)
        {
            throw new BellwetherException(
                Fault.NotFound,
                $"'{dataset}' has no such release. `bellwether releases list {dataset}` shows them all."
            );
        }

        var subjects = retracted.Select(release => release.Entry.InWords()).Distinct().ToList();
        await archives.Journal.AddAsync(dataset, $"Retracted {string.Join("; ", subjects)}", reason, cancel);
        await archives.Datasets.RenewCheckpointsAsync(dataset, [], cancel);
        var flagged = (await new ModelLifeCycle(archives).ListAsync(dataset, cancel)).Where(status =>
            Taint.Of(status.Manifest, retracted).Any()
        );
        return
        [
            .. subjects.Select(subject => $"Retracted {subject}."),
            .. await RemakeAsync(dataset, cancel),
            .. flagged.Select(status =>
                $"Version {status.Manifest.Version} of {ForecastKey.Of(status.Manifest)} was trained on it, and "
                + $"is flagged."
                + (status.Promoted ? $" It is in service: run `bellwether retrain {dataset}`." : "")
            ),
        ];
    }

    /// <summary>Replaces each served run that was made from a retracted release, or else withdraws it.</summary>
    public async Task<IReadOnlyList<string>> RemakeAsync(DatasetName dataset, CancellationToken cancel)
    {
        List<string> done = [];
        var hasRetracted = await archives.Datasets.RetractedAsync(dataset, cancel) is not [];
        foreach (var key in hasRetracted ? await archives.Runs.KeysAsync(dataset, cancel) : [])
        {
            var dates = (await archives.Runs.PublishedAsync(key, cancel)).Select(run => run.ReferenceDate).Distinct();
            foreach (var date in dates)
            {
                // A withdrawal uncovers the run before, which may have been made from the same release.
                HashSet<string> seen = [];
                while (
                    await archives.Runs.NewestAsync(key, date, cancel) is { } run
                    && seen.Add(run.Id)
                    && await Taint.OfAsync(archives, run, cancel) is [_, ..] causes
                )
                {
                    done.Add(
                        $"Run {run.Id} of {key}, as of {run.AsOf.Iso()}, {await ReplaceAsync(run, causes, cancel)}"
                    );
                }
            }
        }

        return done;
    }

    private async Task<string> ReplaceAsync(
        RunHeader old,
        IReadOnlyList<RetractedRelease> causes,
        CancellationToken cancel
    )
    {
        string obstacle;
        try
        {
            var (model, snapshot, _) = await forecaster.PrepareAsync(await RequestForAsync(old, cancel), cancel);
            var run = model.Warning(Taint.Warning("This forecast has been made again without", causes)).Run(snapshot);
            if (run.Forecasts.Count > 0)
            {
                await archives.Runs.PublishAsync(run, snapshot.ReleaseCount, cancel);
                if ((await archives.Runs.NewestAsync(ForecastKey.Of(old), old.ReferenceDate, cancel))?.Id == old.Id)
                {
                    await archives.Runs.WithdrawAsync(old, $"run {run.Header.Id} replaces it", cancel);
                }

                return $"has been made again as run {run.Header.Id}.";
            }

            obstacle = "No location has recent data without the release.";
        }
        catch (BellwetherException fault) when (!fault.IsDamage)
        {
            obstacle = fault.Message;
        }

        await archives.Runs.WithdrawAsync(old, "it was made from a retracted release", cancel);
        return $"cannot be made again, and is withdrawn. {obstacle}";
    }

    private async Task<ForecastRequest> RequestForAsync(RunHeader old, CancellationToken cancel)
    {
        var first = await archives.Runs.Forecasts.ListAsync(old, "", 1, cancel);

        // A forecast from an archive is dated before its data were released, and is made from wherever they now end.
        var then = await archives.SnapshotAsync(old.Dataset, old.AsOf, cancel);
        var isFromArchive = old.RevisedData && then.StepsOf(old.Target).Count == 0;
        return new(old.Dataset, old.Target, old.Model, old.Step, isFromArchive ? null : old.AsOf)
        {
            Horizon = first is [{ Horizons: [.., var last] }] ? last.Horizon : null,
            Version = isFromArchive ? null : old.ModelVersion,
        };
    }
}
