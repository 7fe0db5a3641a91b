using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Storage.Format1;

namespace Bellwether.Storage.Releases;

/// <summary>
/// Datasets and their releases. An ingest is one line of a ledger, so it is visible whole or not at all.
/// </summary>
internal sealed class DatasetArchive
{
    private const int CachedSnapshots = 6;
    private static readonly Key AllDatasets = new("all");

    private readonly Func<Dataset, Profile> _profileOf;
    private readonly TimeProvider _clock;
    private readonly Documents<Dataset> _datasets;
    private readonly Documents<Signal> _signals;
    private readonly Ledger _ledger;
    private readonly OverlayArchive _overlays;
    private readonly BoundedCache<Snapshot> _snapshots = new(CachedSnapshots);

    /// <param name="profileOf">Gives the built-in profile that a dataset names.</param>
    public DatasetArchive(IStore store, Func<Dataset, Profile> profileOf, TimeProvider clock)
    {
        _profileOf = profileOf;
        _clock = clock;
        _datasets = new(store, StoreTable.Datasets);
        _signals = new(store, StoreTable.Datasets);
        _ledger = new(store);
        Contents = new(store);
        _overlays = new(store, Contents);
    }

    public ReleaseBlobs Contents { get; }

    public static Key SignalsOf(DatasetName dataset) => new("signals", dataset);

    public async Task<IReadOnlyList<Dataset>> ListAsync(CancellationToken cancel) =>
        [.. (await _datasets.ListAsync(AllDatasets, cancel)).Where(dataset => !dataset.IsBeingRemoved)];

    public async Task<Dataset?> FindAsync(string name, CancellationToken cancel) =>
        await FindEvenIfBeingRemovedAsync(name, cancel) is var dataset && dataset is { IsBeingRemoved: true }
            ? throw new BellwetherException(
                Fault.NotFound,
                $"'{name}' is being removed. If that was cut off, finish it: bellwether datasets remove {name} --yes",
                "dataset"
            )
            : dataset;

    public Task<Dataset?> FindEvenIfBeingRemovedAsync(string name, CancellationToken cancel) =>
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

    /// <summary>The last step of a removal.</summary>
    public Task ForgetAsync(DatasetName dataset, CancellationToken cancel) =>
        _datasets.DeleteAsync(AllDatasets, [new(dataset)], cancel);

    public Profile ProfileOf(Dataset dataset) => _profileOf(dataset);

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

    public Task<Catalogue> CatalogueAsync(DatasetName dataset, CancellationToken cancel) =>
        _ledger.ReadAsync(dataset, cancel);

    public Task<IReadOnlyList<RetractedRelease>> RetractedAsync(DatasetName dataset, CancellationToken cancel) =>
        _ledger.RetractedAsync(dataset, cancel);

    /// <summary>False, with nothing added, if the catalogue has changed since it was read.</summary>
    public async Task<bool> TryAddAsync(
        Dataset dataset,
        Catalogue read,
        IReadOnlyList<EncodedRelease> releases,
        CancellationToken cancel
    )
    {
        var distinct = releases.DistinctBy(release => release.Entry.Hash).ToList();
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = cancel };
        await Parallel.ForEachAsync(distinct, parallel, async (release, token) =>
            await Contents.WriteAsync(release, token)
        );
        if (await FindAsync(dataset.Name, cancel) != dataset)
        {
            await SaveAsync(dataset, cancel);
        }

        var line = read.Next(_clock.GetUtcNow(), added: [.. releases.Select(release => release.Entry)], retracted: []);
        if (!await _ledger.TryAddAsync(dataset.Name, line, cancel))
        {
            return false;
        }

        // A removal of another dataset with the same content may have taken a blob for unused.
        await Parallel.ForEachAsync(distinct, parallel, async (release, token) =>
            await Contents.EnsureAsync(release, token)
        );
        await RenewCheckpointsAsync(dataset.Name, distinct, cancel);
        return true;
    }

    /// <summary>
    /// Retracts the releases that <paramref name="choose"/> picks from those that stand, and returns them.
    /// </summary>
    public async Task<IReadOnlyList<ReleaseEntry>> RetractAsync(
        DatasetName dataset,
        Func<Catalogue, IEnumerable<ReleaseEntry>> choose,
        string? reason,
        CancellationToken cancel
    )
    {
        while (true)
        {
            var catalogue = await CatalogueAsync(dataset, cancel);
            var line = catalogue.Next(_clock.GetUtcNow(), added: [], retracted: [.. choose(catalogue)], reason);
            var signals = new SignalCatalog(await SignalsAsync(dataset, catalogue, cancel));
            var touched = line.Retracted.Select(entry => entry.Signal()).OfType<string>().SelectMany(signals.FormsOf);
            line = line with { Signals = [.. touched.Distinct()] };
            if (line.Retracted.Count == 0 || await _ledger.TryAddAsync(dataset, line, cancel))
            {
                return line.Retracted;
            }
        }
    }

    /// <summary>A lost release stops this short, and is reported by whatever needs it.</summary>
    public async Task RenewCheckpointsAsync(
        DatasetName dataset,
        IEnumerable<EncodedRelease> atHand,
        CancellationToken cancel
    )
    {
        var series = atHand
            .Where(each => each.Release is SeriesRelease)
            .ToDictionary(each => each.Entry.Hash, each => (SeriesRelease)each.Release);
        try
        {
            await _overlays.RenewAsync(dataset, (await CatalogueAsync(dataset, cancel)).Releases, series, cancel);
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            // Checkpoints only save time.
        }
    }

    public async Task<History> HistoryAsync(Dataset dataset, CancellationToken cancel)
    {
        var catalogue = await CatalogueAsync(dataset.Name, cancel);
        return HistoryOf(await DescribedAsync(dataset, catalogue, cancel), catalogue, DateOnly.MaxValue);
    }

    public async Task<Snapshot> SnapshotAsync(Dataset dataset, DateOnly asOf, CancellationToken cancel)
    {
        var catalogue = await CatalogueAsync(dataset.Name, cancel);
        var described = await DescribedAsync(dataset, catalogue, cancel);
        var key = Text.Digest(described.Digest(), asOf.Iso(), catalogue.Digest);
        return _snapshots.Find(key) ?? _snapshots.Add(key, HistoryOf(described, catalogue, asOf).AsOf(asOf));
    }

    /// <summary>The releases of series alone, none of which is read until it is needed.</summary>
    public IEnumerable<ReleaseStream> StreamsIn(DatasetName dataset, Catalogue catalogue) =>
        _overlays.StreamsIn(dataset, catalogue.Releases);

    private History HistoryOf(DescribedDataset described, Catalogue catalogue, DateOnly until)
    {
        var known = catalogue.Releases.Where(entry => entry.Vintage.IsKnownBy(until)).ToList();
        var signals = known.Select(entry => entry.Signal()).ToHashSet();
        return new(
            described with
            {
                Signals = [.. described.Signals.Where(signal => signals.Contains(signal.Name))],
            },
            [.. _overlays.StreamsIn(described.Dataset.Name, known)],
            [.. known.Where(entry => entry.Kind != ReleaseKind.Series).Select(Contents.Read)],
            catalogue.Edition
        )
        {
            IdentityOn = date =>
                Text.Digest(
                    known
                        .Where(entry => entry.Vintage.IsKnownBy(date))
                        .Select(entry => entry.Name())
                        .Prepend(described.Digest())
                ),
        };
    }

    private async Task<DescribedDataset> DescribedAsync(
        Dataset dataset,
        Catalogue catalogue,
        CancellationToken cancel
    ) => new(dataset, _profileOf(dataset), await SignalsAsync(dataset.Name, catalogue, cancel));

    // A description is stored before its signal's first release, so a signal that has none is of format 1.
    private async Task<IReadOnlyList<Signal>> SignalsAsync(
        DatasetName dataset,
        Catalogue catalogue,
        CancellationToken cancel
    )
    {
        var stored = (await _signals.ListAsync(SignalsOf(dataset), cancel)).ToDictionary(signal => signal.Name);
        var names = catalogue
            .Releases.Select(entry => entry.Signal())
            .OfType<string>()
            .Distinct()
            .Order(StringComparer.Ordinal);
        return [.. names.Select(name => stored.GetValueOrDefault(name) ?? Format1Signals.Describe(name))];
    }
}
