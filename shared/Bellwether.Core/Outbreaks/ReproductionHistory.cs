using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Nowcasting;
using Bellwether.Core.Numerics;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using MathNet.Numerics.Distributions;

namespace Bellwether.Core.Outbreaks;

/// <summary>
/// One location's R as it was observed. By day it is that of Cori et al. (2013): over a week, cases I against
/// Λ(t) = Σ w(s)·I(t − s) give R a gamma posterior. By week and month a generation may be too short to see, so R
/// follows from the growth between two stretches. Counts vary more than Poisson's, and are divided by their dispersion.
/// </summary>
internal sealed class ReproductionHistory
{
    public const int FewestCases = 12;

    private const int DaysInWindow = 7;

    // EpiEstim's prior: a mean and a standard deviation of 5.
    private const double PriorShape = 1;
    private const double PriorRate = 0.2;

    // With less, one imported case would make any R.
    private const double LeastInfectivity = 3;
    private const int DrawsOfEach = 5;

    private readonly Series _series;
    private readonly double[] _counts;
    private readonly GenerationInterval _generation;
    private readonly double[] _weights;
    private readonly IReadOnlyList<OpenPeriod> _open;
    private readonly string _location;
    private readonly int _window;
    private readonly int _first;
    private readonly int _last;

    public ReproductionHistory(
        Snapshot snapshot,
        string signal,
        Step step,
        string location,
        GenerationInterval generation
    )
    {
        (_location, _generation) = (location, generation);
        _series = snapshot.Comparable(signal, step, corrected: step != Step.Day)[location];
        _counts = _series.Values.ToArray();
        _open = snapshot.OpenPeriodsOf(signal, step, location);
        _weights = generation.DailyWeights();
        _window =
            step == Step.Day
                ? DaysInWindow
                : Math.Max(1, (int)Math.Round(generation.MeanDays / step.Rules().UsualDays));
        _first = step == Step.Day ? FirstDay() : 2 * _window - 1;

        // Periods that are only estimated from those before them would just repeat their R.
        var isAssumed = snapshot.NowcasterFor(signal, step, location)?.IsAssumed == true;
        _last =
            isAssumed && _open is [var oldest, ..]
                ? step.Between(_series.Start, oldest.Date) - 1
                : Array.FindLastIndex(_counts, double.IsFinite);
    }

    /// <summary>Each period with cases enough, oldest first.</summary>
    public IEnumerable<DatedEstimate> All() =>
        Enumerable.Range(_first, Math.Max(0, _last + 1 - _first)).Select(At).OfType<DatedEstimate>();

    /// <summary>Null with too few cases.</summary>
    public DatedEstimate? Newest() => _last >= _first ? At(_last) : null;

    // Infections from before the series began are unseen. If it begins with an outbreak, there were few of them.
    private int FirstDay()
    {
        var firstCase = Math.Max(0, Array.FindIndex(_counts, count => count > 0));
        var isUnderWay = _counts.Skip(firstCase).Take(DaysInWindow).Sum(count => count.Or(0)) >= 2 * FewestCases;
        var wait = _generation.MeanDays + (isUnderWay && firstCase < DaysInWindow ? 2 * _generation.SdDays : 0);
        return firstCase + (int)wait + DaysInWindow - 1;
    }

    private DatedEstimate? At(int index)
    {
        var (cases, against) = Sums(_counts, index);
        if (!(cases >= FewestCases && against >= LeastInfectivity))
        {
            return null;
        }

        var (date, dispersion) = (_series.DateAt(index), Dispersion.Of(_counts, LastSettled(index), _series.Step));
        var isSettled = _open is not [var oldest, ..] || date < oldest.Date;
        if (isSettled && _series.Step == Step.Day)
        {
            var (shape, rate) = (PriorShape + cases / dispersion, PriorRate + against / dispersion);
            return new(date, Estimate.At(level => Gamma.InvCDF(shape, rate, level)));
        }

        var random = Randomness.For(0, $"R of {_location} on {date.Iso()}");
        var counts = (double[])_counts.Clone();
        List<double> sample = [];
        for (var draw = 0; draw < PlaceNowcast.DrawCount; draw++)
        {
            foreach (var period in _open)
            {
                counts[_series.Step.Between(_series.Start, period.Date)] = period.Draws[draw];
            }

            var sums = Sums(counts, index);
            sample.AddRange(Enumerable.Range(0, DrawsOfEach).Select(_ => Drawn(sums, dispersion, random)));
        }

        return new(date, Estimate.Of(sample));
    }

    private int LastSettled(int index) =>
        _open is [var oldest, ..] ? Math.Min(index, _series.Step.Between(_series.Start, oldest.Date) - 1) : index;

    // The window's cases, and ΣΛ; by week and month, the cases of the window before.
    private (double Cases, double Against) Sums(double[] counts, int index)
    {
        var (cases, against) = (0.0, 0.0);
        for (var period = index + 1 - _window; period <= index; period++)
        {
            cases += counts[period];
            against += _series.Step == Step.Day ? InfectivityOn(counts, period) : counts[period - _window];
        }

        return (cases, against);
    }

    private double InfectivityOn(double[] counts, int day)
    {
        var sum = 0.0;
        for (var back = 1; back < _weights.Length && back <= day; back++)
        {
            sum += _weights[back] * counts[day - back].Or(0);
        }

        return sum;
    }

    private double Drawn((double Cases, double Against) sums, double dispersion, Random random)
    {
        if (_series.Step == Step.Day)
        {
            return Gamma.Sample(random, PriorShape + sums.Cases / dispersion, PriorRate + sums.Against / dispersion);
        }

        var ratio =
            Gamma.Sample(random, 0.5 + sums.Cases / dispersion, 1)
            / Gamma.Sample(random, 0.5 + sums.Against / dispersion, 1);
        return _generation.ReproductionAt(Math.Log(ratio) / (_window * _series.Step.Rules().UsualDays));
    }
}
