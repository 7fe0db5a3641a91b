namespace Bellwether.Formats.Cells;

/// <summary>
/// What a cell means under each of two conventions, such as day first and month first; null under one that it does not
/// fit.
/// </summary>
internal readonly record struct Readings<T>(T? First, T? Second)
    where T : struct, IEquatable<T>
{
    public Readings(T either)
        : this(either, either) { }

    public bool IsValid => First.HasValue || Second.HasValue;

    public bool IsAmbiguous => First is { } first && Second is { } second && !first.Equals(second);
}

/// <summary>Which of two conventions a column's unambiguous cells have followed.</summary>
[Flags]
internal enum Seen
{
    Neither = 0,
    First = 1,
    Second = 2,
    Both = First | Second,
}

internal static class Readings
{
    public static Seen Shows<T>(this Readings<T> cell)
        where T : struct, IEquatable<T> =>
        cell.First.HasValue == cell.Second.HasValue ? Seen.Neither
        : cell.First.HasValue ? Seen.First
        : Seen.Second;

    /// <summary>
    /// The cell under the convention that was settled; null if it does not fit that, or is ambiguous and none was.
    /// </summary>
    public static T? Under<T>(this Readings<T> cell, Seen convention)
        where T : struct, IEquatable<T> =>
        convention switch
        {
            Seen.First => cell.First,
            Seen.Second => cell.Second,
            _ => cell.IsAmbiguous ? null : cell.First ?? cell.Second,
        };
}
