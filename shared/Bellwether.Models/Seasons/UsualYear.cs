using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Seasons;

/// <summary>
/// A location's usual value at each time of year: the mean logarithm of the same five weeks in other years.
/// </summary>
internal sealed class UsualYear
{
    public const int MostYears = 10;

    private readonly Series _logs;
    private readonly Series _smoothed;

    public UsualYear(Series series, bool isCount)
    {
        Offset = Math.Max(isCount ? 1 : 1e-12, 0.02 * Sample.Mean(series.Values).Or(0));
        _logs = series.Map((_, value) => LogOf(value));
        var reach = series.Step == Step.Week ? 2 : 0;
        var smoothed = new double[_logs.Count];
        for (var period = 0; period < smoothed.Length; period++)
        {
            smoothed[period] = Sample.Mean(
                _logs.Values[Math.Max(0, period - reach)..Math.Min(smoothed.Length, period + reach + 1)]
            );
        }

        _smoothed = new(series.Start, series.Step, smoothed);
    }

    public double Offset { get; }

    public double LogOf(double value) => Math.Log(Math.Max(0, value) + Offset);

    /// <summary>
    /// The usual logarithm, from years other than the date's own; NaN if there is none. A past season is thus judged as
    /// a new one will be.
    /// </summary>
    public double On(DateOnly date)
    {
        var (step, perYear) = (_logs.Step, _logs.Step.Rules().PerYear);
        var (period, sum, count) = (step.Between(_logs.Start, date), 0.0, 0);
        for (
            var years = (int)((_logs.Count - period) / perYear) + 1;
            count < MostYears && period + years * perYear > -1;
            years--
        )
        {
            var then = period + (int)Math.Round(years * perYear);
            if (years != 0 && then >= 0 && then < _logs.Count && double.IsFinite(_smoothed.Values[then]))
            {
                (sum, count) = (sum + _smoothed.Values[then], count + 1);
            }
        }

        return sum / count;
    }

    /// <summary>How far each reported period was from the usual.</summary>
    public Series Departures() => _logs.Map((date, log) => log - On(date));
}
