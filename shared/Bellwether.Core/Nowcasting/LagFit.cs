using Bellwether.Core.Numerics;

namespace Bellwether.Core.Nowcasting;

/// <summary>A past count at one lag, beside where it has settled or is expected to.</summary>
/// <param name="Kind">That of its release.</param>
/// <param name="Weight">Less for an old release, and for a period that has not settled.</param>
/// <param name="ShareNow">The share of its period that is known today.</param>
internal readonly record struct LagSample(
    string Location,
    ReleaseKind Kind,
    double Reported,
    double Settled,
    double Weight,
    double ShareNow
);

/// <param name="Weekday">Null except by day.</param>
internal readonly record struct ReleaseKind(DayOfWeek? Weekday, bool FollowsHoliday);

/// <summary>
/// The share that is known at one lag: that of all locations, times a factor each for the weekday, for holidays and for
/// the location. A factor counts only as far as it stands out from its own noise. Outlying revisions are drawn in.
/// </summary>
internal sealed class LagFit
{
    private const int Passes = 5;
    private const double MostDeviations = 2.5;

    // A location's own spread has half the say after so many releases.
    private const double ReleasesForOwnSpread = 4;

    // It only sets the samples' weights in κ, so that large counts do not decide alone.
    private const double CommonExcess = 0.02;

    private readonly LagSample[] _samples;

    // The reports with outliers drawn in: as far as a usual release allows for the shares, and less for their spread.
    private readonly double[] _reported;
    private readonly double[] _spread;
    private readonly KnownShare _blank;
    private double _common;
    private double _commonExcess;
    private double _usualPart = 1;
    private Dictionary<int, double> _byWeekday = [];
    private Dictionary<bool, double> _byHoliday = [];
    private Dictionary<string, double> _byLocation = [];
    private Dictionary<string, double> _excesses = [];

    /// <param name="releases">How many releases the samples amount to.</param>
    public LagFit(LagSample[] samples, double releases, bool isCount)
    {
        _samples = WithoutRetractions(samples);
        _reported = Array.ConvertAll(_samples, sample => sample.Reported);
        _spread = [.. _reported];
        _blank = new(1, 0, Math.Max(1, releases), isCount);
        for (var pass = 0; pass < Passes; pass++)
        {
            if (pass > 0)
            {
                DrawOutliersIn();
            }

            FitShares();
            FitExcesses();
            FitUsualPart();
        }
    }

    public KnownShare For(string location, ReleaseKind kind)
    {
        var own = _byLocation.GetValueOrDefault(location, 1);
        var share = _common * own * FactorOf(kind);

        // Factors that each raise a share toward the whole must not take it past that together.
        return _blank with
        {
            Share = _common <= 1 ? Math.Min(share, Math.Max(1, _common * own)) : share,
            Excess = _excesses.GetValueOrDefault(location, _commonExcess),
            UsualPart = _usualPart,
        };
    }

    // A late report is at worst 0, but a mistaken one has no bound, and one such would set every location's share. So a
    // count that was over twice what is usual for its settled value, beyond chance, is taken for a slip.
    private static LagSample[] WithoutRetractions(LagSample[] samples)
    {
        var usual = Math.Max(1, Sample.Median(samples.Select(sample => sample.Reported / sample.Settled)).Or(1));
        return Array.FindAll(samples, sample =>
            sample.Reported <= 2 * usual * sample.Settled + MostDeviations * Math.Sqrt(sample.Settled + 1)
        );
    }

    private static int WeekdayOf(ReleaseKind kind) => (int?)kind.Weekday ?? -1;

    // With a variance near N^1.5, this weighs the samples' ratios by their precision.
    private static double PrecisionOf(LagSample sample) => sample.Weight / Math.Sqrt(sample.Settled + 1);

    private double FactorOf(ReleaseKind kind) =>
        _byWeekday.GetValueOrDefault(WeekdayOf(kind), 1) * _byHoliday.GetValueOrDefault(kind.FollowsHoliday, 1);

    private void FitShares()
    {
        var reported = _samples.Select((sample, i) => PrecisionOf(sample) * _reported[i]).Sum();
        _common = (reported / _samples.Sum(sample => PrecisionOf(sample) * sample.Settled)).Or(1);
        var expected = Array.ConvertAll(_samples, sample => _common * sample.Settled);
        _byWeekday = FactorsBy(sample => WeekdayOf(sample.Kind), expected);
        _byHoliday = FactorsBy(sample => sample.Kind.FollowsHoliday, expected);
        _byLocation = FactorsBy(sample => sample.Location, expected);
    }

    private Dictionary<T, double> FactorsBy<T>(Func<LagSample, T> groupOf, double[] expected)
        where T : notnull
    {
        var factors = GroupFactors.Of(
            _samples.Select(
                (sample, i) =>
                    new GroupedRatio<T>(
                        groupOf(sample),
                        _reported[i],
                        expected[i],
                        PrecisionOf(sample),
                        KnownShare.ScaleOfExcess(sample.Settled + 1)
                    )
            )
        );
        foreach (var (i, sample) in _samples.Index())
        {
            expected[i] *= factors.GetValueOrDefault(groupOf(sample), 1);
        }

        return factors;
    }

    // Weighted least squares of (error² − the variance of counting) on N^1.5.
    private void FitExcesses()
    {
        Dictionary<string, (double Excess, double Scale, double Releases)> sums = [];
        foreach (var (i, sample) in _samples.Index())
        {
            var known = For(sample.Location, sample.Kind);
            var error = _spread[i] - known.Share * sample.Settled;
            var (counting, scale) = (known.CountingVariance(sample.Settled), KnownShare.ScaleOfExcess(sample.Settled));
            var weight = sample.Weight * scale / Math.Pow(counting + CommonExcess * scale + 1, 2);
            var shown = ShareOfErrorShown(sample, known.Share);
            var sum = sums.GetValueOrDefault(sample.Location);
            sums[sample.Location] = (
                sum.Excess + weight * (error * error - shown * counting),
                sum.Scale + weight * shown * scale,
                sum.Releases + sample.Weight
            );
        }

        _commonExcess = Math.Max(0, (sums.Values.Sum(sum => sum.Excess) / sums.Values.Sum(sum => sum.Scale)).Or(0));
        _excesses = sums.ToDictionary(
            pair => pair.Key,
            pair =>
                double.Lerp(
                    _commonExcess,
                    Math.Max(0, (pair.Value.Excess / pair.Value.Scale).Or(_commonExcess)),
                    pair.Value.Releases / (pair.Value.Releases + ReleasesForOwnSpread)
                )
        );
    }

    // A period that has not settled has shown only a part of the error that was made at this lag.
    private static double ShareOfErrorShown(LagSample sample, double share) =>
        Math.Clamp(((sample.ShareNow - share) / (sample.ShareNow * (1 - share))).Or(1), 0.2, 1);

    // Often most reports stand and a few move far. The median error then shows how much of κ a usual report has.
    private void FitUsualPart()
    {
        const double MedianOfSquaredNormal = 0.455;
        var excesses =
            from sample in _samples
            let known = For(sample.Location, sample.Kind)
            let square = Math.Pow(sample.Reported - known.Share * sample.Settled, 2)
                / ShareOfErrorShown(sample, known.Share)
            select (square / MedianOfSquaredNormal - known.CountingVariance(sample.Settled))
                / (known.Excess * KnownShare.ScaleOfExcess(sample.Settled));
        _usualPart = Math.Clamp(Sample.Median(excesses).Or(1), 0, 1);
    }

    private void DrawOutliersIn()
    {
        foreach (var (i, sample) in _samples.Index())
        {
            var known = For(sample.Location, sample.Kind);
            (_reported[i], _spread[i]) = (
                Within(known.UsualVariance(sample.Settled)),
                Within(known.Variance(sample.Settled))
            );

            double Within(double variance)
            {
                var (expected, reach) = (known.Share * sample.Settled, MostDeviations * Math.Sqrt(variance) + 1);
                return Math.Clamp(sample.Reported, expected - reach, expected + reach);
            }
        }
    }
}
