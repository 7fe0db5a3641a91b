namespace Bellwether.Core.Places;

internal sealed record Place(string Code, string? Name, double? Population);

/// <summary>Which rows are taken from a publisher's file that holds both states and counties.</summary>
internal enum Level
{
    State,
    County,
}
