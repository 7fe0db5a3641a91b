using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>A row for each location and date, with a column for each signal or a <c>target</c> column that names it.</summary>
internal sealed class SeriesTableReader : IFileReader
{
    private const int LongestSignal = 80;

    public string Format => "a table of series";

    public string Source => Sources.Table;

    public bool Recognises(Table table) => table.Find(Columns.Location) is not null && table.Find(Columns.Date) is not null;

    public void Read(Table table, Intake intake)
    {
        var (location, date, target) = (table.Column(Columns.Location), table.Column(Columns.Date), table.Find(Columns.Signal));
        var (name, population) = (table.Find(Columns.Name), table.Find(Columns.Population));
        var values = new ValueColumns(table, location, date, target, name, population);
        var columns = target is null ? values.All : [table.Column(Columns.Value)];
        var given = columns.Count == 1 ? intake.Options.Signal : null;
        var places = new HashSet<string>();
        while (table.Read())
        {
            var code = table.TextAt(location);
            foreach (var column in columns)
            {
                var signal = target is { } named ? Text.Hyphenated(table.TextAt(named)) : given ?? table.Keys[column];
                if (values.Read(column) is { } value)
                {
                    intake.Add(Checked(table, signal), step: null, code, table.DateAt(date), value);
                }
            }

            if ((name ?? population) is not null && places.Add(code))
            {
                intake.AddPlace(UndatedTableReader.PlaceIn(table, code, name, population));
            }
        }

        values.Finish(intake);
    }

    private static string Checked(Table table, string signal) =>
        signal.Length is > 0 and <= LongestSignal
            ? signal
            : throw table.Error($"a signal's name must be 1 to {LongestSignal} characters, and '{signal}' is not");
}
