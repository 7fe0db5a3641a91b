using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// A row for each pair of locations, with a column for each kind of flow between them, such as commuters.
/// </summary>
internal sealed class FlowsReader : IFileReader
{
    private static readonly string[] From = ["from", "origin", "residence_fips"];
    private static readonly string[] To = ["to", "destination", "work_fips"];

    public string Format => "a table of flows";

    public string Source => Sources.Table;

    public bool Recognises(Table table) =>
        table.Find(From) is not null
        && table.Find(To) is not null
        && table.Find(Headings.Location) is null
        && table.Survey[table.Column(To)].Dates == 0;

    public void Read(Table table, Intake intake)
    {
        var (from, to) = (table.Column(From), table.Column(To));
        var values = ValueColumns.Of(table, [from, to]);
        while (table.Read())
        {
            foreach (var column in values)
            {
                if (table.NumberAt(column) is var size and not double.NaN)
                {
                    intake.AddFlow(
                        new(
                            table.Keys[column],
                            table.TextAt(from),
                            table.TextAt(to),
                            size >= 0 ? size : throw table.Error("a flow cannot be negative")
                        )
                    );
                }
            }
        }
    }
}
