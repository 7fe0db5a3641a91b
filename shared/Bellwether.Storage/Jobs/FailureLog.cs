using Bellwether.Core;

namespace Bellwether.Storage.Jobs;

/// <summary>A job that was given up on. It stays open until a later job on the same subject succeeds.</summary>
internal sealed record JobFailure(string Dataset, string Subject, DateTimeOffset At, string Error, bool Open = true);

internal sealed class FailureLog(IStore store)
{
    private static readonly Key All = new("all");

    private readonly Documents<JobFailure> _failures = new(store, StoreTable.Failures);

    public Task AddAsync(JobFailure failure, CancellationToken cancel) =>
        _failures.PutAsync(All, new(failure.Dataset, failure.Subject), failure, cancel);

    public async Task<JobFailure?> FindAsync(DatasetName dataset, string subject, CancellationToken cancel) =>
        await _failures.GetAsync(All, new(dataset, subject), cancel) is { Open: true } failure ? failure : null;

    public async Task<IReadOnlyList<JobFailure>> ListAsync(CancellationToken cancel) =>
        [.. (await _failures.ListAsync(All, cancel)).Where(failure => failure.Open)];

    public async Task CloseAsync(DatasetName dataset, string subject, CancellationToken cancel)
    {
        if (await FindAsync(dataset, subject, cancel) is { } failure)
        {
            await AddAsync(failure with { Open = false }, cancel);
        }
    }
}
