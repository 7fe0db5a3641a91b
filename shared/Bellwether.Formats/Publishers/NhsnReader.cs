using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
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
        LongFeed.Read(
            table,
            intake,
            Step.Week,
            table.Column("weekendingdate"),
            LongFeed.StatesIn(table, table.Column("jurisdiction")),
            signals
        );
    }
}
