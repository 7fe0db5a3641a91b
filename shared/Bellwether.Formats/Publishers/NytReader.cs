using Bellwether.Core.Calendar;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>The New York Times' running totals, by state or by county.</summary>
internal sealed class NytReader : IFileReader
{
    private static readonly string[] Own = ["date", "state", "fips", "cases", "deaths"];

    public string Format => "New York Times totals";

    public string Source => Publisher.Nyt;

    public bool Recognises(Table table) =>
        table.Has(Own)
        && table.Columns.All(column => Own.Contains(table.Keys[column]) || !table.Survey[column].IsNumeric);

    public void Read(Table table, Intake intake)
    {
        var (fips, state) = (table.Column("fips"), table.Column("state"));
        var signals = LongFeed.Present(
            table,
            ("cases", SignalNames.TotalOf(SignalNames.Cases)),
            ("deaths", SignalNames.TotalOf(SignalNames.Deaths))
        );
        LongFeed.Read(
            table,
            intake,
            Step.Day,
            table.Column("date"),
            () => (table.TextAt(state), Fips.Normalise(table.TextAt(fips))),
            signals
        );
    }
}
