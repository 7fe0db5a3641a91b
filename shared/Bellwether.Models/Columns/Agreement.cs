using Bellwether.Core.Numerics;

namespace Bellwether.Models.Columns;

/// <summary>
/// How two kinds of change go together, measured from zero. A pair with a missing value is passed over.
/// </summary>
internal struct Agreement
{
    // A few pairs agree by chance, so this many that do not are mixed in.
    private const double Doubt = 4;

    private double _count;
    private double _products;
    private double _firstSquares;
    private double _secondSquares;

    public readonly double Correlation =>
        (_products / Math.Sqrt(_firstSquares * _secondSquares + 1e-12) * _count / (_count + Doubt)).Or(0);

    /// <summary>How much of the second the first repeats.</summary>
    public readonly double Slope => _products / (_secondSquares + 1e-6) * _count / (_count + Doubt);

    public void Add(double first, double second)
    {
        if (!double.IsNaN(first + second))
        {
            _count++;
            _products += first * second;
            _firstSquares += first * first;
            _secondSquares += second * second;
        }
    }
}
