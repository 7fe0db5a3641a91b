using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Reports;

/// <summary>The bulletins' table, for a spreadsheet.</summary>
internal static class BulletinCsv
{
    // From newest_value to likeliest_class.
    private const int FigureColumns = 10;

    /// <summary>It begins with a byte-order mark, by which spreadsheets know UTF-8.</summary>
    public static void Write(TextWriter output, IEnumerable<Bulletin> bulletins, DateOnly today)
    {
        output.Write("\ufefftarget,location,name,newest_date,newest_value,level,trend,chance_of_growth,alert,");
        output.Write("forecast_date,median,lower_95,upper_95,likeliest_class,simulated,unusual,");
        output.Write("age_days,stale,expected_value,withheld\n");
        foreach (var bulletin in bulletins)
        {
            var rows = bulletin
                .Rows.Select(row => CellsOf(bulletin, row.Standing, row.Forecast, today))
                .Concat(bulletin.Run.Withheld.Select(place => CellsOf(bulletin, place, today)));
            foreach (var cells in rows)
            {
                output.Write($"{string.Join(',', cells)}\n");
            }
        }
    }

    private static string?[] CellsOf(Bulletin bulletin, Standing standing, LocationForecast forecast, DateOnly today)
    {
        var period = forecast.HorizonOrLast(bulletin.Telling.Horizon);
        var interval = period?.Quantiles.Interval(95);
        return
        [
            Csv.Cell(bulletin.Run.Target),
            Csv.Cell(standing.Location),
            Csv.Cell(standing.Name),
            forecast.NewestDatum.Iso(),
            Text.Exact(forecast.NewestValue),
            standing.Level?.Name(),
            standing.Trend?.Name(),
            forecast.Outlook?.Trend.ChanceOfGrowth is { } chance ? Text.Exact(chance) : null,
            YesOrNo(standing.HasAlert),
            standing.Figures.Date?.Iso(),
            Number(period?.Median),
            Number(interval?.Lower),
            Number(interval?.Upper),
            forecast
                .ClassOrLast(bulletin.Telling.Horizon)
                ?.MostLikely.Replace("-", forecast.Classes is null ? " to " : "-"),
            YesOrNo(bulletin.Run.Simulated),
            standing.Newest is null ? null
            : standing.IsMissed() ? "too low"
            : YesOrNo(standing.IsUnusual()),
            Text.Exact(today.DaysSince(forecast.NewestDatum)),
            YesOrNo(forecast.Stale || bulletin.Run.IsStale(today, forecast.NewestDatum)),
            Number(forecast.NewestNowcast()?.Expected),
            null,
        ];

        string? Number(double? value) =>
            value is { } known
                ? Text.Exact(bulletin.Signal.IsAdditive ? Math.Round(known) : Text.Significant(known, 4))
                : null;
    }

    private static string?[] CellsOf(Bulletin bulletin, Withheld place, DateOnly today) =>
        [
            Csv.Cell(bulletin.Run.Target),
            Csv.Cell(place.Location),
            Csv.Cell(bulletin.Snapshot.PlaceOf(place.Location).Name ?? place.Location),
            place.NewestDatum?.Iso(),
            .. new string?[FigureColumns],
            YesOrNo(bulletin.Run.Simulated),
            null,
            place.NewestDatum is { } newest ? Text.Exact(today.DaysSince(newest)) : null,
            YesOrNo(bulletin.Run.IsStale(today, place.NewestDatum)),
            null,
            Csv.Cell(place.ByEditor == true ? place.Reason : bulletin.Language.Retell(place.Reason)),
        ];

    private static string YesOrNo(bool isSo) => isSo ? "yes" : "no";
}
