using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using MathNet.Numerics.Distributions;

namespace Bellwether.Core.Nowcasting;

/// <summary>
/// One location's open periods, completed from the oldest on. Each count N is expected at m, with variance P, from the
/// periods before it. The report y moves that to m + K·(y − c·m), with K = c·P/(c²·P + v). Where the earlier periods
/// say all that can be said, that is y + (1 − c)·m (Bornhuetter and Ferguson); where they say nothing, it is y/c.
/// </summary>
internal sealed class PlaceNowcast
{
    public const int DrawCount = 200;

    // A report further than this from what the earlier periods suggest shows that they no longer hold.
    private const double MostDeviations = 3;

    // Errors of neighbouring periods go together, since a slow week or a turn bears on them all.
    private const double Persistence = 0.7;

    // Errors are Student's t, since the variances are those of ordinary releases, with outliers drawn in.
    private const double Freedom = 4;

    private readonly double[] _reported;
    private readonly KnownShare[] _shares;
    private readonly int _settled;
    private readonly double _countsPerValue;
    private readonly bool _isCount;
    private readonly bool _onlyRises;
    private readonly EarlierCourse _earlier;
    private readonly Lazy<double[][]> _draws;

    public PlaceNowcast(Nowcaster nowcaster, string location, Series values, bool isCount)
    {
        var step = nowcaster.Step;
        (_countsPerValue, _isCount, _onlyRises) = (nowcaster.Triangle.CountsPerValue, isCount, nowcaster.OnlyRises);
        _settled = EarlierCourse.Reach(step);
        var first = step.Add(nowcaster.Newest, 1 - nowcaster.OpenLags);
        Dates = [.. Enumerable.Range(0, nowcaster.OpenLags).Select(period => step.Add(first, period))];
        _shares = [.. Dates.Select(date => nowcaster.ShareOn(location, date))];
        _reported =
        [
            .. from period in Enumerable.Range(-_settled, _settled + Dates.Count)
            let value = values.After(first, period)
            select value >= 0 ? _countsPerValue * value : double.NaN,
        ];
        _earlier = new(_reported, _settled, step);
        Expected = Complete(null);
        _draws = new(() =>
        {
            var random = Randomness.For(0, $"nowcast of {location}");
            return [.. Enumerable.Range(0, DrawCount).Select(_ => Complete(random))];
        });
    }

    /// <summary>The open periods, oldest first.</summary>
    public IReadOnlyList<DateOnly> Dates { get; }

    /// <summary>For each; NaN where there is no report.</summary>
    public double[] Expected { get; }

    /// <summary>By draw, then period.</summary>
    public double[][] Draws => _draws.Value;

    /// <summary>A series with what is still expected added to its open periods.</summary>
    /// <param name="settled">One of the draws, or the expected values.</param>
    public Series AddedTo(Series series, double[] settled) =>
        Dates.Count == 0
            ? series
            : series.Map((date, value) => Math.Max(value + ToCome(date, settled), Math.Min(0, value)));

    public double ToCome(DateOnly date, double[] settled)
    {
        var period = Dates.Count == 0 || date < Dates[0] ? -1 : Dates.Count(each => each < date);
        return period >= 0 && period < Dates.Count
            ? (settled[period] - _reported[_settled + period] / _countsPerValue).Or(0)
            : 0;
    }

    // Wilson and Hilferty's cube: nearly a gamma with this mean and variance, where the score is normal.
    private static double Skewed(double mean, double variance, double score)
    {
        var spread = Math.Min(2, Math.Sqrt(Math.Max(0, variance)) / mean).Or(0) / 3;
        return mean * Math.Pow(Math.Max(0, 1 - spread * spread + score * spread), 3);
    }

    // With no random numbers it gives the expected values.
    private double[] Complete(Random? random)
    {
        var counts = (double[])_reported.Clone();
        var score = random?.NextNormal() ?? 0;
        var stretch = random is null ? 0 : Math.Sqrt(Freedom / ChiSquared.Sample(random, Freedom));
        for (var index = _settled; index < counts.Length; index++)
        {
            if (double.IsNaN(counts[index]))
            {
                continue;
            }

            var (least, rest, variance) = Belief(counts, index);
            if (random is not null)
            {
                score = Persistence * score + Math.Sqrt(1 - Persistence * Persistence) * random.NextNormal();
                rest = Drawn(rest, variance, stretch * score, random);
            }

            counts[index] = Math.Max(least + rest, _onlyRises ? _reported[index] : 0);
        }

        return [.. counts.Skip(_settled).Select(count => count / _countsPerValue)];
    }

    // A small number of cases to come is whole, and has the variance of counting.
    private double Drawn(double mean, double variance, double score, Random random)
    {
        const double LargeCount = 1000;
        if (!_isCount || !_onlyRises || mean > LargeCount || variance < mean / 2)
        {
            return Skewed(mean, variance, score);
        }

        return Skewed(mean, variance - mean, score) is > 0 and var rate
            ? Poisson.Sample(random, Math.Min(rate, 100 * LargeCount))
            : 0;
    }

    // What is certain of a count, and the mean and variance of the rest.
    private (double Least, double Remainder, double Variance) Belief(double[] counts, int index)
    {
        var (reported, known) = (_reported[index], _shares[index - _settled]);
        var share = known.Share;
        var earlier = _earlier.MeanAt(counts, index);
        if (!known.IsTelling)
        {
            return (0, earlier.Or(reported), _earlier.VarianceAt(earlier.Or(reported)));
        }

        // With no earlier period, the report alone decides.
        var isAlone = double.IsNaN(earlier);
        var prior = isAlone ? reported / share : earlier;
        var noise = known.UsualVariance((prior + reported) / (1 + share));
        var departure = reported - share * prior;
        var spread = isAlone ? 1e6 * (noise + 1) : share * share * _earlier.VarianceAt(prior);
        spread = Math.Max(spread, Math.Pow(departure / MostDeviations, 2) - noise);

        var trust = spread / (spread + noise);
        var mean = noise > 0 ? prior + trust * departure / share : reported / share;
        var variance = trust * known.Variance(mean) / (share * share);
        var least = _onlyRises ? reported : 0;
        var leastToCome = _onlyRises ? (1 - share) * Math.Min(prior, mean) / 4 : 0;
        return (least, Math.Max(mean - least, Math.Max(0, leastToCome)), variance);
    }
}
