using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Formats.Writing;

internal static class FindingsCsv
{
    public static void Write(TextWriter output, IEnumerable<Finding> findings)
    {
        output.Write("signal,location,date,observed,expected,threshold,chance,unusual\n");
        foreach (var finding in findings)
        {
            string[] cells =
            [
                Csv.Cell(finding.Signal),
                Csv.Cell(finding.Location),
                finding.Date.Iso(),
                Text.Exact(finding.Observed),
                Text.Exact(finding.Expected),
                Text.Exact(finding.Threshold),
                Text.Exact(finding.Chance),
                finding.Unusual ? "true" : "false",
            ];
            output.Write($"{string.Join(',', cells)}\n");
        }
    }
}
