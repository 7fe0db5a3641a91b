using Bellwether.Core.Places;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// County totals. A state's total is the sum of all its rows, those with no county included, and the nation's the sum
/// of every row.
/// </summary>
internal sealed class JhuUsReader : IFileReader
{
    public string Format => "JHU US time series";

    public string Source => Publisher.Jhu;

    public bool Recognises(Table table) => table.Has("FIPS", "Admin2", "Province_State");

    public void Read(Table table, Intake intake)
    {
        var series = new JhuSeries(table, intake);
        var (fips, county, state, population) = (
            table.Column("FIPS"),
            table.Column("Admin2"),
            table.Column("Province_State"),
            table.Find("Population")
        );
        var counties = new HashSet<string>();
        while (table.Read())
        {
            var byState = intake.Options.Dataset.Level == Level.State;
            var location = byState ? UsStates.CodeOf(table.TextAt(state)) : JhuSeries.CountyOf(table.TextAt(fips));
            if (byState)
            {
                series.SumRowInto(UsStates.Nation);
            }

            if (location is null)
            {
                intake.Skip($"{table[county]} {table[state]}".Trim());
            }
            else if (byState)
            {
                series.SumRowInto(location);
            }
            else
            {
                series.AddRowAs(location);
                if (counties.Add(location))
                {
                    var people = population is { } column ? table.NumberAt(column) : 0;
                    intake.AddPlace(new(location, $"{table[county]}, {table[state]}", people > 0 ? people : null));
                }
            }
        }

        series.AddSums();
    }
}
