using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Panels;

/// <summary>One location's series on the pooled scale.</summary>
internal sealed class ScaledSeries
{
    private const int YearsRemembered = 10;

    private readonly Series _values;
    private readonly Lazy<Series> _departures;
    private readonly Lazy<TrendFilter> _trend;
    private readonly bool _isCount;

    /// <param name="reference">The values that set the scale.</param>
    public ScaledSeries(Signal signal, Series values, Series reference, double? population)
    {
        Scale = SeriesScale.For(signal, reference);
        High = Math.Max(0, Sample.Quantile(reference.Values.ToArray(), 0.95)) + RootScale.CountOffset;
        Population = population;
        _values = values;
        Z = values.Map((_, value) => Scale.ToZ(value));
        Mean = Sample.Mean(Z.Values);
        _departures = new(() => Z.Map((date, z) => z - InEarlierYears(date, earlier => Z[earlier])));
        _isCount = signal.IsAdditive;
        _trend = new(() => new(Z, ChanceAt));
    }

    public SeriesScale Scale { get; }

    public Series Z { get; }

    /// <summary>The 95th percentile of its values, kept above zero.</summary>
    public double High { get; }

    public double Mean { get; }

    public double? Population { get; }

    /// <summary>How far z is above its mean at the same time of earlier years.</summary>
    public Series Departures => _departures.Value;

    public TrendFilter Trend => _trend.Value;

    /// <summary>A Poisson count n moves a fourth root z by about z/(4·√n) from chance alone.</summary>
    public double ChanceAt(double z) => _isCount ? z / (4 * Math.Sqrt(Scale.FromZ(z) + 1)) : 0;

    /// <summary>The change in z over the periods up to a date.</summary>
    public double ChangeOver(int periods, DateOnly date) => Z[date] - Z.After(date, -periods);

    /// <summary>
    /// The mean change in z over the periods after this time of earlier years. It must be under a year.
    /// </summary>
    public double UsualChange(int periods, DateOnly date) =>
        InEarlierYears(date, earlier => Z.After(earlier, periods) - Z[earlier]);

    /// <summary>The mean of the departures in the periods up to a date.</summary>
    public double MeanDeparture(int periods, DateOnly date) => Sample.Mean(Departures.Values[Last(periods, date)]);

    /// <summary>The z of the mean value in the periods up to a date.</summary>
    public double ZOfMean(int periods, DateOnly date) => Scale.ToZ(Sample.Mean(_values.Values[Last(periods, date)]));

    private Range Last(int periods, DateOnly date)
    {
        var after = Z.Step.Between(Z.Start, date) + 1;
        var end = Math.Clamp(after, 0, Z.Count);
        return Math.Clamp(after - periods, 0, end)..end;
    }

    private double InEarlierYears(DateOnly date, Func<DateOnly, double> valueOn)
    {
        Span<double> values = stackalloc double[YearsRemembered];
        var years = 0;
        while (years < YearsRemembered && Z.Step.YearsBefore(date, years + 1) is var earlier && earlier >= Z.Start)
        {
            values[years++] = valueOn(earlier);
        }

        return Sample.Mean(values[..years]);
    }
}
