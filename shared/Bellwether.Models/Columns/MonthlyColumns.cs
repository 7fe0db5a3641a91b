using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Panels;
using static Bellwether.Models.Columns.ColumnGroup;

namespace Bellwether.Models.Columns;

/// <summary>
/// By month, a forecast rests most on what is usual for the time of year, and on the departures from that.
/// </summary>
internal static class MonthlyColumns
{
    /// <summary>
    /// The months ahead that every version learns: the furthest horizon, from the latest data that are used.
    /// </summary>
    public const int Reach = 9;

    // The mean that a recent one is held against is of ten years.
    private const int LongRun = 120;

    private static readonly int[] SharedSpans = [1, 3, 6, 12];

    public static IEnumerable<Column> All(ColumnContext context) =>
        [.. Own(), .. Others(), .. LeadColumns.In(context).SelectMany(OfLead), .. Calendar(context)];

    public static IEnumerable<Column> OfLead(LeadColumns lead) =>
        [
            lead.Present(),
            .. from months in (int[])[1, 3, 2]
            select lead.Of($"departure_{months}", (_, other) => other.Own.MeanDeparture(months, other.Date)),
            // A month that is warm or wet matters in itself, and not only where it is unusually so.
            lead.Of("above_mean", (_, other) => other.Own.Z[other.Date] - other.Own.Mean),
            lead.Of("all_departure_1", (_, other) => other.MeansOf(Departures)[0]),
            lead.Of("all_departure_3", (_, other) => other.MeansOf(Departures)[1]),
        ];

    private static IEnumerable<Column> Own() =>
        [
            .. from months in SharedSpans.Concat([2, 24, 36])
            select new Column($"departure_{months}", Level, cell => cell.Own.MeanDeparture(months, cell.Date)),
            new("height", Level, cell => cell.Own.Z[cell.Date]),
            new("above_last_year", Level, cell => cell.Own.Z[cell.Date] - MeanOfYear(cell, date => cell.Own.Z[date])),
            new("change_1", Trend, cell => cell.Own.ChangeOver(1, cell.Date)),
            new("change_3", Trend, cell => cell.Own.ChangeOver(3, cell.Date)),
            new("roughness", Level, cell => MeanOfYear(cell, date => Math.Abs(cell.Own.ChangeOver(1, date)))),
            Burden("last_year", cell => cell.Own.ZOfMean(12, cell.Date)),
            Burden("year_before", cell => cell.Own.ZOfMean(12, Step.Month.Add(cell.Date, -12))),
            Burden("three_years", cell => cell.Own.ZOfMean(36, cell.Date)),
            Burden("now", cell => cell.Own.Z[cell.Date]),
        ];

    private static IEnumerable<Column> Others() =>
        [
            .. SharedSpans.Select(
                (months, i) =>
                    new Column($"all_departure_{months}", OtherLocations, cell => cell.MeansOf(Departures)[i])
            ),
            new("peers_departure_1", OtherLocations, cell => cell.AmongPeers(peer => peer.MeanDeparture(1, cell.Date))),
            new("peers_departure_3", OtherLocations, cell => cell.AmongPeers(peer => peer.MeanDeparture(3, cell.Date))),
            new("peers_above_year", OtherLocations, cell =>
                cell.AmongPeers(peer => peer.MeanDeparture(1, cell.Date) - peer.MeanDeparture(12, cell.Date))
            ),
        ];

    private static IEnumerable<Column> Calendar(ColumnContext context) =>
        [
            .. from months in Enumerable.Range(1, Reach)
            select new Column($"usual_change_{months}", ColumnGroup.Season, cell =>
                cell.Own.UsualChange(months, cell.Date)
            ),
            .. from months in Enumerable.Range(1, Reach)
            select new Column($"all_usual_change_{months}", ColumnGroup.Season, cell =>
                cell.MeansOf(UsualChanges)[months - 1]
            ),
            .. WeeklyColumns.Harmonics(date => Math.Tau * context.Season.PhaseOf(date)).Take(2),
        ];

    // Years with many cases leave fewer susceptible. Departures are logarithms, which hide how large an epidemic was.
    private static Column Burden(string name, Func<Cell, double> recent) =>
        new($"burden_{name}", Level, cell => recent(cell) - cell.Own.ZOfMean(LongRun, cell.Date));

    private static double MeanOfYear(Cell cell, Func<DateOnly, double> valueOn) =>
        Sample.Mean([.. Enumerable.Range(0, 12).Select(back => valueOn(Step.Month.Add(cell.Date, -back)))]);

    private static double[] Departures(ScaledSeries series, DateOnly month) =>
        [.. SharedSpans.Select(months => series.MeanDeparture(months, month))];

    private static double[] UsualChanges(ScaledSeries series, DateOnly month) =>
        [.. Enumerable.Range(1, Reach).Select(months => series.UsualChange(months, month))];
}
