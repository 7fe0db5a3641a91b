using Bellwether.Core.Calendar;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// ILINet's unweighted percentage of visits for influenza-like illness, by MMWR week, as CDC's FluView Interactive
/// exports it.
/// </summary>
internal sealed class FluViewReader : IFileReader
{
    public string Format => "FluView ILINet export";

    public string Source => Publisher.Ilinet;

    public bool Recognises(Table table) => table.Has("REGION TYPE", "REGION", "YEAR", "WEEK", "%UNWEIGHTED ILI");

    public void Read(Table table, Intake intake)
    {
        var (type, region, year, week) = (
            table.Column("REGION TYPE"),
            table.Column("REGION"),
            table.Column("YEAR"),
            table.Column("WEEK")
        );
        var (percent, patients) = (table.Column("%UNWEIGHTED ILI"), table.Column("TOTAL PATIENTS"));
        while (table.Read())
        {
            if ((table.Is(type, "National") ? UsStates.Nation : UsStates.CodeOf(table.TextAt(region))) is not { } code)
            {
                intake.Skip(table.TextAt(region));
                continue;
            }

            var saturday = DateText.EndOfMmwrWeek((int)table.NumberAt(year), (int)table.NumberAt(week))
                ?? throw table.Error($"{table[year]} has no MMWR week {table[week]}");

            // A week in which no provider saw a patient is published as 0%, and is missing.
            intake.Add(
                UsRespiratory.Ili,
                Step.Week,
                code,
                saturday,
                table.NumberAt(patients) == 0 ? double.NaN : table.NumberAt(percent)
            );
        }
    }
}
