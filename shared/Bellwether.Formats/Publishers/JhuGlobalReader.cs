using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>Countries, and Canada's provinces. A country with no row of its own is the sum of its provinces.</summary>
internal sealed class JhuGlobalReader : IFileReader
{
    private static readonly string[] ListedByProvince = ["AU", "CA", "CN"];

    public string Format => "JHU global time series";

    public string Source => Publisher.JhuGlobal;

    public bool Recognises(Table table) => table.Has("Province/State", "Country/Region", "Lat", "Long");

    public void Read(Table table, Intake intake)
    {
        var series = new JhuSeries(table, intake);
        var (province, country) = (table.Column("Province/State"), table.Column("Country/Region"));
        var names = new Dictionary<string, string>();
        while (table.Read())
        {
            if (
                Countries.CodeOf(table.TextAt(country)) is not { } code
                || !(table.IsMissing(province) || ListedByProvince.Contains(code))
            )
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
