using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Panels;
using static Bellwether.Models.Columns.ColumnGroup;

namespace Bellwether.Models.Columns;

/// <summary>
/// By week, a forecast rests most on the shape of the wave that is under way. All are on the scale of roots.
/// </summary>
internal static class WeeklyColumns
{
    // The weeks in which a wave's extremes are looked for, and those over which roughness is measured.
    private const int WaveWeeks = 16;
    private const int RoughWeeks = 10;

    private static readonly int[] SharedSpans = [1, 2, 4];
    private static readonly int[] UsualSpans = [-1, 1, 2, 3, 5];

    // The weeks from a holiday at which a column is centred. A wave that the holidays broke may resume well after them.
    private static readonly double[] HolidayWeeks = [-5, -3, -1, 0.5, 2, 3.5, 5, 6.5, 8.5, 11, -7.5];

    public static IEnumerable<Column> All(ColumnContext context) =>
        [.. Own(), .. Others(), .. LeadColumns.In(context).SelectMany(OfLead), .. Calendar(context)];

    public static IEnumerable<Column> Holidays(IReadOnlyList<Holiday> holidays) =>
        HolidayWeeks.Select(
            (weeks, i) =>
                new Column($"holiday_{i + 1}", ColumnGroup.Season, cell =>
                    holidays.Sum(holiday => holiday.Bump(cell.Date, weeks))
                )
        );

    public static IEnumerable<Column> Harmonics(Func<DateOnly, double> angleOf) =>
        [
            new("year_sin", ColumnGroup.Season, cell => Math.Sin(angleOf(cell.Date))),
            new("year_cos", ColumnGroup.Season, cell => Math.Cos(angleOf(cell.Date))),
            new("half_year_sin", ColumnGroup.Season, cell => Math.Sin(2 * angleOf(cell.Date))),
            new("half_year_cos", ColumnGroup.Season, cell => Math.Cos(2 * angleOf(cell.Date))),
        ];

    public static IEnumerable<Column> Own() =>
        [
            new("root_above_mean", Level, cell => cell.Z[0] - cell.Own.Mean),
            new("root", Level, cell => cell.Z[0]),
            .. from weeks in (int[])[1, 2, 3, 4, 6]
            select new Column($"root_change_{weeks}", Trend, cell => cell.Z[0] - cell.Z[weeks]),
            new("root_change_before", Trend, cell => cell.Z[1] - cell.Z[2]),
            new("root_bend", Trend, cell => cell.Z[0] - 2 * cell.Z[2] + cell.Z[4]),
            .. from weeks in (int[])[3, 8]
            select new Column($"root_above_last_{weeks}", Trend, cell =>
                cell.Z[0] - Sample.Mean(cell.Z.AsSpan(0, weeks))
            ),
            new("root_from_highest", Level, cell =>
                cell.Z[0] - TensorPrimitives.Max<double>(cell.Z.AsSpan(0, WaveWeeks))
            ),
            new("root_from_lowest", Level, cell => cell.Z[0] - Lowest(cell)),
            new("root_roughness", Level, Roughness),
            new("root_burden", Level, RootOfBurden) { Power = 2 },
            new("root_chance", Level, cell => cell.Own.ChanceAt(cell.Z[0])),
            new("filtered_gap", Trend, cell => cell.Own.Trend.Level[cell.Date] - cell.Own.Z[cell.Date]),
            new("filtered_slope", Trend, cell => cell.Own.Trend.Slope[cell.Date]),
            new("filtered_bend", Trend, cell =>
                cell.Own.Trend.Slope[cell.Date] - cell.Own.Trend.Slope.After(cell.Date, -2)
            ),
        ];

    public static IEnumerable<Column> Others() =>
        [
            new("all_above_mean", OtherLocations, cell => cell.MeansOf(LevelAndChanges)[0]),
            .. SharedSpans.Select(
                (weeks, i) =>
                    new Column($"all_change_{weeks}", OtherLocations, cell => cell.MeansOf(LevelAndChanges)[i + 1])
                    {
                        OwnCounterpart = $"root_change_{weeks}",
                    }
            ),
            new("root_above_all", OtherLocations, cell => cell.Z[0] - cell.Own.Mean - cell.MeansOf(LevelAndChanges)[0]),
            .. SharedSpans.Select(weeks => new Column($"peers_change_{weeks}", OtherLocations, cell =>
                cell.AmongPeers(peer => peer.ChangeOver(weeks, cell.Date))
            )
            {
                OwnCounterpart = $"root_change_{weeks}",
            }),
        ];

    public static IEnumerable<Column> OfLead(LeadColumns lead) =>
        [
            lead.Present(),
            .. SharedSpans.Select(weeks =>
                lead.Of($"change_{weeks}", (_, other) => other.Own.ChangeOver(weeks, other.Date))
            ),
            lead.Of("opened_gap", OpenedGap),
            lead.Of("all_change_1", (_, other) => other.MeansOf(LevelAndChanges)[1]),
            lead.Of("all_change_2", (_, other) => other.MeansOf(LevelAndChanges)[2]),
        ];

    // Where no profile names the holidays, the same weeks of earlier years show them.
    private static IEnumerable<Column> Calendar(ColumnContext context) =>
        [
            new("season_phase", ColumnGroup.Season, cell => context.Season.PhaseOf(cell.Date)),
            .. Harmonics(date => Math.Tau * context.Season.PhaseOf(date)),
            .. context.Holidays.Count > 0 ? Holidays(context.Holidays) : EarlierYears(),
        ];

    private static IEnumerable<Column> EarlierYears() =>
        [
            .. UsualSpans.Select(
                (weeks, i) =>
                    new Column(
                        weeks < 0 ? "all_usual_last_change" : $"all_usual_change_{weeks}",
                        ColumnGroup.Season,
                        cell => cell.MeansOf(UsualChanges)[i]
                    )
            ),
            new("usual_change_4", ColumnGroup.Season, cell => cell.Own.UsualChange(4, cell.Date)),
        ];

    private static double[] LevelAndChanges(ScaledSeries series, DateOnly week) =>
        [series.Z[week] - series.Mean, .. SharedSpans.Select(weeks => series.ChangeOver(weeks, week))];

    private static double[] UsualChanges(ScaledSeries series, DateOnly week) =>
        [.. UsualSpans.Select(weeks => series.UsualChange(weeks, week))];

    private static double Lowest(Cell cell) => TensorPrimitives.Min<double>(cell.Z.AsSpan(0, WaveWeeks));

    private static double Roughness(Cell cell) =>
        Enumerable
            .Range(0, RoughWeeks)
            .Average(back => Math.Abs(cell.Z[back] - 2 * cell.Z[back + 1] + cell.Z[back + 2]));

    // How much of a wave has passed already, in peak weeks: the more, the sooner it turns.
    private static double RootOfBurden(Cell cell)
    {
        var floor = Math.Pow(Lowest(cell), 4);
        return Math.Sqrt(cell.Z.Sum(z => Math.Max(0, z * z * z * z - floor)));
    }

    // The lead's distance from the target, against that of the last six weeks. A gap that has opened tends to close.
    private static double OpenedGap(Cell cell, Cell other)
    {
        double[] gaps = [.. Enumerable.Range(0, 6).Select(back => other.Own.Z.After(cell.Date, -back) - cell.Z[back])];
        return gaps[0] - Sample.Mean(gaps);
    }
}
