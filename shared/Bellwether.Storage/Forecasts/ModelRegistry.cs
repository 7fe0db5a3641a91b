using System.Text.Json.Serialization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Storage.Forecasts;

/// <summary>
/// Names one model's forecasts of one target at one step. Versions succeed each other, and runs are published, under
/// it.
/// </summary>
internal sealed record ForecastKey(DatasetName Dataset, TargetName Target, ModelName Model, Step Step)
{
    public static ForecastKey Of(Manifest manifest) =>
        new(manifest.Dataset, manifest.Target, manifest.Model, manifest.Step);

    public static ForecastKey Of(RunHeader run) => new(run.Dataset, run.Target, run.Model, run.Step);

    public Key InStore() => new(Dataset, Target, Model, Step.Name());

    public override string ToString() => $"{Model} for {Target} by {Step.Name()}";
}

/// <param name="Versions">The versions promoted so far, oldest first; the last is in service.</param>
/// <param name="RolledBack">
/// Versions taken out of service, which no forecast uses unless they are promoted again.
/// </param>
internal sealed record Promotions(
    [property: JsonPropertyName("line")] ForecastKey Key,
    IReadOnlyList<string> Versions,
    IReadOnlyList<string> RolledBack
);

/// <summary>
/// Model versions and which of them are in service. A version's files are blobs, and its manifest is written after
/// them.
/// </summary>
internal sealed class ModelRegistry(IStore store)
{
    private readonly Documents<Manifest> _manifests = new(store, StoreTable.Models);
    private readonly Documents<Promotions> _promotions = new(store, StoreTable.Promotions);

    public async Task AddAsync(ModelVersion version, CancellationToken cancel)
    {
        foreach (var (name, content) in version.Files)
        {
            await store.CreateBlobAsync(BlobOf(version.Manifest, name), content, cancel);
        }

        await _manifests.PutAsync(
            new(version.Manifest.Dataset),
            new(version.Manifest.Version),
            version.Manifest,
            cancel
        );
    }

    /// <summary>A dataset's versions, by the date of their snapshots.</summary>
    public Task<IReadOnlyList<Manifest>> ListAsync(DatasetName dataset, CancellationToken cancel) =>
        _manifests.ListAsync(new(dataset), cancel);

    public async Task<Manifest> GetAsync(DatasetName dataset, string version, CancellationToken cancel) =>
        await _manifests.GetAsync(new(dataset), new(version), cancel)
        ?? throw BellwetherException.Unknown(
            Fault.NotFound,
            "version",
            version,
            (await ListAsync(dataset, cancel)).Select(manifest => manifest.Version)
        );

    /// <summary>Reads a version's files, and refuses any that does not match its checksum.</summary>
    public async Task<ModelVersion> LoadAsync(Manifest manifest, CancellationToken cancel)
    {
        var files = new Dictionary<string, byte[]>();
        foreach (var (name, checksum) in manifest.Checksums)
        {
            files[name] =
                await store.ReadBlobAsync(BlobOf(manifest, name), cancel) is { } content
                && Text.Sha256(content) == checksum
                    ? content
                    : throw StoredFormat.Damaged($"The file {name} of model version {manifest.Version}");
        }

        return new(manifest, files);
    }

    public Task<IReadOnlyList<Promotions>> PromotionsAsync(DatasetName dataset, CancellationToken cancel) =>
        _promotions.ListAsync(new(dataset), cancel);

    public async Task<Promotions> PromotionsAsync(ForecastKey key, CancellationToken cancel) =>
        await _promotions.GetAsync(new(key.Dataset), key.InStore(), cancel) ?? new(key, [], []);

    public Task SaveAsync(Promotions promotions, CancellationToken cancel) =>
        _promotions.PutAsync(new(promotions.Key.Dataset), promotions.Key.InStore(), promotions, cancel);

    private static string BlobOf(Manifest manifest, string file) =>
        $"models/{manifest.Checksums[file]}{Path.GetExtension(file)}";
}
