using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// CDC's shares of emergency department visits, published as percentages. A state's own row has the county <c>All</c>.
/// A county's row repeats the value of its health service area.
/// </summary>
internal sealed class NsspReader : IFileReader
{
    public string Format => "NSSP emergency visits";

    public string Source => Publisher.Nssp;

    public bool Recognises(Table table) => table.Has("week_end", "geography", "county");

    public void Read(Table table, Intake intake)
    {
        var (state, county) = (table.Column("geography"), table.Column("county"));
        var signals = LongFeed.Present(
            table,
            ("percent_visits_influenza", UsRespiratory.EdShareOf("flu")),
            ("percent_visits_covid", UsRespiratory.EdShareOf("covid")),
            ("percent_visits_rsv", UsRespiratory.EdShareOf("rsv"))
        );
        var byCounty = intake.Options.Dataset.Level == Level.County;
        var (fips, area) = (byCounty ? table.Column("fips") : 0, table.Find("hsa"));
        HashSet<string> described = [];
        LongFeed.Read(
            table,
            intake,
            Step.Week,
            table.Column("week_end"),
            byCounty ? LocateCounty : Locate,
            signals,
            LongFeed.FromPercent
        );

        (string, string?) LocateCounty()
        {
            if (Fips.Normalise(table.TextAt(fips)) is not { Length: 5 } code)
            {
                return (table.TextAt(state), null);
            }

            if (described.Add(code))
            {
                var shared = area is { } column && table.TextAt(column) is [_, ..] name && name != "All" ? name : null;
                intake.AddPlace(
                    new(code, $"{table.TextAt(county)}, {table.TextAt(state)}", null) { ReportingArea = shared }
                );
            }

            return (code, code);
        }

        (string, string?) Locate() =>
            table.Is(county, "All")
                ? (table.TextAt(state), UsStates.CodeOf(table.TextAt(state)))
                : (table.TextAt(county), null);
    }
}
