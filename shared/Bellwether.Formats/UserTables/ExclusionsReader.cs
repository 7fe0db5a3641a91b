using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>The reviewed list of data points to leave out: <c>signal,location,date,reason</c>.</summary>
internal sealed class ExclusionsReader : IFileReader
{
    public string Format => "a list of exclusions";

    public string Source => Sources.Table;

    public bool Recognises(Table table) =>
        table.Has("location", "date", "reason")
        && table.Find(Headings.Signal) is not null
        && table.Find(Headings.Value) is null;

    public void Read(Table table, Intake intake)
    {
        var (signal, location, date, reason) = (
            table.Column(Headings.Signal),
            table.Column("location"),
            table.Column("date"),
            table.Column("reason")
        );
        intake.ListsExclusions = true;
        while (table.Read())
        {
            var why = table.IsMissing(reason)
                ? throw table.Error("an exclusion needs a reason, so that others can review it")
                : table.TextAt(reason);
            intake.AddExclusion(
                new(Text.Hyphenated(table.TextAt(signal)), table.TextAt(location), table.DateAt(date), why)
            );
        }
    }
}
