using Bellwether.Models.Pooled.Inputs;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Draws rows in proportion to their weights. Some lose a leading signal, so that the model also learns to do
/// without it when it is late.
/// </summary>
internal sealed class RowSampler
{
    private const int Tickets = 1 << 18;
    private const double WithoutLead = 0.25;

    private readonly TrainingRow[] _tickets = new TrainingRow[Tickets];
    private readonly Random _random;

    private readonly PooledInputs _inputs;

    public RowSampler(IReadOnlyList<TrainingRow> rows, PooledInputs inputs, Random random)
    {
        (_inputs, _random) = (inputs, random);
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
        for (var lead = 0; lead < PooledLayout.MostLeads; lead++)
        {
            if (_random.NextDouble() < WithoutLead)
            {
                features[_inputs.Lead(lead)].Clear();
            }
        }

        return row.Changes;
    }
}
