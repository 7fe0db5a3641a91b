using Bellwether.Core;
using Bellwether.Core.Detection;

namespace Bellwether.Storage.Forecasts;

/// <summary>Each signal's newest findings. They are worked out from releases, so new ones replace the last.</summary>
internal sealed class FindingArchive(IStore store)
{
    private readonly Documents<Stored> _findings = new(store, StoreTable.Datasets);

    /// <summary>Null unless they were made from the same data and settings.</summary>
    /// <param name="source">A digest of those.</param>
    public async Task<SignalFindings?> FindAsync(
        DatasetName dataset,
        string signal,
        string source,
        CancellationToken cancel
    ) =>
        await _findings.GetAsync(new("findings", dataset), new(signal), cancel) is { } stored && stored.Source == source
            ? stored.Findings
            : null;

    public Task SaveAsync(DatasetName dataset, string source, SignalFindings findings, CancellationToken cancel) =>
        _findings.PutAsync(new("findings", dataset), new(findings.Signal), new Stored(source, findings), cancel);

    private sealed record Stored(string Source, SignalFindings Findings);
}
