using System.Collections.Concurrent;

namespace Bellwether.Core.Releases;

/// <summary>Every release of a dataset. Models never see it: they get the <see cref="Snapshot"/> of one date.</summary>
/// <param name="streams">The releases of series, in the order of each stream's first.</param>
/// <param name="tables">All other releases, oldest first.</param>
internal sealed class History(
    DescribedDataset described,
    IReadOnlyList<ReleaseStream> streams,
    IReadOnlyList<Release> tables,
    Edition edition = default
)
{
    private readonly ConcurrentDictionary<DateOnly, Snapshot> _remembered = new();

    public DescribedDataset Described => described;

    public Dataset Dataset => described.Dataset;

    public IReadOnlyList<ReleaseStream> Streams => streams;

    public IReadOnlyList<Release> Tables => tables;

    public Edition Edition => edition;

    /// <summary>
    /// Names all that had been released by a date. A store names it by its content; by default it is only counted.
    /// </summary>
    public Func<DateOnly, string> IdentityOn { get; init; } =
        date => $"{described.Dataset.Name} {streams.Sum(stream => stream.KnownBy(date).Dates.Count)} {streams.Count}";

    public static History Of(DescribedDataset described, IEnumerable<Release> releases)
    {
        var oldestFirst = releases.OrderBy(release => release.Vintage.Order(release.Revision)).ToList();
        var streams = oldestFirst.OfType<SeriesRelease>().GroupBy(StreamKey.Of);
        return new(
            described,
            [.. streams.Select(stream => ReleaseStream.Of([.. stream]))],
            oldestFirst.FindAll(release => release is not SeriesRelease)
        );
    }

    public Snapshot AsOf(DateOnly date) => new(this, date);

    /// <summary>The same, made once: a backtest asks for each earlier day many times.</summary>
    public Snapshot Remembered(DateOnly date) => _remembered.GetOrAdd(date, AsOf);

    public History Without(Func<StreamKey, bool> isLeftOut) =>
        new(described, [.. streams.Where(stream => !isLeftOut(stream.Key))], tables, edition);
}

/// <summary>How far a dataset's ledger had got when it was read.</summary>
/// <param name="Number">That of its last ingest or retraction.</param>
/// <param name="Retracted">How many releases had been retracted.</param>
internal readonly record struct Edition(int Number, int Retracted);
