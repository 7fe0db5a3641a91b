using Bellwether.Models.Pooled;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Draws rows in proportion to their weights. Some lose the companion signal, so that the model also learns to do
/// without it when it is late.
/// </summary>
internal sealed class RowSampler
{
    private const int Tickets = 1 << 18;
    private const double WithoutCompanion = 0.25;

    private readonly TrainingRow[] _tickets = new TrainingRow[Tickets];
    private readonly Random _random;

    public RowSampler(IReadOnlyList<TrainingRow> rows, Random random)
    {
        _random = random;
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

    /// <summary>Copies the next row's features, and returns its changes.</summary>
    public float[] Next(Span<float> features)
    {
        var row = _tickets[_random.Next(Tickets)];
        row.Features.CopyTo(features);
        if (_random.NextDouble() < WithoutCompanion)
        {
            features[PooledFeatures.Companion].Clear();
        }

        return row.Changes;
    }
}
