using Bellwether.Models.Columns;
using Bellwether.Models.Panels;

namespace Bellwether.Training.Prior.Simulation;

/// <param name="Changes">The change in u at each knot; NaN where it is not known.</param>
internal sealed record PriorRow(float[] Inputs, float[] Changes)
{
    // A rate that has been zero all year has a tiny offset, and any value is then an immense change.
    private const double LargestChange = 12;

    /// <summary>A row with its changes, whose inputs are yet to be written.</summary>
    /// <param name="valueAfter">Gives the value so many periods after the index.</param>
    public static PriorRow Of(LogSeries series, int index, Func<int, double> valueAfter)
    {
        var anchors = series.Anchors(index);
        var changes = series.Layout.Knots.Select(knot =>
            series.LogOf(valueAfter(knot)) - anchors[knot % anchors.Length]
        );
        return new(
            new float[LogInputs.Count],
            [.. changes.Select(change => (float)Math.Clamp(change, -LargestChange, LargestChange))]
        );
    }
}
