using System.Numerics.Tensors;
using Bellwether.Models.Columns;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Draws rows in proportion to their weights. Some lose a leading signal, so that the model also learns to do
/// without it when it is late. Each is stretched or shrunk at random, since the next wave may be higher or lower than
/// any before it.
/// </summary>
internal sealed class RowSampler
{
    private const int Tickets = 1 << 18;
    private const double WithoutLead = 0.25;

    private readonly TrainingRow[] _tickets = new TrainingRow[Tickets];
    private readonly Random _random;

    private readonly int[][] _leads;
    private readonly int[] _powers;
    private readonly double _stretch;

    /// <param name="stretch">The logarithm of the largest factor on a row's z.</param>
    public RowSampler(IReadOnlyList<TrainingRow> rows, ColumnSet columns, double stretch, Random random)
    {
        (_stretch, _random) = (stretch, random);
        _leads =
        [
            .. Enumerable
                .Range(0, ColumnContext.MostLeads)
                .Select(lead => columns.IndicesOf(column => column.Lead == lead)),
        ];
        _powers = [.. columns.Columns.Select(column => column.Power)];
        var (spacing, row, reached) = (rows.Sum(each => each.Weight) / Tickets, 0, rows[0].Weight);
        for (var ticket = 0; ticket < Tickets; ticket++)
        {
            while (reached < (ticket + 0.5) * spacing && row + 1 < rows.Count)
            {
                reached += rows[++row].Weight;
            }

            _tickets[ticket] = rows[row];
        }
    }

    /// <summary>Writes the next row's features, and the changes that followed.</summary>
    public void Next(Span<float> features, Span<float> changes)
    {
        var row = _tickets[_random.Next(Tickets)];
        row.Features.CopyTo(features);
        foreach (var lead in _leads)
        {
            foreach (var column in _random.NextDouble() < WithoutLead ? lead : [])
            {
                features[column] = 0;
            }
        }

        var factor = (float)Math.Exp(_stretch * (2 * _random.NextDouble() - 1));
        ReadOnlySpan<float> byPower = [1, factor, factor * factor];
        for (var column = 0; column < features.Length; column++)
        {
            features[column] *= byPower[_powers[column]];
        }

        TensorPrimitives.Multiply(row.Changes, factor, changes);
    }
}
