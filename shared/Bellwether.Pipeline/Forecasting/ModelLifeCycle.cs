using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models;
using Bellwether.Models.Imported;
using Bellwether.Models.Onnx;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Forecasting;

internal sealed record VersionStatus(bool Promoted, Manifest Manifest);

/// <summary>Stores model versions, and decides which is in service.</summary>
internal sealed class ModelLifeCycle(Archives archives)
{
    /// <summary>Whether a version did worse on its validation data than a forecast of no change.</summary>
    public static bool TrailsBaseline(Manifest manifest) =>
        manifest.Validation.GetValueOrDefault(Manifest.Loss, double.NaN)
        > manifest.Validation.GetValueOrDefault(Manifest.BaselineLoss, double.NaN);

    /// <summary>
    /// Stores a version, and promotes it if asked to or if it is its model's first for that target, which displaces
    /// nothing. Returns whether it is in service.
    /// </summary>
    public async Task<bool> AddAsync(ModelVersion version, bool promote, CancellationToken cancel, bool force = false)
    {
        await archives.Models.AddAsync(version, cancel);
        var promotions = await archives.Models.PromotionsAsync(ForecastKey.Of(version.Manifest), cancel);
        var isFirst = promotions.Versions.Count == 0 && version.Manifest.Model != ImportedModel.Id;
        if (promote || isFirst)
        {
            await PromoteAsync(version.Manifest, force || isFirst, cancel);
        }

        return promote || isFirst || (promotions.Versions is [.., var current] && current == version.Manifest.Version);
    }

    /// <summary>
    /// Puts a version in service once it is verified. Running instances use it from their next forecast.
    /// </summary>
    /// <param name="force">
    /// Whether to accept one that validates worse than the baseline. Nothing overrides the other checks.
    /// </param>
    public async Task PromoteAsync(Manifest manifest, bool force, CancellationToken cancel)
    {
        await VerifyAsync(manifest, cancel);
        if (!force && TrailsBaseline(manifest))
        {
            throw BellwetherException.BadData(
                $"Version {manifest.Version} validates worse than the baseline "
                    + $"({Text.Readable(manifest.Validation[Manifest.Loss])} against "
                    + $"{Text.Readable(manifest.Validation[Manifest.BaselineLoss])}). It is stored; "
                    + $"to use it anyway: bellwether models promote {manifest.Dataset} {manifest.Version} --force"
            );
        }

        var (key, versions, rolledBack) = await archives.Models.PromotionsAsync(ForecastKey.Of(manifest), cancel);
        await archives.Models.SaveAsync(
            new(
                key,
                [.. versions.Except([manifest.Version]), manifest.Version],
                [.. rolledBack.Except([manifest.Version])]
            ),
            cancel
        );
    }

    /// <summary>Returns a model to the version promoted before the present one, and names it.</summary>
    public async Task<string> RollBackAsync(ForecastKey key, CancellationToken cancel)
    {
        var (_, versions, rolledBack) = await archives.Models.PromotionsAsync(key, cancel);
        if (versions.Count < 2)
        {
            throw new BellwetherException(
                Fault.NotFound,
                $"No earlier version of {key} has been promoted. "
                    + $"`bellwether models list {key.Dataset}` shows what there is."
            );
        }

        await VerifyAsync(await archives.Models.GetAsync(key.Dataset, versions[^2], cancel), cancel);
        await archives.Models.SaveAsync(new(key, [.. versions.SkipLast(1)], [.. rolledBack, versions[^1]]), cancel);
        return versions[^2];
    }

    public async Task<IReadOnlyList<VersionStatus>> ListAsync(DatasetName? dataset, CancellationToken cancel)
    {
        List<VersionStatus> all = [];
        foreach (
            var each in dataset is null
                ? await archives.Datasets.ListAsync(cancel)
                : [await archives.Datasets.GetAsync(dataset, cancel)]
        )
        {
            var inService = (await archives.Models.PromotionsAsync(each.Name, cancel))
                .Select(promotions => promotions.Versions[^1])
                .ToHashSet();
            all.AddRange(
                (await archives.Models.ListAsync(each.Name, cancel)).Select(manifest => new VersionStatus(
                    inService.Contains(manifest.Version),
                    manifest
                ))
            );
        }

        return all;
    }

    /// <summary>
    /// The version that forecasts as of a date: the one in service, or for a replay of an earlier date the newest
    /// trained on no later data. Null if there is none that old.
    /// </summary>
    public async Task<Manifest?> VersionAsync(ForecastKey key, DateOnly asOf, bool replay, CancellationToken cancel)
    {
        var (_, versions, rolledBack) = await archives.Models.PromotionsAsync(key, cancel);
        if (
            !replay
            && versions is [.., var current]
            && await archives.Models.GetAsync(key.Dataset, current, cancel) is var promoted
            && promoted.AsOf <= asOf
        )
        {
            return promoted;
        }

        return (await archives.Models.ListAsync(key.Dataset, cancel))
            .Where(manifest =>
                ForecastKey.Of(manifest) == key && manifest.AsOf <= asOf && !rolledBack.Contains(manifest.Version)
            )
            .Where(manifest => replay || versions.Contains(manifest.Version))
            .MaxBy(manifest => (manifest.AsOf, versions.ToList().IndexOf(manifest.Version)));
    }

    public static BellwetherException Untrained(ForecastKey key, DateOnly asOf) =>
        new(
            Fault.NotFound,
            $"No version of {key} in '{key.Dataset}' was trained on data up to {asOf.Iso()}. Train one: "
                + $"bellwether train {key.Dataset} --model {key.Model} --target {key.Target} --step "
                + $"{key.Step.Name()} --as-of {asOf.Iso()}",
            "model"
        );

    // Its files match their checksums, load, and give the stored sample's outputs; and the dataset has every signal
    // that it reads.
    private async Task VerifyAsync(Manifest manifest, CancellationToken cancel)
    {
        var version = await archives.Models.LoadAsync(manifest, cancel);
        LoadedModel.From(version);
        GraphSamples.Check(version);
        var snapshot = ModelCatalog
            .Named(manifest.Model)
            .Complete(
                await archives.SnapshotAsync(manifest.Dataset, manifest.RevisedData ? null : manifest.AsOf, cancel)
            );
        if (manifest.Inputs.FirstOrDefault(signal => snapshot.StepsOf(signal).Count == 0) is { } lacking)
        {
            throw BellwetherException.BadData(
                $"Version {manifest.Version} reads {lacking}, which '{manifest.Dataset}' does not have. "
                    + "Ingest it first."
            );
        }
    }
}
