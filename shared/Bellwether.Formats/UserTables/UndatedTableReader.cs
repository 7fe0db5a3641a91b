using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>A row for each location: its name and population, and any other number as a static value.</summary>
internal sealed class UndatedTableReader : IFileReader
{
    public string Format => "a table of locations and static values";

    public string Source => Sources.Table;

    /// <summary>
    /// Without a population or a plain heading for its locations, a table is likelier to be series whose dates were not
    /// understood.
    /// </summary>
    public bool Recognises(Table table) =>
        table.Find(Headings.Location) is not null
        || (
            (table.Mapping.LocationColumns is not null || table.Keys.Any(Headings.Population.IsMatch))
            && new RowPlaces(table, []).Columns.Count > 0
        );

    public void Read(Table table, Intake intake)
    {
        // A census table's many columns about places and people are its values. Only the plainest headings give names
        // and populations.
        var places = new RowPlaces(table, table.Find(Headings.Location) is null ? [] : [.. table.Columns]);
        var values = ValueColumns.Of(table, places.Taken);
        table.Remarks.Tell(places.Description);
        if (
            table.Columns.Any(column =>
                table.Keys[column] != Headings.AsOf && table.Survey[column].IsMostly(table.Survey[column].Dates)
            )
        )
        {
            table.Remarks.Tell("Dates: not used, since each location has one row (--date-column makes series of them)");
        }

        intake.Understand(null, saysWeeks: false, table.Mapping.Places ?? places.Codes, table.Mapping);

        // Census tables repeat headings; the second "total" becomes total-2.
        var names = table
            .Keys.Select(
                (key, column) =>
                    table.Keys.Take(column).Count(key.Equals) is var before and > 0 ? $"{key}-{before + 1}" : key
            )
            .ToList();
        while (table.Read())
        {
            var code = places.Code();
            if (places.Describes)
            {
                intake.AddPlace(places.Describe(code));
            }

            foreach (var column in values)
            {
                if (table.NumberAt(column) is var value and not double.NaN)
                {
                    intake.AddStatic(names[column], code, value);
                }
            }
        }
    }
}
