using Bellwether.Core.Places;

namespace Bellwether.Core.Releases;

/// <summary>The shapes of one file, in longitude and latitude. A later file wins for each location that it has.</summary>
internal sealed record OutlinesRelease(string Source, Vintage Vintage, IReadOnlyList<Outline> Outlines)
    : Release(Source, Vintage)
{
    public override string Subject => "outlines";

    // No forecast reads them, so one file may replace another without being asked.
    public override string? FirstDisagreement(Release other) => null;
}
