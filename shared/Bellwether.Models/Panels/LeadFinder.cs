using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Models.Panels;

/// <param name="IsProven">Whether its link to the target is too strong for chance.</param>
internal sealed record Lead(Signal Signal, bool IsProven);

/// <summary>
/// Finds the signals whose recent movement says something about the target's next two periods, or by day its next week,
/// that the target's own past does not: the partial correlation r of the two, over the locations.
/// </summary>
internal static class LeadFinder
{
    // Three for each column of the regression, and five years by week.
    private const int FewestRows = 27;
    private const int MostPeriods = 260;
    private const int MostLocations = 60;
    private const int Columns = 9;

    // In standard errors, which chance passes about once in 80; and as a correlation, since a long record makes even a
    // useless one significant.
    private const double LeastEvidence = 2.5;
    private const double LeastCorrelation = 0.08;

    // The most by which rounding a rate to three digits moves it.
    private const double Rounding = 0.01;

    /// <summary>The strongest first.</summary>
    public static IEnumerable<Lead> Rank(IEnumerable<Signal> candidates, Panel target) =>
        from candidate in candidates
        let link = LinkOf(target.LogsOf(candidate), target)
        where link.Evidence > 0
        orderby link.Evidence descending
        select new Lead(candidate, link.Evidence > LeastEvidence && link.Correlation >= LeastCorrelation);

    // The evidence is |r|·√n. Changes overlap, and locations move together, so n is taken as the periods over the span
    // of a change, times the root of the number of locations.
    private static (double Correlation, double Evidence) LinkOf(AlignedLogs candidate, Panel target)
    {
        var span = target.Step == Step.Day ? target.Layout.Unit : 2;
        var pairs = (
            from place in target.SpreadOfParts(MostLocations).Select(target.PlaceOf)
            where target.Logs.Series[place] is not null && candidate.Series[place] is not null
            select (Own: target.Logs.Series[place]!, Other: candidate.Series[place]!)
        ).ToList();
        var rows = pairs.SelectMany(pair => RowsOf(pair.Own, pair.Other, span)).ToList();
        if (rows.Count < FewestRows || pairs.TrueForAll(pair => AreProportional(pair.Own.Values, pair.Other.Values)))
        {
            return (0, 0);
        }

        // With P the inverse of the columns' products, the partial correlation of the first two is −P01/√(P00·P11).
        var table = Matrix<double>.Build.DenseOfRowArrays(rows);
        var precision = (
            table.TransposeThisAndMultiply(table) + 1e-9 * Matrix<double>.Build.DenseIdentity(Columns)
        ).Inverse();
        var correlation = Math.Abs(precision[0, 1]) / Math.Sqrt(precision[0, 0] * precision[1, 1]);
        var independentRows = rows.Count / Math.Sqrt(pairs.Count) / span;
        return (correlation, correlation * Math.Sqrt(independentRows));
    }

    // The target's coming change, the other's movement, and the target's own past.
    private static IEnumerable<double[]> RowsOf(LogSeries own, LogSeries other, int span)
    {
        var mean = Sample.Mean(own.Logs);
        var first = Math.Max(span, own.Logs.Length - MostPeriods);
        for (var at = first; at + span < own.Logs.Length; at++)
        {
            double[] row =
            [
                own.Logs[at + span] - own.Logs[at],
                own.Layout.Step == Step.Month
                    ? Departure(other, at, periods: 3)
                    : other.Logs[at] - other.Logs[at - span],
                1,
                own.Logs[at] - mean,
                own.Logs[at] - own.Logs[at - span / 2],
                own.Logs[at] - own.Logs[at - span],
                own.Usual.Change(at, at + span),
                Departure(own, at, periods: 1).Or(0),
                Departure(own, at, periods: 3).Or(0),
            ];
            if (Array.TrueForAll(row, double.IsFinite))
            {
                yield return row;
            }
        }
    }

    // How far the last periods lie above the same time of earlier years.
    private static double Departure(LogSeries series, int index, int periods)
    {
        var departures = new Moments();
        for (var at = Math.Max(0, index + 1 - periods); at <= index; at++)
        {
            departures.Add(series.Logs[at] - series.Usual.Level(at));
        }

        return departures.Mean;
    }

    // The target in another unit, such as a rate beside its count, is no evidence.
    private static bool AreProportional(double[] own, double[] other)
    {
        var ratios = own.Zip(other, (ours, theirs) => ours / theirs).Where(ratio => ratio >= 0).ToList();
        return ratios.Count == 0 || ratios.Max() <= ratios.Min() * (1 + Rounding);
    }
}
