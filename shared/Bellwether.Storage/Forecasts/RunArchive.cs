using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Forecasts;

namespace Bellwether.Storage.Forecasts;

/// <summary>
/// Runs, with a row for each location's forecast and another for its explanation. A run can exceed one atomic batch,
/// so its rows go under its own id first, and readers only find that id in a header written afterwards.
/// </summary>
internal sealed class RunArchive(IStore store)
{
    private readonly Documents<RunHeader> _headers = new(store, StoreTable.Runs);
    private readonly Documents<ForecastKey> _keys = new(store, StoreTable.Runs);

    public RunRows<LocationForecast> Forecasts { get; } =
        new(new(store, StoreTable.Forecasts), forecast => forecast.Location);

    public RunRows<Explanation> Explanations { get; } =
        new(new(store, StoreTable.Explanations), explanation => explanation.Location);

    /// <summary>Stores a run under its id, and leaves the published runs as they are.</summary>
    public async Task SaveAsync(Run run, CancellationToken cancel)
    {
        if (await FindAsync(run.Header.Dataset, run.Header.Id, cancel) is null)
        {
            await WriteRowsAsync(run, cancel);
            await WriteHeaderAsync(run.Header, cancel);
        }
    }

    /// <summary>Stores a run and makes it the one served for its as-of date.</summary>
    /// <param name="releases">
    /// How many releases its snapshot held. A slow run on fewer never displaces one of the same day on more.
    /// </param>
    public async Task PublishAsync(Run run, int releases, CancellationToken cancel)
    {
        await SaveAsync(run, cancel);
        await PointToAsync(run.Header, releases, cancel);
    }

    /// <summary>
    /// Stores one of the parts of a run, which share its id. Whoever finds them all stored publishes the run, and gets
    /// its header.
    /// </summary>
    public async Task<RunHeader?> AddPartAsync(Run part, int index, int count, int releases, CancellationToken cancel)
    {
        var partition = new Key("parts", part.Header.Dataset, part.Header.Id);
        await WriteRowsAsync(part, cancel);
        await _headers.PutAsync(partition, new(Descending(count - index)), part.Header, cancel);
        var parts = await _headers.ListAsync(partition, cancel);
        if (parts.Count < count)
        {
            return null;
        }

        var header = part.Header with { Withheld = [.. parts.SelectMany(each => each.Withheld)] };
        await WriteHeaderAsync(header, cancel);
        await PointToAsync(header, releases, cancel);
        return header;
    }

    public Task<RunHeader?> FindAsync(DatasetName dataset, string id, CancellationToken cancel) =>
        _headers.GetAsync(new("id", dataset), new(id), cancel);

    /// <summary>The models and targets for which publishing has been tried.</summary>
    public Task<IReadOnlyList<ForecastKey>> KeysAsync(DatasetName dataset, CancellationToken cancel) =>
        _keys.ListAsync(new("lines", dataset), cancel);

    /// <summary>
    /// A model's published runs: the newest reference date first, and within it the newest as-of date.
    /// </summary>
    public Task<IReadOnlyList<RunHeader>> PublishedAsync(ForecastKey key, CancellationToken cancel) =>
        _headers.ListAsync(key.InStore(), cancel);

    /// <summary>The newest published run, of one reference date if it is given.</summary>
    public async Task<RunHeader?> NewestAsync(ForecastKey key, DateOnly? referenceDate, CancellationToken cancel) =>
        await _headers.ListAsync(
            key.InStore(),
            new(referenceDate is { } date ? Descending(date.DayNumber) : ""),
            1,
            cancel
        )
            is [var run]
        && (referenceDate ?? run.ReferenceDate) == run.ReferenceDate
            ? run
            : null;

    // Tables only read upward, so the largest number gets the smallest key.
    private static string Descending(int number) => (999_999_999 - number).ToString("D9", CultureInfo.InvariantCulture);

    private async Task WriteRowsAsync(Run run, CancellationToken cancel)
    {
        await Forecasts.PutAsync(run.Header, run.Forecasts, cancel);
        await Explanations.PutAsync(run.Header, run.Explanations, cancel);
    }

    private Task WriteHeaderAsync(RunHeader header, CancellationToken cancel) =>
        _headers.PutAsync(new("id", header.Dataset), new(header.Id), header, cancel);

    private async Task PointToAsync(RunHeader header, int releases, CancellationToken cancel)
    {
        var key = ForecastKey.Of(header);
        await _keys.PutAsync(new("lines", key.Dataset), key.InStore(), key, cancel);
        await _headers.PutAsync(
            key.InStore(),
            new(Descending(header.ReferenceDate.DayNumber), Descending(header.AsOf.DayNumber), Descending(releases)),
            header,
            cancel
        );
    }
}

/// <summary>One kind of a run's rows, by location.</summary>
internal sealed class RunRows<T>(Documents<T> documents, Func<T, string> locationOf)
    where T : class
{
    public string LocationOf(T row) => locationOf(row);

    public Task<T?> GetAsync(RunHeader run, string location, CancellationToken cancel) =>
        documents.GetAsync(PartitionOf(run), new(location), cancel);

    public Task<IReadOnlyList<T>> ListAsync(RunHeader run, string fromLocation, int limit, CancellationToken cancel) =>
        documents.ListAsync(PartitionOf(run), new(fromLocation), limit, cancel);

    public Task PutAsync(RunHeader run, IEnumerable<T> rows, CancellationToken cancel) =>
        documents.PutAsync(PartitionOf(run), rows, row => new(locationOf(row)), cancel);

    private static Key PartitionOf(RunHeader run) => new(run.Dataset, run.Id);
}
