using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>What Johns Hopkins' time series share: a column for each day, and rows that add up to larger places.</summary>
internal sealed class JhuSeries(Table table, Intake intake)
{
    private readonly IReadOnlyList<(int Column, DateOnly Date)> _days = table.DateColumns("M/d/yy");
    private readonly string _signal = SignalNames.TotalOf(SignalOf(table, intake.Options));
    private readonly Dictionary<string, double[]> _sums = [];

    /// <summary>A county's code, from a FIPS that may be written <c>1001.0</c>. "Unassigned" and "Out of" rows have none.</summary>
    public static string? CountyOf(string fips) => Fips.Normalise(fips) is { Length: 5 } code && code[2..] is not ("888" or "999") ? code : null;

    public void AddRowAs(string location)
    {
        foreach (var (column, date) in _days)
        {
            intake.Add(_signal, Step.Day, location, date, table.NumberAt(column));
        }
    }

    /// <summary>Adds the current row to a place's sum. A missing cell makes that day's sum missing, not too low.</summary>
    public void SumRowInto(string location)
    {
        var sum = _sums.TryGetValue(location, out var known) ? known : _sums[location] = new double[_days.Count];
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += table.NumberAt(_days[i].Column);
        }
    }

    public void AddSums()
    {
        foreach (var (location, sum) in _sums)
        {
            for (var i = 0; i < sum.Length; i++)
            {
                intake.Add(_signal, Step.Day, location, _days[i].Date, sum[i]);
            }
        }
    }

    // Only the US deaths file has a population column.
    private static string SignalOf(Table table, ReadOptions options) => Path.GetFileName(table.Name).ToLowerInvariant() switch
    {
        _ when table.Has("Population") => SignalNames.Deaths,
        var name when name.Contains("death") => SignalNames.Deaths,
        var name when name.Contains("confirmed") || name.Contains("cases") => SignalNames.Cases,
        var name when name.Contains("recovered") => SignalNames.Recovered,
        _ => options.Signal ?? throw table.FileError("JHU's cases and deaths share this header and the name says neither; pass --signal cases or --signal deaths"),
    };
}

/// <summary>County totals. A state's total is the sum of all its rows, those with no county included, and the nation's the sum of every row.</summary>
internal sealed class JhuUsReader : IFileReader
{
    public string Format => "JHU US time series";

    public string Source => Sources.Jhu;

    public bool Recognises(Table table) => table.Has("FIPS", "Admin2", "Province_State");

    public void Read(Table table, Intake intake)
    {
        var series = new JhuSeries(table, intake);
        var (fips, county, state, population) = (table.Column("FIPS"), table.Column("Admin2"), table.Column("Province_State"), table.Find("Population"));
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

/// <summary>Countries, and Canada's provinces. A country with no row of its own is the sum of its provinces.</summary>
internal sealed class JhuGlobalReader : IFileReader
{
    private static readonly string[] ListedByProvince = ["AU", "CA", "CN"];

    public string Format => "JHU global time series";

    public string Source => Sources.JhuGlobal;

    public bool Recognises(Table table) => table.Has("Province/State", "Country/Region", "Lat", "Long");

    public void Read(Table table, Intake intake)
    {
        var series = new JhuSeries(table, intake);
        var (province, country) = (table.Column("Province/State"), table.Column("Country/Region"));
        var names = new Dictionary<string, string>();
        while (table.Read())
        {
            if (Countries.CodeOf(table.TextAt(country)) is not { } code || !(table.IsMissing(province) || ListedByProvince.Contains(code)))
            {
                intake.Skip($"{table[province]} {table[country]}".Trim());
                continue;
            }

            series.SumRowInto(code);
            names[code] = UsStates.WithCode(code)?.Name ?? table.TextAt(country);
            if (code == "CA" && Countries.CodeOf(table.TextAt(province)) is { } part)
            {
                series.AddRowAs(part);
                names[part] = table.TextAt(province);
            }
        }

        series.AddSums();
        foreach (var (code, name) in names)
        {
            intake.AddPlace(new(code, name, null));
        }
    }
}

/// <summary>Names and populations of countries, Canada's provinces, and US states and counties.</summary>
internal sealed class JhuLookupReader : IFileReader
{
    public string Format => "JHU table of locations";

    public string Source => Sources.JhuLookup;

    public bool Recognises(Table table) => table.Has("UID", "FIPS", "Admin2", "Combined_Key") && table.Keys[^1] == "population";

    public void Read(Table table, Intake intake)
    {
        var (fips, county, province, country) = (table.Column("FIPS"), table.Column("Admin2"), table.Column("Province_State"), table.Column("Country_Region"));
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
