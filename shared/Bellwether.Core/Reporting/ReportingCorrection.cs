using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Reporting;

/// <summary>
/// How far the newest weeks of a signal will rise as late reports arrive, learnt from how earlier releases have been
/// revised since. For a week that was <c>lag</c> weeks behind the newest in a past release, r = ln((now + 1)/(then +
/// 1)), clipped, with weight w = √now. A location's factor is exp((Σ w·r + k·g)/(Σ w + k)): its own record, shrunk
/// toward the mean g over all locations.
/// </summary>
internal sealed class ReportingCorrection
{
    public const int Lags = 3;

    private const double Shrinkage = 25;
    private const double LargestFall = -0.1;
    private const double LargestRise = 0.4;

    // Shares are counted per 10,000 visits, so that the + 1 and the weights mean about what they do for admissions.
    private const double ShareUnit = 10_000;

    // Any other rate is counted so that its mean is this, whatever its unit.
    private const double MeanOfRate = 100;

    private readonly Dictionary<string, (double Sum, double Weight)[]> _evidence = [];
    private readonly List<(string Location, double Log, double Settled)> _revisions = [];
    private readonly double[] _pooled = new double[Lags];
    private readonly DateOnly? _newest;

    private readonly Step _step;

    private ReportingCorrection(Snapshot snapshot, string signal, Step step)
    {
        _step = step;
        var now = snapshot.Reviewed(signal, step);
        _newest = now.Values.Max(series => series.Newest);
        var unit = CountsPerValue(snapshot.Catalog[signal], now.Values);
        var past = new PastReleases(snapshot, signal, step).Choose();
        ReleasesCompared = past.Count;
        foreach (var release in past)
        {
            foreach (var (location, settled) in release.Now)
            {
                var evidence = _evidence.TryGetValue(location, out var known)
                    ? known
                    : _evidence[location] = new (double, double)[Lags];
                for (var lag = 0; lag < Lags; lag++)
                {
                    var period = step.Add(release.Newest, -lag);
                    var (before, after) = (unit * release.Then(location, period), unit * settled[period]);
                    if (before >= 0 && after >= 0)
                    {
                        if (lag == 0)
                        {
                            _revisions.Add((location, Math.Log((after + 1) / (before + 1)), after));
                        }

                        evidence[lag].Sum +=
                            Math.Sqrt(after)
                            * Math.Clamp(Math.Log((after + 1) / (before + 1)), LargestFall, LargestRise);
                        evidence[lag].Weight += Math.Sqrt(after);
                    }
                }
            }
        }

        for (var lag = 0; lag < Lags; lag++)
        {
            var weight = _evidence.Values.Sum(evidence => evidence[lag].Weight);
            _pooled[lag] = weight > 0 ? _evidence.Values.Sum(evidence => evidence[lag].Sum) / weight : 0;
        }
    }

    /// <summary>How many earlier releases the factors rest on. With none, every factor is 1.</summary>
    public int ReleasesCompared { get; }

    public static ReportingCorrection Of(Snapshot snapshot, string signal, Step step = Step.Week) =>
        snapshot.Remember((nameof(ReportingCorrection), signal, step), () =>
            new ReportingCorrection(snapshot, signal, step)
        );

    /// <summary>Null by day, and where no earlier release is known.</summary>
    public static ReportingCorrection? Learnt(Snapshot snapshot, string signal, Step step) =>
        step != Step.Day && Of(snapshot, signal, step) is { ReleasesCompared: > 0 } learnt ? learnt : null;

    /// <summary>
    /// The expected ratio of settled to reported value, for the week <paramref name="lag"/> weeks behind the newest;
    /// all locations' if null.
    /// </summary>
    public double Factor(string? location, int lag)
    {
        if (lag is < 0 or >= Lags)
        {
            return 1;
        }

        var (sum, weight) =
            location is not null && _evidence.TryGetValue(location, out var evidence) ? evidence[lag] : default;
        return Math.Exp((sum + Shrinkage * _pooled[lag]) / (weight + Shrinkage));
    }

    /// <summary>
    /// How far the newest period has typically ended from its corrected value, as a standard deviation of logarithms.
    /// It is taken from the mean absolute miss, and a location's own record is shrunk toward that of all.
    /// </summary>
    public double Uncertainty(string location)
    {
        const double PriorReleases = 6;
        var misses = _revisions
            .Where(each => each.Settled > 0)
            .Select(each => (each.Location, Size: Math.Min(1, Math.Abs(each.Log - Math.Log(Factor(each.Location, 0))))))
            .ToList();
        var own = misses.FindAll(miss => miss.Location == location);
        var usual = Sample.Mean([.. misses.Select(miss => miss.Size)]).Or(0);
        return Math.Sqrt(Math.PI / 2)
            * (own.Sum(miss => miss.Size) + PriorReleases * usual)
            / (own.Count + PriorReleases);
    }

    public double FactorOn(string location, DateOnly period) =>
        _newest is { } newest ? Factor(location, _step.Between(period, newest)) : 1;

    public Series Apply(string location, Series periods) =>
        periods.Map((period, value) => value * FactorOn(location, period));

    /// <summary>The weeks that are still expected to move, oldest first.</summary>
    public IReadOnlyList<Nowcast> Nowcasts(string location, Series periods)
    {
        var expected = Apply(location, periods);
        return
        [
            .. periods
                .Known.Where(point => point.Value >= 0 && _newest < _step.Add(point.Date, Lags))
                .Select(point => new Nowcast(point.Date, point.Value, Text.Significant(expected[point.Date], 6))),
        ];
    }

    private static double CountsPerValue(Signal signal, IEnumerable<Series> values) =>
        signal switch
        {
            { IsAdditive: true } => 1,
            { Ceiling: { } ceiling } => ShareUnit / ceiling,
            _ => (MeanOfRate / Math.Abs(Sample.Mean([.. values.Select(series => Sample.Mean(series.Values))]))).Or(1),
        };
}
