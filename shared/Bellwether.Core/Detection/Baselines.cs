namespace Bellwether.Core.Detection;

/// <summary>
/// One series' rival expectations. Each is a level, Σ dᵏ·count / Σ dᵏ·shape over the periods k back, times the shape of
/// the periods in question. They differ in how fast they forget, and in whether the shape is flat or the cycle's.
/// </summary>
/// <param name="knownShares">The share of each period's count that should have been reported by now.</param>
/// <param name="cycle">Each period's <see cref="Signals.Cycle"/>.</param>
/// <param name="longest">The most periods that are expected together.</param>
internal sealed class Baselines(double[] knownShares, double[] cycle, int longest)
{
    public const int Count = 2 * Memories;

    /// <summary>Jeffreys' prior: it keeps a level above zero where there has been no case.</summary>
    public const double HalfCase = 0.5;

    private const int Memories = 5;

    // Half-lives of 1, 3, 9, 27 and 81 periods.
    private static readonly double[] Discounts =
    [
        .. Enumerable.Range(0, Memories).Select(power => Math.Pow(0.5, 1 / Math.Pow(3, power))),
    ];

    private readonly double[] _counts = new double[Count];
    private readonly double[] _shapes = new double[Count];

    // The levels before each of the last periods, by index modulo their number.
    private readonly double[][] _levels =
    [
        .. Enumerable.Range(0, longest).Select(_ => Enumerable.Repeat(double.NaN, Count).ToArray()),
    ];

    /// <summary>
    /// What each expected of the periods that end at an index, before the first of them. False if nothing yet.
    /// </summary>
    public bool TryExpect(int index, int periods, Span<double> expected)
    {
        var first = index + 1 - periods;
        if (first < 0)
        {
            return false;
        }

        var (flat, cyclic) = (0.0, 0.0);
        for (var period = first; period <= index; period++)
        {
            flat += knownShares[period];
            cyclic += knownShares[period] * cycle[period];
        }

        var levels = _levels[first % longest];
        for (var memory = 0; memory < Memories; memory++)
        {
            var withCycle = levels[Memories + memory] * cyclic;
            expected[memory] = levels[memory] * flat;
            expected[Memories + memory] = double.IsNaN(withCycle) ? expected[memory] : withCycle;
        }

        return !double.IsNaN(expected[0]);
    }

    /// <summary>Moves on past an index. A count of NaN teaches nothing.</summary>
    public void Learn(int index, double count)
    {
        var levels = _levels[(index + 1) % longest];
        for (var baseline = 0; baseline < Count; baseline++)
        {
            var isCyclic = baseline >= Memories;
            var shape = knownShares[index] * (isCyclic ? cycle[index] : 1);
            if (!double.IsNaN(count + shape))
            {
                var discount = Discounts[baseline % Memories];
                _counts[baseline] = discount * _counts[baseline] + count;
                _shapes[baseline] = discount * _shapes[baseline] + shape;
            }

            levels[baseline] =
                _shapes[baseline] > 0
                    ? (_counts[baseline] + HalfCase) / (_shapes[baseline] + (isCyclic ? HalfCase : 0))
                    : double.NaN;
        }
    }
}
