using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// A CDC hub's plain target file, such as <c>target-hospital-admissions.csv</c>. Its one column of values is headed
/// <c>value</c>, so the signal comes from the file's name, or from the column <c>weekly_rate</c>, which is FluSight's.
/// </summary>
internal sealed partial class HubTargetFileReader : IFileReader
{
    private const string FluSightsRate = "weekly_rate";

    public string Format => "hub target file";

    public string Source => Publisher.Hubverse;

    public bool Recognises(Table table) =>
        table.Has("date", "value")
        && (table.Has("location", "location_name") || table.Has("state"))
        && SignalIn(table) is not null;

    public void Read(Table table, Intake intake)
    {
        var signal = table.Mapping.Signal ?? SignalIn(table)!;
        table.Remarks.Tell($"Signal: {signal}. If it is another, pass --signal.");
        LongFeed.Read(
            table,
            intake,
            Step.Week,
            table.Column("date"),
            LongFeed.StatesIn(table, table.Column("state", "location")),
            [(table.Column("value"), signal)],
            value =>
                value > 1 && SignalGuesser.NamesEdShare(signal)
                    ? throw table.ErrorAt(table.Line, $"{Text.Exact(value)} is no proportion from 0 to 1")
                    : value
        );
    }

    private static string? SignalIn(Table table)
    {
        if (FileName().Match(Text.Hyphenated(Path.GetFileName(table.Name))) is not { Success: true } named)
        {
            return table.Has(FluSightsRate) ? UsRespiratory.AdmissionsOf("flu") : null;
        }

        // FluSight's own files are the ones that name no disease.
        var disease = named.Groups["disease"].Success ? named.Groups["disease"].Value : "flu";
        return named.Groups["share"].Success ? UsRespiratory.EdShareOf(disease) : UsRespiratory.AdmissionsOf(disease);
    }

    [GeneratedRegex("(target|(?<disease>flu|covid|rsv))-(hospital-admissions|(?<share>ed-visits))")]
    private static partial Regex FileName();
}
