using Bellwether.Core.Calendar;

namespace Bellwether.Models.Columns;

/// <summary>What a column tells of. Explanations share a forecast among these.</summary>
internal enum ColumnGroup
{
    /// <summary>The location's recent growth, which is zero for a flat series.</summary>
    Trend,

    /// <summary>The rest of its own course: its height, its roughness and the age of its wave.</summary>
    Level,
    OtherLocations,
    Leads,
    Season,

    /// <summary>What the series is: its population and size, its kind and its disease.</summary>
    Identity,
}

/// <summary>
/// One input of a model. Its name and meaning never change, since stored versions ask for it by name.
/// </summary>
/// <param name="Read">NaN where it cannot be had, which a model reads as 0.</param>
internal sealed record Column(string Name, ColumnGroup Group, Func<Cell, double> Read)
{
    /// <summary>Which of the leading signals it reads.</summary>
    public int? Lead { get; init; }

    /// <summary>For other locations' growth, the column of the location's own over the same periods.</summary>
    public string? OwnCounterpart { get; init; }

    /// <summary>When every root is multiplied by a factor, it is multiplied by this power of that.</summary>
    public int Power { get; init; } = Group is ColumnGroup.Season or ColumnGroup.Identity ? 0 : 1;
}

/// <summary>
/// What some columns need besides a panel. A model takes it from the profile and the data when it is trained.
/// </summary>
/// <param name="Target">The signal that is forecast; the counts, if that is a running total.</param>
/// <param name="Diseases">Those that rows are told apart by.</param>
/// <param name="Leads">For each signal, the others that are read beside it.</param>
internal sealed record ColumnContext(
    Step Step,
    string Target,
    Season Season,
    IReadOnlyList<Holiday> Holidays,
    IReadOnlyList<string> Diseases,
    IReadOnlyDictionary<string, IReadOnlyList<string>> Leads
)
{
    public const int MostLeads = 2;
    public const int MostDiseases = 3;

    /// <summary>
    /// Those of the target's leads that are read because they are the weather, though no test showed that they lead.
    /// </summary>
    public IReadOnlyList<string> UnprovenLeads { get; init; } = [];

    public IReadOnlyList<string> LeadsOf(string signal) => Leads.GetValueOrDefault(signal, []);
}
