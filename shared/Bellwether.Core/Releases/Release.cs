using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Releases;

/// <summary>
/// When a release became known. With a <paramref name="Date"/>, on that day; with <paramref name="BackdateDays"/>, each
/// value that many days after its own date, which makes it revised data; with neither, always.
/// </summary>
internal readonly record struct Vintage(DateOnly? Date = null, int? BackdateDays = null)
{
    public bool IsKnownBy(DateOnly asOf) => Date is not { } date || date <= asOf;

    /// <summary>Sorts releases oldest first, whatever the order of ingesting.</summary>
    public (DateOnly?, int, int) Order(int revision) => (Date, revision, -(BackdateDays ?? -1));

    public override string ToString() =>
        Date is { } date ? $"released {date.Iso()}"
        : BackdateDays is { } days ? $"backdated {days} days"
        : "undated";
}

/// <summary>
/// What one source published about one subject on one day. It is never changed; a revision is a new release.
/// </summary>
internal abstract record Release(string Source, Vintage Vintage)
{
    /// <summary>
    /// Orders releases of one source, subject and vintage: a correction made on the same day has a higher number.
    /// </summary>
    public int Revision { get; init; }

    /// <summary>What the release is about. Releases of one source and subject revise each other.</summary>
    public abstract string Subject { get; }

    /// <summary>
    /// The first value that this release and another of the same subject both hold and disagree on, in words.
    /// </summary>
    public abstract string? FirstDisagreement(Release other);
}

internal sealed record SeriesRelease(
    string Source,
    Vintage Vintage,
    string Signal,
    Step Step,
    IReadOnlyDictionary<string, Series> Series
) : Release(Source, Vintage)
{
    public override string Subject => $"{Signal} by {Step.Name()}";

    public DateOnly? Newest { get; } = Series.Values.Max(series => series.Newest);

    public override string? FirstDisagreement(Release other) =>
        (
            from pair in Series
            let theirs = ((SeriesRelease)other).Series.GetValueOrDefault(pair.Key)
            where theirs is not null
            from point in pair.Value.Known
            where !double.IsNaN(theirs[point.Date]) && theirs[point.Date] != point.Value
            let values = $"{Text.Exact(point.Value)} against {Text.Exact(theirs[point.Date])}"
            select $"{pair.Key} on {point.Date.Iso()} is {values}"
        ).FirstOrDefault();
}

internal sealed record PlacesRelease(string Source, Vintage Vintage, IReadOnlyList<Place> Places)
    : Release(Source, Vintage)
{
    public override string Subject => "locations";

    public override string? FirstDisagreement(Release other) =>
        Places
            .Join(
                ((PlacesRelease)other).Places,
                place => place.Code,
                place => place.Code,
                (ours, theirs) => (ours, theirs)
            )
            .Where(pair => pair.ours.Population - pair.theirs.Population is not (null or 0))
            .Select(pair => $"{pair.ours.Code} has another population")
            .FirstOrDefault();
}

internal readonly record struct StaticValue(string Name, string Location, double Value);

/// <summary>Values that do not change with time, such as census figures.</summary>
internal sealed record StaticRelease(string Source, Vintage Vintage, IReadOnlyList<StaticValue> Values)
    : Release(Source, Vintage)
{
    public override string Subject => "static values";

    public override string? FirstDisagreement(Release other) =>
        Values
            .Join(
                ((StaticRelease)other).Values,
                value => (value.Name, value.Location),
                value => (value.Name, value.Location),
                (ours, theirs) => (ours, theirs)
            )
            .Where(pair => pair.ours != pair.theirs)
            .Select(pair =>
                $"{pair.ours.Name} of {pair.ours.Location} is {Text.Exact(pair.ours.Value)} against "
                + $"{Text.Exact(pair.theirs.Value)}"
            )
            .FirstOrDefault();
}

internal sealed record Flow(string Name, string From, string To, double Size);

/// <summary>Movements between locations, such as commuters. Only the pairs that have one are listed.</summary>
internal sealed record FlowsRelease(string Source, Vintage Vintage, IReadOnlyList<Flow> Flows)
    : Release(Source, Vintage)
{
    public override string Subject => "flows";

    public override string? FirstDisagreement(Release other) =>
        Flows
            .Join(
                ((FlowsRelease)other).Flows,
                flow => flow with { Size = 0 },
                flow => flow with { Size = 0 },
                (ours, theirs) => (ours, theirs)
            )
            .Where(pair => pair.ours != pair.theirs)
            .Select(pair =>
                $"{pair.ours.Name} from {pair.ours.From} to {pair.ours.To} is {Text.Exact(pair.ours.Size)} "
                + $"against {Text.Exact(pair.theirs.Size)}"
            )
            .FirstOrDefault();
}

internal sealed record Exclusion(string Signal, string Location, DateOnly Date, string Reason);

/// <summary>
/// The reviewed list of points that models must not use. The newest list replaces earlier ones whole.
/// </summary>
internal sealed record ExclusionsRelease(string Source, Vintage Vintage, IReadOnlyList<Exclusion> Exclusions)
    : Release(Source, Vintage)
{
    public override string Subject => "exclusions";

    public override string? FirstDisagreement(Release other) =>
        Exclusions.SequenceEqual(((ExclusionsRelease)other).Exclusions) ? null : "the lists differ";
}
