namespace Bellwether.Storage.Upkeep;

/// <summary>A row that is written before anything else of a copy, and deleted after all of it.</summary>
internal sealed class CopyMark(IStore store)
{
    public const string Warning =
        "This store is a copy that was cut off, so it is not whole. Run the same `store copy` again to finish it.";

    private static readonly Key Partition = new("copy");
    private static readonly Key Row = new("unfinished");

    private readonly Documents<string> _marks = new(store, StoreTable.Datasets);

    public async Task<bool> IsSetAsync(CancellationToken cancel) =>
        await _marks.GetAsync(Partition, Row, cancel) is not null;

    public Task SetAsync(CancellationToken cancel) => _marks.PutAsync(Partition, Row, Warning, cancel);

    public Task ClearAsync(CancellationToken cancel) => _marks.DeleteAsync(Partition, [Row], cancel);
}
