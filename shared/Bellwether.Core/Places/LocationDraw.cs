namespace Bellwether.Core.Places;

/// <summary>
/// A fair sample of locations, for work that need not read them all. Each has the same chance, whatever its code or
/// size, and one that is drawn stays drawn as more data come.
/// </summary>
internal static class LocationDraw
{
    /// <summary>Those whose codes have the lowest digests, in order of code.</summary>
    public static List<string> Of(IEnumerable<string> locations, int most) =>
        [
            .. locations
                .OrderBy(code => Text.Digest(code), StringComparer.Ordinal)
                .Take(most)
                .Order(StringComparer.Ordinal),
        ];
}
