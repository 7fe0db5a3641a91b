using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Cleaning;

/// <summary>
/// Finds the zeros that a share of visits shows while its reporting is down. A large place has thousands of visits a
/// week, so a true zero needs a disease that was all but absent there just before, and is rare elsewhere too.
/// </summary>
internal sealed class Outages(IReadOnlyCollection<Series> allPlaces, double ceiling)
{
    private const double LeastPopulation = 1_000_000;
    private const int PeriodsBefore = 3;

    // A million people make about 8,000 emergency visits a week. At 0.03% that is 2.4 with the disease, and two
    // weeks with none have a Poisson chance under 1%.
    private const double LeastShareBefore = 0.0003;
    private const double LeastShareElsewhere = 0.001;

    /// <summary>Makes each run of two or more such zeros missing; at the end of the series, one is enough.</summary>
    public void Remove(Draft shares, double? population)
    {
        if (!(population >= LeastPopulation))
        {
            return;
        }

        var series = shares.Series;
        foreach (var (start, end) in shares.Runs(value => value == 0).ToList())
        {
            var periods = Enumerable.Range(start, end - start).ToList();
            var isRun = periods.Count > 1 || series.DateAt(start) == series.Newest;
            var wasCirculating =
                Sample.Mean(shares.Between(start - PeriodsBefore, start)) >= LeastShareBefore * ceiling;
            if (isRun && (wasCirculating || periods.Select(series.DateAt).Any(CirculatesElsewhere)))
            {
                periods.ForEach(period =>
                    shares.Set(period, double.NaN, ChangeKind.Outage, "zeros in a large place, taken for an outage")
                );
            }
        }
    }

    private bool CirculatesElsewhere(DateOnly date) =>
        Sample.Median(allPlaces.Select(series => series[date])) >= LeastShareElsewhere * ceiling;
}
