using Bellwether.Core.Releases;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>Names and populations of countries, Canada's provinces, and US states and counties.</summary>
internal sealed class JhuLookupReader : IFileReader
{
    public string Format => "JHU table of locations";

    public string Source => Publisher.JhuLookup;

    public bool Recognises(Table table) =>
        table.Has("UID", "FIPS", "Admin2", "Combined_Key", "Population")
        && table.DateColumns(DateOrder.MonthFirst).Count == 0;

    public void Read(Table table, Intake intake)
    {
        var (fips, county, province, country) = (
            table.Column("FIPS"),
            table.Column("Admin2"),
            table.Column("Province_State"),
            table.Column("Country_Region")
        );
        var population = table.Column("Population");
        while (table.Read())
        {
            var (code, name) = (table.TextAt(country), table.TextAt(province), table.TextAt(county)) switch
            {
                ("US", "", _) => (UsStates.Nation, null),
                (var nation, "", _) => (Countries.CodeOf(nation), nation),
                ("Canada", var part, "") => (Countries.CodeOf(part), part),
                ("US", var state, "") => (UsStates.CodeOf(state), state),
                ("US", var state, var part) => (JhuSeries.CountyOf(table.TextAt(fips)), $"{part}, {state}"),
                _ => ((string?)null, (string?)null),
            };
            if (code is null)
            {
                intake.Skip($"{table[province]} {table[country]}".Trim());
                continue;
            }

            intake.AddPlace(new(code, name, table.NumberAt(population) is var people and > 0 ? people : null));
        }
    }
}
