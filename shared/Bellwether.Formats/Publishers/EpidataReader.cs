using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>The <c>ili</c> signal in a snapshot of <c>fluview_ilinet</c> from version 5 of Delphi's Epidata.</summary>
internal sealed class EpidataReader : IFileReader
{
    public string Format => "Delphi Epidata ILINet";

    public string Source => Sources.Ilinet;

    public bool Recognises(Table table) => table.Has("signal", "report_time", "geo_value", "reference_time", "value");

    public void Read(Table table, Intake intake)
    {
        var (signal, reported, place) = (
            table.Column("signal"),
            table.Column("report_time"),
            table.Column("geo_value")
        );
        var (week, value) = (table.Column("reference_time"), table.Column("value"));
        while (table.Read())
        {
            if (!table.Is(signal, SignalNames.Ili))
            {
                table.Remarks.Tally("Rows skipped for signals other than ili", table.TextAt(signal));
            }
            else if (table.DateAt(reported) > intake.Options.Given.Date)
            {
                table.Remarks.Tally(
                    "Rows rejected because they were published after the release date",
                    table.TextAt(reported)
                );
            }
            else if (UsStates.CodeOf(table.TextAt(place)) is not { } code)
            {
                intake.Skip(table.TextAt(place));
            }
            else
            {
                intake.Add(SignalNames.Ili, Step.Week, code, table.DateAt(week), table.NumberAt(value));
            }
        }
    }
}
