using Bellwether.Formats.Profiles;

namespace Bellwether.Formats.Publishers;

/// <summary>One of the signals of Delphi's Epidata, version 5, that can be read.</summary>
/// <param name="Source">Delphi's name for its source.</param>
/// <param name="Name">Delphi's name for it.</param>
/// <param name="Signal">Our name for it.</param>
/// <param name="IsPercent">Whether Delphi has as a percentage what we keep as a proportion.</param>
internal sealed record EpidataSignal(string Source, string Name, string Signal, bool IsPercent = false)
{
    public static IReadOnlyList<EpidataSignal> Ilinet { get; } = [new("fluview_ilinet", "ili", UsRespiratory.Ili)];

    /// <summary>Those that CDC's own service has too, but without their past releases.</summary>
    public static IReadOnlyList<EpidataSignal> Archived { get; } =
    [
        new("nhsn", "confirmed_admissions_flu_ew", UsRespiratory.AdmissionsOf("flu")),
        new("nhsn", "confirmed_admissions_covid_ew", UsRespiratory.AdmissionsOf("covid")),
        new("nhsn", "confirmed_admissions_rsv_ew", UsRespiratory.AdmissionsOf("rsv")),
        new("nssp", "pct_ed_visits_influenza", UsRespiratory.EdShareOf("flu"), IsPercent: true),
        new("nssp", "pct_ed_visits_covid", UsRespiratory.EdShareOf("covid"), IsPercent: true),
        new("nssp", "pct_ed_visits_rsv", UsRespiratory.EdShareOf("rsv"), IsPercent: true),
    ];
}
