using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Storage.Format1;

namespace Bellwether.Storage.Releases;

/// <summary>
/// Datasets and their releases. Each ingest adds one row that lists its releases, so it is visible whole or not at all.
/// </summary>
/// <param name="profileOf">Gives the built-in profile that a dataset names.</param>
internal sealed class DatasetArchive(IStore store, Func<Dataset, Profile> profileOf)
{
    private const long CachedValues = 30_000_000;
    private const int CachedSnapshots = 4;
    private static readonly Key AllDatasets = new("all");

    private readonly Documents<Dataset> _datasets = new(store, StoreTable.Datasets);
    private readonly Documents<Signal> _signals = new(store, StoreTable.Datasets);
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
            (await ListAsync(cancel)).Select(dataset => dataset.Name.Value),
            "A dataset is made by `bellwether ingest`."
        );

    public Task SaveAsync(Dataset dataset, CancellationToken cancel) =>
        _datasets.PutAsync(AllDatasets, new(dataset.Name), dataset, cancel);

    public Profile ProfileOf(Dataset dataset) => profileOf(dataset);

    /// <summary>What each signal that has a release is taken for.</summary>
    public async Task<IReadOnlyList<Signal>> SignalsAsync(DatasetName dataset, CancellationToken cancel) =>
        await SignalsAsync(dataset, await CatalogueAsync(dataset, cancel), cancel);

    public async Task DescribeAsync(DatasetName dataset, IReadOnlyList<Signal> signals, CancellationToken cancel)
    {
        if (signals.Count > 0)
        {
            await _signals.PutAsync(SignalsOf(dataset), signals, signal => new(signal.Name), cancel);
        }
    }

    /// <summary>Every release of a dataset, in an order that does not depend on the order of ingesting.</summary>
    public async Task<IReadOnlyList<ReleaseEntry>> CatalogueAsync(DatasetName dataset, CancellationToken cancel) =>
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

        if (await FindAsync(dataset.Name, cancel) != dataset)
        {
            await SaveAsync(dataset, cancel);
        }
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

    public async Task<History> HistoryAsync(Dataset dataset, CancellationToken cancel)
    {
        var entries = await CatalogueAsync(dataset.Name, cancel);
        return await LoadAsync(await DescribedAsync(dataset, entries, cancel), entries, cancel);
    }

    public async Task<Snapshot> SnapshotAsync(Dataset dataset, DateOnly asOf, CancellationToken cancel)
    {
        var known = (await CatalogueAsync(dataset.Name, cancel)).Where(entry => entry.Vintage.IsKnownBy(asOf)).ToList();
        var described = await DescribedAsync(dataset, known, cancel);
        var key = Text.Digest([described.Digest(), asOf.Iso(), .. known.Select(NameOf)]);
        return await _snapshots.GetAsync(key, async () => (await LoadAsync(described, known, cancel)).AsOf(asOf));
    }

    private static Key SignalsOf(DatasetName dataset) => new("signals", dataset);

    private static string NameOf(ReleaseEntry entry) =>
        $"{entry.Source} {entry.Subject} {entry.Vintage} {entry.Revision} {entry.Hash}";

    private static string BlobOf(ReleaseEntry entry) => $"releases/{entry.Hash}";

    private async Task<DescribedDataset> DescribedAsync(
        Dataset dataset,
        IReadOnlyList<ReleaseEntry> entries,
        CancellationToken cancel
    ) => new(dataset, profileOf(dataset), await SignalsAsync(dataset.Name, entries, cancel));

    // A description is stored before its signal's first release, so a signal that has none is of format 1.
    private async Task<IReadOnlyList<Signal>> SignalsAsync(
        DatasetName dataset,
        IReadOnlyList<ReleaseEntry> entries,
        CancellationToken cancel
    )
    {
        var stored = (await _signals.ListAsync(SignalsOf(dataset), cancel)).ToDictionary(signal => signal.Name);
        var names = entries.Select(entry => entry.Signal()).OfType<string>().Distinct().Order(StringComparer.Ordinal);
        return [.. names.Select(name => stored.GetValueOrDefault(name) ?? Format1Signals.Describe(name))];
    }

    private async Task<History> LoadAsync(
        DescribedDataset described,
        IReadOnlyList<ReleaseEntry> entries,
        CancellationToken cancel
    )
    {
        var releases = new Release[entries.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancel };
        await Parallel.ForAsync(0, entries.Count, options, async (i, token) =>
            releases[i] = await ReadAsync(entries[i], token)
        );
        return new(described, releases);
    }
}
