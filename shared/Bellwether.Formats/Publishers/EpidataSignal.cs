using Bellwether.Core.Signals;

namespace Bellwether.Formats.Publishers;

/// <summary>One of the signals of Delphi's Epidata, version 5, that can be read.</summary>
/// <param name="Source">Delphi's name for its source.</param>
/// <param name="Name">Delphi's name for it.</param>
/// <param name="Signal">Our name for it.</param>
/// <param name="IsPercent">Whether Delphi has as a percentage what we keep as a proportion.</param>
internal sealed record EpidataSignal(string Source, string Name, string Signal, bool IsPercent = false)
{
    public static IReadOnlyList<EpidataSignal> Ilinet { get; } = [new("fluview_ilinet", "ili", SignalNames.Ili)];

    /// <summary>Those that CDC's own service has too, but without their past releases.</summary>
    public static IReadOnlyList<EpidataSignal> Archived { get; } =
    [
        new("nhsn", "confirmed_admissions_flu_ew", SignalNames.AdmissionsOf("flu")),
        new("nhsn", "confirmed_admissions_covid_ew", SignalNames.AdmissionsOf("covid")),
        new("nhsn", "confirmed_admissions_rsv_ew", SignalNames.AdmissionsOf("rsv")),
        new("nssp", "pct_ed_visits_influenza", SignalNames.EdShareOf("flu"), IsPercent: true),
        new("nssp", "pct_ed_visits_covid", SignalNames.EdShareOf("covid"), IsPercent: true),
        new("nssp", "pct_ed_visits_rsv", SignalNames.EdShareOf("rsv"), IsPercent: true),
    ];
}
