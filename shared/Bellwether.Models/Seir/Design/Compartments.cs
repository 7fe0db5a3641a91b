namespace Bellwether.Models.Seir.Design;

/// <summary>The ten compartments, which sum to the population, then three counters that only rise.</summary>
internal enum Slot
{
    Susceptible,
    Exposed,
    InfectedUndocumented,
    InfectedDocumented,
    RecoveredUndocumented,
    RecoveredDocumented,
    InWard,
    InIcu,
    OnVentilator,
    Dead,

    /// <summary>Documented recoveries whose immunity has waned; it keeps the recovered total from falling.</summary>
    Waned,
    Diagnosed,
    Admitted,
}

/// <summary>The daily rates. In the paper: βd, βu, η, α, γ, ρd, ρu, ρH, ρC, ρV, h, c, v, κd, κH, κC, κV.</summary>
internal enum Rate
{
    TransmissionDocumented,
    TransmissionUndocumented,
    Waning,
    Onset,
    Diagnosis,
    RecoveryDocumented,
    RecoveryUndocumented,
    RecoveryWard,
    RecoveryIcu,
    RecoveryVentilator,
    Admission,
    IcuAdmission,
    Ventilation,
    DeathDocumented,
    DeathWard,
    DeathIcu,
    DeathVentilator,
}

/// <summary>
/// Each day, rate × the content of <paramref name="From"/> moves to <paramref name="To"/>, and is added to the counter
/// if there is one.
/// </summary>
internal readonly record struct Flow(Rate Rate, Slot From, Slot To, Slot? Counter = null);

internal static class Compartments
{
    public const int Count = 10;
    public const int Slots = 13;
    public const int Rates = 17;

    /// <summary>Every flow but infection, which alone is not linear: Λ = (βd·Id + βu·Iu)·S/N.</summary>
    public static readonly Flow[] Flows =
    [
        new(Rate.Onset, Slot.Exposed, Slot.InfectedUndocumented),
        new(Rate.Diagnosis, Slot.InfectedUndocumented, Slot.InfectedDocumented, Slot.Diagnosed),
        new(Rate.RecoveryUndocumented, Slot.InfectedUndocumented, Slot.RecoveredUndocumented),
        new(Rate.RecoveryDocumented, Slot.InfectedDocumented, Slot.RecoveredDocumented),
        new(Rate.Admission, Slot.InfectedDocumented, Slot.InWard, Slot.Admitted),
        new(Rate.DeathDocumented, Slot.InfectedDocumented, Slot.Dead),
        new(Rate.RecoveryWard, Slot.InWard, Slot.RecoveredDocumented),
        new(Rate.IcuAdmission, Slot.InWard, Slot.InIcu),
        new(Rate.DeathWard, Slot.InWard, Slot.Dead),
        new(Rate.RecoveryIcu, Slot.InIcu, Slot.InWard),
        new(Rate.Ventilation, Slot.InIcu, Slot.OnVentilator),
        new(Rate.DeathIcu, Slot.InIcu, Slot.Dead),
        new(Rate.RecoveryVentilator, Slot.OnVentilator, Slot.InIcu),
        new(Rate.DeathVentilator, Slot.OnVentilator, Slot.Dead),
        new(Rate.Waning, Slot.RecoveredUndocumented, Slot.Susceptible),
        new(Rate.Waning, Slot.RecoveredDocumented, Slot.Susceptible, Slot.Waned),
    ];
}
