using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Writing;

namespace Bellwether.Pipeline.Reports;

/// <summary>The bulletins' table, for a spreadsheet.</summary>
internal static class BulletinCsv
{
    /// <summary>It begins with a byte-order mark, by which spreadsheets know UTF-8.</summary>
    public static void Write(TextWriter output, IEnumerable<Bulletin> bulletins)
    {
        output.Write("\ufefftarget,location,name,newest_date,newest_value,level,trend,chance_of_growth,alert,");
        output.Write("forecast_date,median,lower_95,upper_95,likeliest_class,simulated,unusual\n");
        foreach (var bulletin in bulletins)
        {
            foreach (var (standing, forecast) in bulletin.Rows)
            {
                var last = forecast.Horizons is [.., var horizon] ? horizon : null;
                var interval = last?.Quantiles.Interval(95);
                string?[] cells =
                [
                    Csv.Cell(bulletin.Run.Target),
                    Csv.Cell(standing.Location),
                    Csv.Cell(standing.Name),
                    forecast.NewestDatum.Iso(),
                    Text.Exact(forecast.NewestValue),
                    standing.Level?.Name(),
                    standing.Trend?.Name(),
                    forecast.Outlook?.Trend.ChanceOfGrowth is { } chance ? Text.Exact(chance) : null,
                    standing.HasAlert ? "yes" : "no",
                    (last?.TargetEndDate ?? forecast.LastClass()?.TargetEndDate)?.Iso(),
                    Number(last?.Median),
                    Number(interval?.Lower),
                    Number(interval?.Upper),
                    forecast.LastClass()?.MostLikely.Replace("-", forecast.Classes is null ? " to " : "-"),
                    bulletin.Run.Simulated ? "yes" : "no",
                    standing.Newest is null ? null
                    : standing.IsUnusual() ? "yes"
                    : standing.IsMissed() ? "too low"
                    : "no",
                ];
                output.Write($"{string.Join(',', cells)}\n");
            }

            string? Number(double? value) =>
                value is { } known
                    ? Text.Exact(bulletin.Signal.IsAdditive ? Math.Round(known) : Text.Significant(known, 4))
                    : null;
        }
    }
}
