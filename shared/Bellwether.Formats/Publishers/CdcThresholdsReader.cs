using Bellwether.Core.Releases;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;
using Bellwether.Formats.UserTables;

namespace Bellwether.Formats.Publishers;

/// <summary>CDC's thresholds of activity: for emergency visits in percent, or for admissions per 100,000.</summary>
internal sealed class CdcThresholdsReader : IFileReader
{
    private static readonly Dictionary<string, string> Diseases = new(StringComparer.OrdinalIgnoreCase)
    {
        ["COVID-19"] = "covid",
        ["Influenza"] = "flu",
        ["RSV"] = "rsv",
    };

    public string Format => "CDC's activity thresholds";

    public string Source => "cdc-thresholds";

    public string? Profile => UsRespiratory.Name;

    public bool Recognises(Table table) =>
        table.Has("disease", "state_abb") && table.Find("level_low", "perc_level_low") is not null;

    public void Read(Table table, Intake intake)
    {
        var (disease, state, unit) = (table.Column("disease"), table.Column("state_abb"), table.Find("unit"));
        var isOfVisits = table.Has("perc_level_low");
        while (table.Read())
        {
            if (
                !Diseases.TryGetValue(table.TextAt(disease), out var name)
                || (unit is { } column && !table.Is(column, "rate"))
            )
            {
                continue;
            }

            if (UsStates.CodeOf(table.TextAt(state)) is not { } code)
            {
                intake.Skip(table.TextAt(state));
                continue;
            }

            intake.AddThreshold(
                isOfVisits
                    ? new(
                        UsRespiratory.EdShareOf(name),
                        code,
                        ThresholdsReader.CutsIn(table, "perc-level-"),
                        ThresholdUnit.Percent
                    )
                    : new(
                        UsRespiratory.AdmissionsOf(name),
                        code,
                        ThresholdsReader.CutsIn(table, "level-"),
                        ThresholdUnit.Per100000
                    )
            );
        }
    }
}
