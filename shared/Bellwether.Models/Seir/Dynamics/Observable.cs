using Bellwether.Core.Signals;

namespace Bellwether.Models.Seir.Dynamics;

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

    /// <summary>New cases in the last seven days, or with weekly data the newest week's admissions.</summary>
    LastWeek,

    /// <summary>1 from the day the outbreak has begun in a location; until then its compartments stand still.</summary>
    Active,
}

/// <summary>A reported series, as a sum of the model's slots.</summary>
internal sealed record Observable(Channel Channel, string Signal, Slot[] Slots)
{
    public const int Channels = 9;

    public static IReadOnlyList<Observable> All { get; } =
    [
        new(Channel.Cases, SignalNames.TotalOf(SignalNames.Cases), [Slot.Diagnosed]),
        new(Channel.Deaths, SignalNames.TotalOf(SignalNames.Deaths), [Slot.Dead]),
        new(Channel.Admissions, SignalNames.TotalOf(SignalNames.Admissions), [Slot.Admitted]),
        new(Channel.Recovered, SignalNames.TotalOf(SignalNames.Recovered), [Slot.RecoveredDocumented, Slot.Waned]),
        new(Channel.Hospitalized, SignalNames.Hospitalized, [Slot.InWard, Slot.InIcu, Slot.OnVentilator]),
        new(Channel.InIcu, SignalNames.InIcu, [Slot.InIcu, Slot.OnVentilator]),
        new(Channel.Ventilated, SignalNames.Ventilated, [Slot.OnVentilator]),
    ];

    public bool IsTotal => Channel <= Channel.Recovered;

    public static Observable Of(Channel channel) => All[(int)channel];
}
