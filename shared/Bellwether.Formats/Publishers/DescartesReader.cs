using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// Descartes Labs' mobility. A county dataset keeps the states' rows too, to stand in for counties that have none.
/// </summary>
internal sealed class DescartesReader : IFileReader
{
    public string Format => "Descartes Labs mobility";

    public string Source => Publisher.Descartes;

    public bool Recognises(Table table) => table.Has("country_code", "admin_level", "fips") && !table.Has("date");

    public void Read(Table table, Intake intake)
    {
        var signal = Path.GetFileName(table.Name).ToLowerInvariant() switch
        {
            var name when name.Contains("m50_index") => SignalNames.Mobility,
            var name when name.Contains("samples") => "mobility-samples",
            var name when name.Contains("m50") => "mobility-distance",
            _ => table.Mapping.Signal
                ?? throw table.FileError(
                    "Descartes Labs' files share this header and the name gives no measure; pass --signal mobility"
                ),
        };
        var (fips, days) = (table.Column("fips"), table.DateColumns());
        while (table.Read())
        {
            if (
                Fips.Normalise(table.TextAt(fips)) is not { } code
                || (code.Length == 5 && intake.Options.Dataset.Level == Level.State)
            )
            {
                intake.Skip(table.TextAt(fips));
                continue;
            }

            foreach (var (column, date) in days)
            {
                intake.Add(signal, Step.Day, code, date, table.NumberAt(column));
            }
        }
    }
}
