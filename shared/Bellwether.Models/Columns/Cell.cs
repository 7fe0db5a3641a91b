using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Columns;

/// <summary>One location and period of a panel, which columns are read from.</summary>
internal sealed class Cell(Panel panel, IReadOnlyList<Panel> leads, string location, DateOnly date)
{
    private const int RecentPeriods = 26;

    public Panel Panel => panel;

    public DateOnly Date => date;

    public ScaledSeries Own => field ??= panel.Roots[location];

    /// <summary>
    /// Its roots, newest first. Before the series begins, or across a long gap, the next value stands in.
    /// </summary>
    public double[] Z => field ??= RecentRoots();

    public float[] LogRow => field ??= LogRows.Of(panel).At(location, panel.IndexOf(date));

    /// <summary>The same location and period of a leading signal; null where it has no value.</summary>
    public Cell? Lead(int index) =>
        leads.ElementAtOrDefault(index) is { } lead
        && lead.Roots.GetValueOrDefault(location) is { } other
        && !double.IsNaN(panel.Step == Step.Month ? other.Departures[date] : other.Z[date])
            ? new(lead, [], location, date)
            : null;

    public double[] MeansOf(Func<ScaledSeries, DateOnly, double[]> features) => panel.MeansOf(features, date);

    public double AmongPeers(Func<ScaledSeries, double> valueOf) => panel.Peers.MeanAround(Own, valueOf);

    private double[] RecentRoots()
    {
        var z = new double[RecentPeriods];
        for (var back = 0; back < z.Length; back++)
        {
            z[back] = Own.Z.After(date, -back).Or(back > 0 ? z[back - 1] : 0);
        }

        return z;
    }
}
