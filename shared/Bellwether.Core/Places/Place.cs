namespace Bellwether.Core.Places;

/// <param name="Parent">The place that it is a part of.</param>
/// <param name="Group">Which of its parent's people it stands for, such as an age band; null if it is an area.</param>
internal sealed record Place(string Code, string? Name, double? Population, string? Parent = null, string? Group = null)
{
    /// <summary>A wider area whose values it repeats. The places of one such area are one observation.</summary>
    public string? ReportingArea { get; init; }

    /// <summary>This place, with what it leaves open taken from another account of it.</summary>
    public Place Over(Place other) =>
        new(Code, Name ?? other.Name, Population ?? other.Population, Parent ?? other.Parent, Group ?? other.Group)
        {
            ReportingArea = ReportingArea ?? other.ReportingArea,
        };
}

/// <summary>Which rows are taken from a publisher's file that holds both states and counties.</summary>
internal enum Level
{
    State,
    County,
}
