using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// One of OxCGRT's policy indicators. All share a header, so <c>c1m_school_closing.csv</c> is known by name, as
/// <c>policy-school-closing</c>.
/// </summary>
internal sealed partial class OxcgrtReader : IFileReader
{
    public string Format => "OxCGRT policy indicator";

    public string Source => Publisher.Oxcgrt;

    public bool Recognises(Table table) => table.Has("country_code", "region_code", "jurisdiction");

    public void Read(Table table, Intake intake)
    {
        var signal = IndicatorName().Match(Path.GetFileName(table.Name)) is { Success: true } match
            ? SignalNames.PolicyPrefix + Text.Hyphenated(match.Groups[1].Value)
            : table.Mapping.Signal
                ?? throw table.FileError(
                    "OxCGRT's files share this header and the name gives no indicator; pass --signal policy-NAME"
                );
        var (country, region, days) = (table.Column("country_code"), table.Column("region_code"), table.DateColumns());
        while (table.Read())
        {
            var written = table.TextAt(table.IsMissing(region) ? country : region);
            if (
                (
                    written.StartsWith("US_", StringComparison.Ordinal)
                        ? UsStates.CodeOf(written[3..])
                        : Countries.CodeOf(written)
                )
                is not { } code
            )
            {
                intake.Skip(written);
                continue;
            }

            foreach (var (column, date) in days)
            {
                intake.Add(signal, Step.Day, code, date, table.NumberAt(column));
            }
        }
    }

    [GeneratedRegex(@"^[cehv]\d+[a-z]*_([a-z_]+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IndicatorName();
}
