namespace Bellwether.Core.Places;

/// <summary>A place's shape.</summary>
/// <param name="Labels">The codes and names that its file gave it, any of which may be a location's.</param>
/// <param name="Polygons">Each is an outer ring and then its holes. A ring is closed, and runs x, y, x, y.</param>
internal sealed record Outline(IReadOnlyList<string> Labels, double[][][] Polygons)
{
    /// <summary>By the shoelace formula: positive where the ring runs anticlockwise.</summary>
    public static double AreaOf(double[] ring) =>
        Enumerable
            .Range(0, ring.Length / 2 - 1)
            .Sum(i => ring[2 * i] * ring[2 * i + 3] - ring[2 * i + 2] * ring[2 * i + 1]) / 2;

    /// <summary>As RFC 7946 asks: an outer ring runs anticlockwise, and a hole the other way.</summary>
    public static double[] Wound(double[] ring, bool isHole) =>
        AreaOf(ring) > 0 == isHole ? [.. ring.Select((_, i) => ring[ring.Length - 2 - i + 2 * (i % 2)])] : ring;
}
