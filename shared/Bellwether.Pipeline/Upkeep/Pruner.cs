using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Upkeep;

namespace Bellwether.Pipeline.Upkeep;

/// <param name="Bytes">Of model files that no other version shares; in a dry run, 0.</param>
internal sealed record Pruned(
    DatasetName Dataset,
    IReadOnlyList<Manifest> Versions,
    IReadOnlyList<RunHeader> Runs,
    long Bytes
)
{
    public bool IsNothing => Versions.Count + Runs.Count == 0;

    public string InWords() =>
        $"{Text.Count(Versions.Count, "model version")} and {Text.Count(Runs.Count, "on-demand run")}";
}

/// <summary>
/// Deletes model versions and on-demand runs that were stored some days ago or more. It keeps every release, every
/// published or submitted run, and each model's version in service and the one that a rollback would return to.
/// </summary>
internal sealed class Pruner(Archives archives)
{
    public const int UsualDays = 90;

    public async Task<Pruned> PlanAsync(DatasetName dataset, int keepDays, CancellationToken cancel)
    {
        var newest = archives.Clock.Today().AddDays(-keepDays);
        var promotions = await archives.Models.PromotionsAsync(dataset, cancel);
        var versions = (await archives.Models.ListAsync(dataset, cancel)).Where(manifest =>
            (manifest.StoredOn ?? manifest.AsOf) <= newest && !promotions.Any(each => Needs(each, manifest))
        );
        var runs = (await archives.Runs.AllAsync(dataset, cancel)).Where(run =>
            run.Use == RunUse.Pruned || (run.Use == RunUse.OnDemand && run.StoredOn <= newest)
        );
        return new(dataset, [.. versions], [.. runs], Bytes: 0);
    }

    /// <summary>Doing it again finishes what was cut off.</summary>
    public async Task<Pruned> PruneAsync(DatasetName dataset, int keepDays, CancellationToken cancel)
    {
        var plan = await PlanAsync(dataset, keepDays, cancel);
        var sweeper = new BlobSweeper(archives.Store);
        await sweeper.MarkAsync(plan.Versions.SelectMany(ModelRegistry.BlobsOf), cancel);
        var versions = await plan
            .Versions.ToAsyncEnumerable()
            .Where(
                async (manifest, token) =>
                    await archives.Models.DeleteAsync(manifest, promotions => Needs(promotions, manifest), token)
            )
            .ToListAsync(cancel);
        var runs = await plan
            .Runs.ToAsyncEnumerable()
            .Where(async (run, token) => await archives.Runs.PruneAsync(dataset, run.Id, token))
            .ToListAsync(cancel);
        var pruned = new Pruned(dataset, versions, runs, await sweeper.SweepAsync(cancel));
        if (!pruned.IsNothing)
        {
            await archives.Journal.AddAsync(
                dataset,
                $"Pruned {pruned.InWords()}",
                $"stored {keepDays} days ago or more",
                cancel
            );
        }

        return pruned;
    }

    private static bool Needs(Promotions promotions, Manifest manifest) =>
        promotions.Versions.TakeLast(2).Contains(manifest.Version);
}
