using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// CDC's Hospital Respiratory Data. The nation is taken as published; HHS regions and small territories are skipped.
/// </summary>
internal sealed class NhsnReader : IFileReader
{
    public string Format => "NHSN weekly admissions";

    public string Source => Publisher.Nhsn;

    public bool Recognises(Table table) => table.Has("weekendingdate", "jurisdiction");

    public void Read(Table table, Intake intake)
    {
        var signals = LongFeed.Present(
            table,
            ("totalconfflunewadm", UsRespiratory.AdmissionsOf("flu")),
            ("totalconfc19newadm", UsRespiratory.AdmissionsOf("covid")),
            ("totalconfrsvnewadm", UsRespiratory.AdmissionsOf("rsv"))
        );
        var locate = LongFeed.StatesIn(table, table.Column("jurisdiction"));
        var groups = table.Mapping.GroupColumn is null ? [] : AgeColumns(table);
        LongFeed.Read(table, intake, Step.Week, table.Column("weekendingdate"), locate, signals, groups: groups);
    }

    // NHSN has a column for each disease and age band, such as numconfflunewadmped0to4.
    private static List<(int Column, string Signal, string Group)> AgeColumns(Table table)
    {
        (string Stem, string Disease)[] diseases = [("flu", "flu"), ("c19", "covid"), ("rsv", "rsv")];
        string[] bands = ["ped0to4", "ped5to17", "adult18to49", "adult50to64", "adult65to74", "adult75plus"];
        var found = (
            from disease in diseases
            from band in bands
            let column = table.Find($"numconf{disease.Stem}newadm{band}")
            where column is not null
            let ages = band.Replace("ped", "").Replace("adult", "").Replace("to", "-").Replace("plus", "+")
            select (column.Value, UsRespiratory.AdmissionsOf(disease.Disease), ages)
        ).ToList();
        return found.Count > 0 && Headings.Stratum.IsMatch(Text.Hyphenated(table.Mapping.GroupColumn!))
            ? found
            : throw table.FileError(
                "its only groups are by age, with --group-column age, in columns such as numconfflunewadmped0to4"
            );
    }
}
