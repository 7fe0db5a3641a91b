using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>A row for each location: its name and population, and any other number as a static value.</summary>
internal sealed class UndatedTableReader : IFileReader
{
    public string Format => "a table of locations and static values";

    public string Source => Sources.Table;

    public static Place PlaceIn(Table table, string code, int? name, int? population)
    {
        var people = population is { } column ? table.NumberAt(column) : double.NaN;
        return people <= 0
            ? throw table.Error($"the population of {code} must be above zero; leave the cell empty if it is unknown")
            : new(code, name is { } named && !table.IsMissing(named) ? table.TextAt(named) : null, double.IsNaN(people) ? null : people);
    }

    public bool Recognises(Table table) => table.Find(Columns.Location) is not null;

    public void Read(Table table, Intake intake)
    {
        var (location, name, population) = (table.Column(Columns.Location), table.Find(Columns.Name), table.Find(Columns.Population));
        var values = new ValueColumns(table, location, name, population);

        // Census tables repeat headings; the second "total" becomes total-2.
        var names = table.Keys.Select((key, column) => table.Keys.Take(column).Count(key.Equals) is var before and > 0 ? $"{key}-{before + 1}" : key).ToList();
        while (table.Read())
        {
            var code = table.TextAt(location);
            if ((name ?? population) is not null)
            {
                intake.AddPlace(PlaceIn(table, code, name, population));
            }

            foreach (var column in values.All)
            {
                if (values.Read(column) is { } value and not double.NaN)
                {
                    intake.AddStatic(names[column], code, value);
                }
            }
        }

        values.Finish(intake);
    }
}
