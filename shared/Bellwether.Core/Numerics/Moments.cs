namespace Bellwether.Core.Numerics;

/// <summary>A running weighted mean and deviation. A missing value is passed over.</summary>
internal struct Moments
{
    private double _weight;
    private double _sum;
    private double _squares;

    public readonly double Mean => _sum / _weight;

    public readonly double Deviation => Math.Sqrt(Math.Max(0, _squares / _weight - Mean * Mean));

    public void Add(double value, double weight = 1)
    {
        if (!double.IsNaN(value))
        {
            _weight += weight;
            _sum += weight * value;
            _squares += weight * value * value;
        }
    }
}
