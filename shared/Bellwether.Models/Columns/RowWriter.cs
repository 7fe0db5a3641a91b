using Bellwether.Models.Panels;

namespace Bellwether.Models.Columns;

/// <summary>Writes inputs one after another, each on a scale of about 1. One that cannot be had is 0.</summary>
internal ref struct RowWriter(Span<float> row)
{
    private readonly Span<float> _row = row;
    private int _next;

    public void Plain(double value) => _row[_next++] = double.IsFinite(value) ? (float)value : 0;

    public void Flag(bool isSet) => Plain(isSet ? 1 : 0);

    /// <summary>
    /// A difference of logarithms, as asinh(4x): small ones keep their detail, and wild ones stay in bounds.
    /// </summary>
    public void Change(double change)
    {
        var size = 4 * Math.Abs(change);
        Plain(Math.CopySign(Math.Log(size + Math.Sqrt(size * size + 1)), change));
    }

    /// <summary>A deviation or a roughness.</summary>
    public void Size(double size) => Plain(Math.Log(size + 0.01) + 2);

    public void Correlation(Agreement agreement) => Plain(2 * agreement.Correlation);

    public void Skip(int inputs) => _next += inputs;

    /// <summary>The changes between the first so many lags.</summary>
    public void Changes(LogSeries series, int index, int count)
    {
        for (var i = 0; i < count; i++)
        {
            var later = i == 0 ? 0 : series.Layout.Lags[i - 1];
            Change(series[index - later] - series[index - series.Layout.Lags[i]]);
        }
    }
}
