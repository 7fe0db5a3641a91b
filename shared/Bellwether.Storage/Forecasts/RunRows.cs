using Bellwether.Core.Forecasts;

namespace Bellwether.Storage.Forecasts;

/// <summary>One kind of a run's rows, by location.</summary>
internal sealed class RunRows<T>(Documents<T> documents, Func<T, string> locationOf)
    where T : class
{
    public string LocationOf(T row) => locationOf(row);

    public Task<T?> GetAsync(RunHeader run, string location, CancellationToken cancel) =>
        documents.GetAsync(PartitionOf(run), new(location), cancel);

    public Task<IReadOnlyList<T>> ListAsync(RunHeader run, string fromLocation, int limit, CancellationToken cancel) =>
        documents.ListAsync(PartitionOf(run), new(fromLocation), limit, cancel);

    public Task<IReadOnlyList<Packed<T>>> ListPackedAsync(
        RunHeader run,
        string fromLocation,
        int limit,
        CancellationToken cancel
    ) => documents.ListPackedAsync(PartitionOf(run), new(fromLocation), limit, cancel);

    public Task PutAsync(RunHeader run, IEnumerable<T> rows, CancellationToken cancel) =>
        documents.PutAsync(PartitionOf(run), rows, KeyOf, cancel);

    public Task DeleteAsync(RunHeader run, IEnumerable<T> rows, CancellationToken cancel) =>
        documents.DeleteAsync(PartitionOf(run), rows.Select(KeyOf), cancel);

    private static Key PartitionOf(RunHeader run) => new(run.Dataset, run.Id);

    private Key KeyOf(T row) => new(locationOf(row));
}
