using Bellwether.Core.Numerics;

namespace Bellwether.Models.Panels;

/// <summary>
/// What a series did at the same time of earlier years. It reaches up to a year past the series' end.
/// </summary>
internal sealed class UsualYear
{
    private const int MostYears = 10;

    // Each year counts for this share of the one after it.
    private const double Fading = 0.85;

    private readonly double[] _logs;
    private readonly int[] _yearsBack;
    private readonly double[] _level;
    private readonly double[] _path;

    public UsualYear(LogLayout layout, double[] logs, int first)
    {
        _logs = logs;
        _yearsBack = [.. Enumerable.Range(1, MostYears).Select(layout.PeriodsIn)];
        _level = new double[logs.Length + layout.Reach];
        _path = new double[_level.Length];
        Array.Fill(_level, double.NaN);
        for (var i = first + _yearsBack[0]; i < _level.Length; i++)
        {
            var level = new Moments();
            var change = new Moments();
            var weight = 1.0;
            for (var year = 0; year < MostYears && i - _yearsBack[year] >= first; year++, weight *= Fading)
            {
                var then = i - _yearsBack[year];
                level.Add(At(then), weight);
                change.Add(At(then) - At(then - 1), weight);
            }

            _level[i] = level.Mean;
            _path[i] = _path[i - 1] + change.Mean.Or(0);
        }
    }

    /// <summary>The mean u of earlier years; NaN if there is none.</summary>
    public double Level(int index) => index < 0 ? double.NaN : _level[index];

    /// <summary>
    /// The mean change from one time of year to another. It is summed from single periods, so gaps do no harm.
    /// </summary>
    public double Change(int from, int to) => _path[Math.Max(0, to)] - _path[Math.Max(0, from)];

    /// <summary>How much earlier years differ in their change over some periods ahead.</summary>
    public double Spread(int index, int ahead)
    {
        var changes = new Moments();
        foreach (var back in _yearsBack)
        {
            changes.Add(At(index + ahead - back) - At(index - back));
        }

        return changes.Deviation;
    }

    private double At(int index) => (uint)index < (uint)_logs.Length ? _logs[index] : double.NaN;
}
