using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Models.Pooled.Inputs;

/// <summary>
/// By month, a forecast rests most on what is usual for the time of year, and on the departures from that.
/// </summary>
internal sealed class MonthlyInputs(PooledLayout layout)
    : PooledInputs(
        layout.Step,
        own: 16,
        others: layout.HasTrendAndPeers ? 7 : 4,
        PooledLayout.MostLeads,
        season: 2 * Reach + 2,
        identity: 9
    )
{
    /// <summary>
    /// The months ahead that every version learns: the furthest horizon, from the latest data that are used.
    /// </summary>
    public const int Reach = 9;

    // The mean that a recent one is held against is of ten years.
    private const int LongRun = 120;

    public override int[] Growth => [9, 10];

    public override int[] SharedGrowth => [];

    public override IReadOnlyList<string> LeadsOf(string signal) => layout.Leads.GetValueOrDefault(signal, []);

    protected override void Fill(
        Panel panel,
        IReadOnlyList<Panel> leads,
        string location,
        DateOnly date,
        Span<float> row
    )
    {
        var series = panel.Series[location];
        WriteOwn(series, date, row[OwnTrend]);
        Put(row[OtherLocations], panel.MeansOf(Departures, date));
        if (layout.HasTrendAndPeers)
        {
            WritePeers(panel.Peers, series, date, row[OtherLocations][^3..]);
        }

        foreach (var (index, lead) in leads.Index())
        {
            if (lead.Series.GetValueOrDefault(location) is { } other && !double.IsNaN(other.Departures[date]))
            {
                Put(row[Lead(index)], [1, .. LeadInputs(other, date), .. lead.MeansOf(Departures, date)[..2]]);
            }
        }

        var angle = Math.Tau * layout.Season.PhaseOf(date);
        Put(
            row[Season],
            [.. UsualChanges(series, date), .. panel.MeansOf(UsualChanges, date), Math.Sin(angle), Math.Cos(angle)]
        );

        WriteIdentity(panel, location, layout.Diseases, row[Identity]);
        row[Identity][^1] = (float)Flag(panel.Signal.Name == layout.Target);
    }

    private static double[] Departures(ScaledSeries series, DateOnly month) =>
        [
            series.MeanDeparture(1, month),
            series.MeanDeparture(3, month),
            series.MeanDeparture(6, month),
            series.MeanDeparture(12, month),
        ];

    // A month that is warm or wet matters in itself, and not only where it is unusually so.
    private static double[] LeadInputs(ScaledSeries series, DateOnly month) =>
        [
            series.MeanDeparture(1, month),
            series.MeanDeparture(3, month),
            series.MeanDeparture(2, month),
            series.Z[month] - series.Mean,
        ];

    // Years with many cases leave fewer susceptible. Departures are logarithms, which hide how large an epidemic was.
    private static double[] Burdens(ScaledSeries series, DateOnly month)
    {
        var longRun = series.ZOfMean(LongRun, month);
        return
        [
            series.ZOfMean(12, month) - longRun,
            series.ZOfMean(12, series.Z.Step.Add(month, -12)) - longRun,
            series.ZOfMean(36, month) - longRun,
            series.Z[month] - longRun,
        ];
    }

    private static double[] UsualChanges(ScaledSeries series, DateOnly month) =>
        [.. Enumerable.Range(1, Reach).Select(months => series.UsualChange(months, month))];

    private static void WritePeers(Peers peers, ScaledSeries series, DateOnly month, Span<float> row) =>
        Put(
            row,
            peers.MeanAround(series, peer => peer.MeanDeparture(1, month)),
            peers.MeanAround(series, peer => peer.MeanDeparture(3, month)),
            peers.MeanAround(series, peer => peer.MeanDeparture(1, month) - peer.MeanDeparture(12, month))
        );

    private static void WriteOwn(ScaledSeries series, DateOnly month, Span<float> row)
    {
        var lastYear = Enumerable.Range(0, 12).Select(back => series.Z.Step.Add(month, -back)).ToList();
        var roughness = Sample.Mean([.. lastYear.Select(date => Math.Abs(series.ChangeOver(1, date)))]);
        var aboveLastYear = series.Z[month] - Sample.Mean([.. lastYear.Select(date => series.Z[date])]);
        Put(row, Departures(series, month));
        Put(row[4..], series.MeanDeparture(2, month), series.MeanDeparture(24, month), series.MeanDeparture(36, month));
        Put(
            row[7..],
            series.Z[month],
            aboveLastYear,
            series.ChangeOver(1, month),
            series.ChangeOver(3, month),
            roughness
        );
        Put(row[12..], Burdens(series, month));
    }
}
