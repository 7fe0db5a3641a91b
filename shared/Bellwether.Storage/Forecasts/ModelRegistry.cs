using System.IO.Compression;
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
)
{
    /// <summary>Whether the model has stopped forecasting and retraining. Its versions and runs are kept.</summary>
    public bool IsRetired { get; init; }

    public string? InService() => IsRetired || Versions.Count == 0 ? null : Versions[^1];
}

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
            await store.WriteBlobAsync(BlobOf(version.Manifest, name), content, cancel);
        }

        await _manifests.PutAsync(
            new(version.Manifest.Dataset),
            new(version.Manifest.Version),
            version.Manifest,
            cancel
        );
        foreach (var (name, content) in version.Files)
        {
            await store.EnsureBlobAsync(BlobOf(version.Manifest, name), () => content, cancel);
        }
    }

    /// <summary>Stores a version again if a pruning has taken it since it was loaded.</summary>
    public async Task EnsureAsync(ModelVersion version, CancellationToken cancel)
    {
        if (await FindAsync(version.Manifest.Dataset, version.Manifest.Version, cancel) is null)
        {
            await AddAsync(version, cancel);
        }
    }

    public Task<Manifest?> FindAsync(DatasetName dataset, string version, CancellationToken cancel) =>
        _manifests.GetAsync(new(dataset), new(version), cancel);

    /// <summary>
    /// Deletes a manifest and leaves its files, which other versions may share. It stays if it is needed by then.
    /// </summary>
    public async Task<bool> DeleteAsync(Manifest manifest, Func<Promotions, bool> isNeeded, CancellationToken cancel)
    {
        await _manifests.DeleteAsync(new(manifest.Dataset), [new(manifest.Version)], cancel);
        if (!isNeeded(await PromotionsAsync(ForecastKey.Of(manifest), cancel)))
        {
            return true;
        }

        await _manifests.PutAsync(new(manifest.Dataset), new(manifest.Version), manifest, cancel);
        return false;
    }

    /// <summary>A dataset's versions, by the date of their snapshots.</summary>
    public Task<IReadOnlyList<Manifest>> ListAsync(DatasetName dataset, CancellationToken cancel) =>
        _manifests.ListAsync(new(dataset), cancel);

    public async Task<Manifest> GetAsync(DatasetName dataset, string version, CancellationToken cancel) =>
        await FindAsync(dataset, version, cancel)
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

    /// <summary>Null if there are none, or they are damaged.</summary>
    public async Task<byte[]?> ReadReplaysAsync(ForecastKey key, CancellationToken cancel)
    {
        try
        {
            return await store.ReadBlobAsync(ReplaysOf(key), cancel) is { } stored
                ? StoredFormat.Unwrap(stored, "An ensemble's record")
                : null;
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            return null;
        }
    }

    public Task SaveReplaysAsync(ForecastKey key, byte[] content, CancellationToken cancel) =>
        store.WriteBlobAsync(ReplaysOf(key), StoredFormat.Wrap(content, CompressionLevel.Fastest), cancel);

    public static string ReplaysOf(DatasetName dataset) => $"{Blobs.Replays}{new Key(dataset).Encoded}/";

    public static IEnumerable<string> BlobsOf(Manifest manifest) =>
        manifest.Checksums.Keys.Select(file => BlobOf(manifest, file));

    private static string BlobOf(Manifest manifest, string file) =>
        $"{Blobs.Models}{manifest.Checksums[file]}{Path.GetExtension(file)}";

    private static string ReplaysOf(ForecastKey key) => ReplaysOf(key.Dataset) + Text.Digest(key.InStore().Encoded);
}
