using Bellwether.Core.Calendar;
using Bellwether.Formats.Hubverse;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// A CDC hub's target time series, with or without <c>as_of</c>. The same columns with other targets are a user's
/// table.
/// </summary>
internal sealed class HubverseReader : IFileReader
{
    public string Format => "hubverse time series";

    public string Source => Publisher.Hubverse;

    public bool Recognises(Table table) =>
        table.Has("target", "location", "observation")
        && table.Peek()
        && CdcHubs.SignalOf(table.TextAt(table.Column("target"))) is not null;

    public void Read(Table table, Intake intake)
    {
        var (target, location, date, value) = (
            table.Column("target"),
            table.Column("location"),
            table.Column("target_end_date", "date"),
            table.Column("observation")
        );
        var codes = new Dictionary<string, string?>();
        while (table.Read())
        {
            var place = table.TextAt(location);
            if (CdcHubs.SignalOf(table.TextAt(target)) is not { } signal)
            {
                table.Remarks.Tally("Rows skipped for targets that are not forecast", table.TextAt(target));
            }
            else if (
                (codes.TryGetValue(place, out var known) ? known : codes[place] = LongFeed.StateOf(place))
                is not { } code
            )
            {
                intake.Skip(place);
            }
            else
            {
                intake.Add(signal, Step.Week, code, table.DateAt(date), table.NumberAt(value));
            }
        }
    }
}
