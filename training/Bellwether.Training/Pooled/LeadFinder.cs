using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using Bellwether.Models.Pooled.Inputs;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Training.Pooled;

/// <param name="IsProven">Whether its link to the target is too strong for chance.</param>
internal sealed record Lead(Signal Signal, bool IsProven);

/// <summary>
/// Finds the signals whose recent movement says something about the target's next two periods that the target's own
/// past does not: the partial correlation r of the two, over all locations.
/// </summary>
internal static class LeadFinder
{
    private const int Ahead = 2;
    private const int FewestRows = 30;
    private const int MostPeriods = 260;

    // In standard errors, and as a correlation: a long record makes even a useless one significant.
    private const double LeastEvidence = 2.5;
    private const double LeastCorrelation = 0.08;

    /// <summary>The strongest first.</summary>
    public static IEnumerable<Lead> Rank(IEnumerable<Panel> candidates, Panel target) =>
        from candidate in candidates
        let link = LinkOf(candidate, target)
        where link.Evidence > 0
        orderby link.Evidence descending
        select new Lead(candidate.Signal, link.Evidence > LeastEvidence && link.Correlation >= LeastCorrelation);

    // The evidence is |r|·√n. Changes over two periods overlap, and locations move together, so n is taken as half the
    // periods times the root of the number of locations.
    private static (double Correlation, double Evidence) LinkOf(Panel candidate, Panel target)
    {
        var rows = (
            from pair in target.Series
            let other = candidate.Series.GetValueOrDefault(pair.Key)
            where other is not null
            from point in pair.Value.Z.Known.TakeLast(MostPeriods)
            let values = (double[])
                [
                    pair.Value.Z.After(point.Date, Ahead) - point.Value,
                    MovementOf(other, point.Date),
                    .. OwnPast(pair.Value, point.Date),
                ]
            where values.All(double.IsFinite)
            select (Location: pair.Key, Values: values)
        ).ToList();
        if (rows.Count < FewestRows)
        {
            return (0, 0);
        }

        // With P the inverse of the columns' products, the partial correlation of the first two is −P01/√(P00·P11).
        var table = Matrix<double>.Build.DenseOfRowArrays(rows.Select(row => row.Values));
        var ridge = 1e-9 * Matrix<double>.Build.DenseIdentity(table.ColumnCount);
        var precision = (table.TransposeThisAndMultiply(table) + ridge).Inverse();
        var correlation = Math.Abs(precision[0, 1]) / Math.Sqrt(precision[0, 0] * precision[1, 1]);
        var locations = rows.DistinctBy(row => row.Location).Count();
        var independentRows = rows.Count / Math.Sqrt(locations) / Ahead;
        return (correlation, correlation * Math.Sqrt(independentRows));
    }

    private static double MovementOf(ScaledSeries series, DateOnly date) =>
        series.Z.Step == Step.Month ? series.MeanDeparture(3, date) : series.ChangeOver(2, date);

    private static double[] OwnPast(ScaledSeries series, DateOnly date) =>
        [
            1,
            series.Z[date] - series.Mean,
            series.ChangeOver(1, date),
            series.ChangeOver(2, date),
            series.UsualChange(Ahead, date).Or(0),
            series.MeanDeparture(1, date).Or(0),
            series.MeanDeparture(3, date).Or(0),
        ];
}
