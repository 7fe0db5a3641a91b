using Bellwether.Core.Places;

namespace Bellwether.Core.Releases;

/// <summary>
/// The shapes of one file, in longitude and latitude. A later file wins for each location that it has.
/// </summary>
internal sealed record OutlinesRelease(string Source, Vintage Vintage, IReadOnlyList<Outline> Outlines)
    : Release(Source, Vintage)
{
    public override string Subject => "outlines";

    // Another file always disagrees, which gives it the next revision and so a definite place in the order.
    public override string? FirstDisagreement(Release other) =>
        Json.Write(Outlines).AsSpan().SequenceEqual(Json.Write(((OutlinesRelease)other).Outlines))
            ? null
            : "the outlines differ";
}
