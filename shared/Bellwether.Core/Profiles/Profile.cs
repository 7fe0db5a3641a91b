using Bellwether.Core.Places;

namespace Bellwether.Core.Profiles;

/// <summary>What is known of a dataset's country and publishers beyond its values.</summary>
internal sealed record Profile(string Name, PlaceScheme Places, LocalKnowledge Knowledge)
{
    public static Profile None { get; } = new("none", PlaceScheme.Plain, new());

    /// <summary>Publishers, in the order that settles an overlap.</summary>
    public IReadOnlyList<string> SourceOrder { get; init; } = [];

    /// <summary>Publishers' tables of locations, whose populations yield to those that come with the counts.</summary>
    public IReadOnlyList<string> LocationTables { get; init; } = [];

    /// <summary>The locations that every forecast must account for, whether or not they have data.</summary>
    public IReadOnlyList<string> ExpectedLocations { get; init; } = [];
}
