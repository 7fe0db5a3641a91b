using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Storage.Releases;

/// <summary>
/// Datasets and their releases. Each ingest adds one row that lists its releases, so it is visible whole or not at all.
/// </summary>
internal sealed class DatasetArchive(IStore store)
{
    private const long CachedValues = 30_000_000;
    private const int CachedSnapshots = 4;
    private static readonly Key AllDatasets = new("all");

    private readonly Documents<Dataset> _datasets = new(store, StoreTable.Datasets);
    private readonly Documents<ReleaseEntry[]> _ingests = new(store, StoreTable.Releases);
    private readonly BoundedCache<Release> _releases = new(CachedValues, release =>
        (release as SeriesRelease)?.Series.Values.Sum(series => series.Count) ?? 10_000
    );
    private readonly BoundedCache<Snapshot> _snapshots = new(CachedSnapshots);

    public Task<IReadOnlyList<Dataset>> ListAsync(CancellationToken cancel) => _datasets.ListAsync(AllDatasets, cancel);

    public Task<Dataset?> FindAsync(string name, CancellationToken cancel) =>
        _datasets.GetAsync(AllDatasets, new(name), cancel);

    public async Task<Dataset> GetAsync(string name, CancellationToken cancel) =>
        await FindAsync(name, cancel)
        ?? throw BellwetherException.Unknown(
            Fault.NotFound,
            "dataset",
            name,
            (await ListAsync(cancel)).Select(dataset => dataset.Name),
            "A dataset is made by `bellwether ingest`."
        );

    public async Task CreateAsync(Dataset dataset, CancellationToken cancel)
    {
        if (await FindAsync(dataset.Name, cancel) is null)
        {
            await _datasets.PutAsync(AllDatasets, new(dataset.Name), dataset, cancel);
        }
    }

    /// <summary>Every release of a dataset, in an order that does not depend on the order of ingesting.</summary>
    public async Task<IReadOnlyList<ReleaseEntry>> CatalogueAsync(string dataset, CancellationToken cancel) =>
        [
            .. (await _ingests.ListAsync(new(dataset), cancel))
                .SelectMany(entries => entries)
                .Distinct()
                .OrderBy(NameOf, StringComparer.Ordinal),
        ];

    public async Task AddAsync(Dataset dataset, IReadOnlyList<Release> releases, CancellationToken cancel)
    {
        List<ReleaseEntry> entries = [];
        foreach (var (entry, content) in releases.Select(ReleaseCodec.Encode))
        {
            await store.CreateBlobAsync(BlobOf(entry), StoredFormat.Wrap(content), cancel);
            entries.Add(entry);
        }

        await CreateAsync(dataset, cancel);
        await _ingests.PutAsync(new(dataset.Name), new(Text.Digest(entries.Select(NameOf))), [.. entries], cancel);
    }

    public async Task<Release> ReadAsync(ReleaseEntry entry, CancellationToken cancel) =>
        await _releases.GetAsync(NameOf(entry), async () =>
        {
            var what = $"The release of {entry.Subject} from {entry.Source} ({entry.Vintage})";
            return ReleaseCodec.Decode(
                entry,
                StoredFormat.Unwrap(
                    await store.ReadBlobAsync(BlobOf(entry), cancel) ?? throw StoredFormat.Damaged(what),
                    what
                )
            );
        });

    public async Task<History> HistoryAsync(Dataset dataset, CancellationToken cancel) =>
        await LoadAsync(dataset, await CatalogueAsync(dataset.Name, cancel), cancel);

    public async Task<Snapshot> SnapshotAsync(Dataset dataset, DateOnly asOf, CancellationToken cancel)
    {
        var known = (await CatalogueAsync(dataset.Name, cancel)).Where(entry => entry.Vintage.IsKnownBy(asOf)).ToList();
        var key = Text.Digest([dataset.Name, asOf.Iso(), .. known.Select(NameOf)]);
        return await _snapshots.GetAsync(key, async () => (await LoadAsync(dataset, known, cancel)).AsOf(asOf));
    }

    private static string NameOf(ReleaseEntry entry) =>
        $"{entry.Source} {entry.Subject} {entry.Vintage} {entry.Revision} {entry.Hash}";

    private static string BlobOf(ReleaseEntry entry) => $"releases/{entry.Hash}";

    private async Task<History> LoadAsync(
        Dataset dataset,
        IReadOnlyList<ReleaseEntry> entries,
        CancellationToken cancel
    )
    {
        var releases = new Release[entries.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancel };
        await Parallel.ForAsync(0, entries.Count, options, async (i, token) =>
            releases[i] = await ReadAsync(entries[i], token)
        );
        return new(dataset, releases);
    }
}
