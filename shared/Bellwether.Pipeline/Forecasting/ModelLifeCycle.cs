using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Imported;
using Bellwether.Models.Onnx;
using Bellwether.Models.Prior;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Forecasting;

/// <param name="Promoted">Whether it is in service.</param>
/// <param name="Retracted">The retracted releases that it was trained on, in words; null if there is none.</param>
internal sealed record VersionStatus(bool Promoted, Manifest Manifest, IReadOnlyList<string>? Retracted = null);

internal sealed record BuiltInModel(string Model, IReadOnlyList<Step> Steps, string LearntFrom)
{
    public static IReadOnlyList<BuiltInModel> All { get; } =
    [
        .. ModelCatalog
            .All.Where(model => !model.NeedsTraining)
            .Select(model => new BuiltInModel(
                model.Name,
                model.Steps,
                model is PriorModel ? PriorModel.Lesson : "It learns nothing."
            )),
    ];
}

/// <summary>Stores model versions, and decides which is in service.</summary>
internal sealed class ModelLifeCycle(Archives archives)
{
    /// <summary>Whether a version did worse on its validation data than a forecast of no change.</summary>
    public static bool TrailsBaseline(Manifest manifest) =>
        manifest.Validation.GetValueOrDefault(Manifest.Loss, double.NaN)
            - manifest.Validation.GetValueOrDefault(Manifest.LossMargin)
        > manifest.Validation.GetValueOrDefault(Manifest.BaselineLoss, double.NaN);

    /// <summary>
    /// Stores a version, and promotes it if asked to or if it is its model's first for that target, which displaces
    /// nothing. Returns whether it is in service.
    /// </summary>
    public async Task<bool> AddAsync(ModelVersion version, bool promote, CancellationToken cancel, bool force = false)
    {
        version = version with { Manifest = version.Manifest with { StoredOn = archives.Clock.Today() } };
        await archives.Models.AddAsync(version, cancel);
        var promotions = await archives.Models.PromotionsAsync(ForecastKey.Of(version.Manifest), cancel);
        var isFirst = promotions.Versions.Count == 0 && !ModelCatalog.IsImported(version.Manifest.Model);
        if (promote || isFirst)
        {
            await PromoteAsync(version.Manifest, force || isFirst, cancel);
        }

        return promote || isFirst || promotions.InService() == version.Manifest.Version;
    }

    /// <summary>
    /// Puts a version in service once it is verified. Running instances use it from their next forecast.
    /// </summary>
    /// <param name="force">
    /// Whether to accept one that validates worse than the baseline. Nothing overrides the other checks.
    /// </param>
    public async Task PromoteAsync(Manifest manifest, bool force, CancellationToken cancel)
    {
        var verified = await VerifyAsync(manifest, cancel);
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
        await archives.Models.EnsureAsync(verified, cancel);
    }

    /// <summary>Returns a model to the version promoted before the present one, and names it.</summary>
    public async Task<string> RollBackAsync(ForecastKey key, CancellationToken cancel)
    {
        var (_, promoted, rolledBack) = await archives.Models.PromotionsAsync(key, cancel);
        var stored = (await archives.Models.ListAsync(key.Dataset, cancel))
            .Select(manifest => manifest.Version)
            .ToHashSet();
        List<string> versions = [.. promoted.SkipLast(1).Where(stored.Contains), .. promoted.TakeLast(1)];
        if (versions.Count < 2)
        {
            throw new BellwetherException(
                Fault.NotFound,
                $"No earlier version of {key} has been promoted and is still stored. "
                    + $"`bellwether models list {key.Dataset}` shows what there is."
            );
        }

        var verified = await VerifyAsync(await archives.Models.GetAsync(key.Dataset, versions[^2], cancel), cancel);
        await archives.Models.SaveAsync(new(key, [.. versions.SkipLast(1)], [.. rolledBack, versions[^1]]), cancel);
        await archives.Models.EnsureAsync(verified, cancel);
        return versions[^2];
    }

    /// <summary>
    /// Stops or resumes a model's nightly forecasts and its retraining. Its versions and runs are kept.
    /// </summary>
    public async Task SetRetiredAsync(ForecastKey key, bool isRetired, string? reason, CancellationToken cancel)
    {
        var promotions = await archives.Models.PromotionsAsync(key, cancel);
        await archives.Models.SaveAsync(promotions with { IsRetired = isRetired }, cancel);
        await archives.Failures.CloseAsync(key.Dataset, key.ToString(), cancel);
        await archives.Journal.AddAsync(key.Dataset, $"{(isRetired ? "Retired" : "Resumed")} {key}", reason, cancel);
    }

    /// <summary>One of our models, or one that was imported into a dataset.</summary>
    public async Task<IModel> NamedAsync(DatasetName dataset, string name, CancellationToken cancel) =>
        ModelCatalog.Ours(name)
        ?? ModelCatalog.In(
            await archives.SnapshotAsync(dataset, null, cancel),
            name,
            (await archives.Models.ListAsync(dataset, cancel)).Select(manifest => manifest.Model.Value)
        );

    /// <summary>Refuses a name for an imported model that is not plain, or that means something else already.</summary>
    /// <param name="isForRuns">Whether forecasts are being imported, and not a graph.</param>
    public async Task CheckNameAsync(DatasetName dataset, string name, bool isForRuns, CancellationToken cancel)
    {
        var hasRuns = (await archives.SnapshotAsync(dataset, null, cancel)).ImportedRuns.Any(release =>
            release.Source == name
        );
        var hasGraph =
            name == ImportedModel.Id
            || (await archives.Models.ListAsync(dataset, cancel)).Any(manifest =>
                manifest.Model == name && manifest.Checksums.Count > 0
            );
        var fault =
            !new DatasetName(name).IsValid ? "must be 1 to 50 lower-case letters, digits and hyphens"
            : !ModelCatalog.IsImported(name) || name is "auto" or "none" or "rounds" or "tail"
                ? "is one of Bellwether's own"
            : isForRuns && hasGraph ? "is that of an ONNX model"
            : !isForRuns && hasRuns ? "is that of imported forecasts"
            : null;
        if (fault is not null)
        {
            throw BellwetherException.WrongCall("name", $"The name '{name}' {fault}.");
        }
    }

    /// <summary>The versions in service of a dataset's imported models.</summary>
    public async Task<IReadOnlyList<ModelVersion>> ImportedAsync(DatasetName dataset, CancellationToken cancel)
    {
        List<ModelVersion> versions = [];
        foreach (var promotions in await archives.Models.PromotionsAsync(dataset, cancel))
        {
            if (ModelCatalog.IsImported(promotions.Key.Model) && promotions.InService() is { } version)
            {
                versions.Add(
                    await archives.Models.LoadAsync(await archives.Models.GetAsync(dataset, version, cancel), cancel)
                );
            }
        }

        return versions;
    }

    public async Task<HashSet<ForecastKey>> RetiredAsync(DatasetName dataset, CancellationToken cancel) =>
        [
            .. (await archives.Models.PromotionsAsync(dataset, cancel))
                .Where(each => each.IsRetired)
                .Select(each => each.Key),
        ];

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
                .Select(promotions => promotions.InService())
                .ToHashSet();
            var retracted = await archives.Datasets.RetractedAsync(each.Name, cancel);
            all.AddRange(
                (await archives.Models.ListAsync(each.Name, cancel)).Select(manifest => new VersionStatus(
                    inService.Contains(manifest.Version),
                    manifest,
                    Taint.Of(manifest, retracted).Select(release => release.InWords()).ToList() is [_, ..] some
                        ? some
                        : null
                ))
            );
        }

        return all;
    }

    /// <summary>
    /// The version that forecasts as of a date: the one in service, or for a replay of an earlier date the newest
    /// trained on no later data, unless it would be refused promotion. Null if there is none that old.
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
            .Where(manifest => versions.Contains(manifest.Version) || (replay && !TrailsBaseline(manifest)))
            .MaxBy(manifest => (manifest.AsOf, versions.ToList().IndexOf(manifest.Version)));
    }

    public static BellwetherException Retired(ForecastKey key) =>
        new(
            Fault.NotFound,
            $"{key} has been retired. To resume it: bellwether models resume {key.Dataset} --model {key.Model} "
                + $"--target {key.Target}",
            "model"
        );

    /// <summary>Every model with a version in service or an earlier run, and the baseline beside each.</summary>
    public async Task<List<ForecastKey>> ActiveAsync(DatasetName dataset, CancellationToken cancel)
    {
        var promoted = (await archives.Models.PromotionsAsync(dataset, cancel)).Select(promotions => promotions.Key);
        var drafted = (await archives.Runs.Drafts.ListAsync(dataset, cancel)).Select(draft =>
            ForecastKey.Of(draft.Run)
        );
        var retired = await RetiredAsync(dataset, cancel);
        var active = promoted.Union(await archives.Runs.KeysAsync(dataset, cancel)).Union(drafted).Except(retired);
        return [.. active.SelectMany(key => new[] { key with { Model = BaselineModel.Id }, key }).Except(retired)];
    }

    public static BellwetherException Untrained(ForecastKey key, DateOnly asOf) =>
        new(
            Fault.NotFound,
            $"No version of {key} in '{key.Dataset}' was trained on data up to {asOf.Iso()}"
                + " and passed its check. Train one: "
                + $"bellwether train {key.Dataset} --model {key.Model} --target {key.Target} --step "
                + $"{key.Step.Name()} --as-of {asOf.Iso()}",
            "model"
        );

    // Its files match their checksums, load, and give the stored sample's outputs; and the dataset has every signal
    // that it reads.
    private async Task<ModelVersion> VerifyAsync(Manifest manifest, CancellationToken cancel)
    {
        var version = await archives.Models.LoadAsync(manifest, cancel);
        LoadedModel.From(version);
        GraphSamples.Check(version);
        var snapshot = ModelCatalog
            .Of(manifest)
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

        return version;
    }
}
