using Bellwether.Core.Calendar;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// The COVID Tracking Project's state history. Its "Increase" columns write 0 where a state reported nothing, so only
/// totals are read.
/// </summary>
internal sealed class CovidTrackingReader : IFileReader
{
    public string Format => "COVID Tracking Project history";

    public string Source => Publisher.CovidTracking;

    public bool Recognises(Table table) => table.Has("date", "state", "hospitalizedCurrently");

    public void Read(Table table, Intake intake)
    {
        var signals = LongFeed.Present(
            table,
            ("hospitalizedCurrently", SignalNames.Hospitalized),
            ("inIcuCurrently", SignalNames.InIcu),
            ("onVentilatorCurrently", SignalNames.Ventilated),
            ("hospitalizedCumulative", SignalNames.TotalOf(SignalNames.Admissions)),
            ("recovered", SignalNames.TotalOf(SignalNames.Recovered)),
            ("totalTestResults", SignalNames.TotalOf(SignalNames.Tests)),
            ("positive", SignalNames.TotalOf(SignalNames.Cases)),
            ("death", SignalNames.TotalOf(SignalNames.Deaths))
        );
        LongFeed.Read(
            table,
            intake,
            Step.Day,
            table.Column("date"),
            LongFeed.StatesIn(table, table.Column("state")),
            signals
        );
    }
}
