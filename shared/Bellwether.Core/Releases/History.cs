using System.Collections.Concurrent;

namespace Bellwether.Core.Releases;

/// <summary>Every release of a dataset. Models never see it: they get the <see cref="Snapshot"/> of one date.</summary>
internal sealed class History(DescribedDataset described, IEnumerable<Release> releases)
{
    private readonly ConcurrentDictionary<DateOnly, Snapshot> _earlier = new();

    public DescribedDataset Described => described;

    public Dataset Dataset => described.Dataset;

    /// <summary>Oldest first, in an order that does not depend on the order of ingesting.</summary>
    public IReadOnlyList<Release> Releases { get; } =
    [
        .. releases
            .OrderBy(release => release.Vintage.Date)
            .ThenBy(release => release.Revision)
            .ThenByDescending(release => release.Vintage.BackdateDays),
    ];

    public Snapshot AsOf(DateOnly date) => new(described, date, Releases, _earlier);
}
