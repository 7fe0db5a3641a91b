using Bellwether.Core.Signals;

namespace Bellwether.Models.Seir.Design;

/// <summary>The rows of the grid of observations. The first seven are the series that the model is fitted to.</summary>
internal enum Channel
{
    Cases,
    Deaths,

    /// <summary>The running total when data are daily; the week's sum, on its last day, when they are weekly.</summary>
    Admissions,
    Recovered,
    Hospitalized,
    InIcu,
    Ventilated,

    /// <summary>New cases in the last seven days, or with weekly data the newest week's reports.</summary>
    LastWeek,

    /// <summary>1 from the day the outbreak has begun in a location; until then its compartments stand still.</summary>
    Active,

    /// <summary>With weekly data, the people whom the reports so far imply to be immune.</summary>
    Immune,

    /// <summary>With weekly data, how far a week's count is to be believed, from 0 to 1.</summary>
    Trust,
}

/// <summary>A reported series, as a sum of the model's slots.</summary>
internal sealed record Observable(Channel Channel, Role Role, Slot[] Slots)
{
    public const int Channels = 11;

    public static IReadOnlyList<Observable> All { get; } =
    [
        new(Channel.Cases, Role.Cases, [Slot.Diagnosed]),
        new(Channel.Deaths, Role.Deaths, [Slot.Dead]),
        new(Channel.Admissions, Role.Admissions, [Slot.Admitted]),
        new(Channel.Recovered, Role.Recovered, [Slot.RecoveredDocumented, Slot.Waned]),
        new(Channel.Hospitalized, Role.Hospitalized, [Slot.InWard, Slot.InIcu, Slot.OnVentilator]),
        new(Channel.InIcu, Role.InIcu, [Slot.InIcu, Slot.OnVentilator]),
        new(Channel.Ventilated, Role.Ventilated, [Slot.OnVentilator]),
    ];

    public bool IsTotal => Channel <= Channel.Recovered;

    public static Observable Of(Channel channel) => All[(int)channel];
}
