using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Outlooks;

/// <summary>
/// Carries paths on to a season's end as past seasons went on from the same time of year. Each path follows one that
/// was then growing about as fast. How high it stood counts for little: a few seasons do not show how high the next
/// can go. Related signals of the disease lend their seasons too.
/// </summary>
internal sealed class PastSeasons
{
    private const int Tried = 3;

    // A season may run this many weeks earlier or later than one that is otherwise like it.
    private const int WeeksOfShift = 5;

    // A wave that stands higher than the one that it follows has less room to grow. So it loses this share of the gap
    // between their heights, a fifth of what is left in each period.
    private const double GapClosed = 0.1;
    private const double GapKept = 0.8;

    private readonly List<Analogue> _analogues;

    /// <param name="from">The last period that the paths reach.</param>
    /// <param name="periods">How many more they need.</param>
    private PastSeasons(Snapshot snapshot, Signal target, Step step, DateOnly from, int periods)
    {
        var knowledge = snapshot.Profile.Knowledge;
        var reach = step == Step.Week ? WeeksOfShift : 1;
        var lenders = snapshot.Catalog.WithoutTotals.Where(signal =>
            signal.Name == target.Name
            || (
                signal.IsOutcome
                && target.Disease is not null
                && (signal.Disease ?? knowledge.PoolMemberOf(signal.Name)?.Disease) == target.Disease
                && snapshot.StepsOf(signal.Name).Contains(step)
            )
        );
        _analogues =
        [
            .. from signal in lenders
            from series in snapshot.Comparable(signal.Name, step, corrected: false).Values.Take(60)
            let wave = Wave.Of(series, signal.IsAdditive)
            where wave is not null
            from years in Enumerable.Range(1, 15)
            from shift in Enumerable.Range(-reach, 2 * reach + 1)
            let then = step.Add(step.YearsBefore(@from, years), shift)
            where
                series.After(then, -2) >= 0
                && series[then] >= 0
                && series.After(then, Math.Min(periods, 2 * reach + 2)) >= 0
            select new Analogue(wave, then, wave.Log(then) - wave.Log(step.Add(then, -2))),
        ];
    }

    /// <summary>How many different seasons there are to follow.</summary>
    public int Years => _analogues.DistinctBy(analogue => analogue.From.Year).Count();

    public static PastSeasons Of(Course course, int periods)
    {
        var from = course.Paths[^1].TargetEndDate;
        return course.Snapshot.Remember((nameof(PastSeasons), course.Signal.Name, course.Step, from, periods), () =>
            new PastSeasons(course.Snapshot, course.Signal, course.Step, from, periods)
        );
    }

    /// <summary>Gives a path's values in the periods after its last.</summary>
    public Func<int, double[]> ContinuationsOf(Course course, int periods, Random random)
    {
        var own = Wave.Of(
            course.Snapshot.Comparable(course.Signal.Name, course.Step, corrected: false)[course.Forecast.Location],
            course.Signal.IsAdditive
        ) ?? new(course.Past, Floor: 0, High: double.NaN, course.Offset);
        var last = course.Paths[^1].TargetEndDate;
        return path =>
        {
            var now = own.LogOf(course.ValueOn(last, path));
            var growth = now - own.LogOf(course.ValueOn(course.Step.Add(last, -2), path)).Or(now);
            var analogue = Enumerable
                .Range(0, Tried)
                .Select(_ => _analogues[random.Next(_analogues.Count)])
                .MinBy(each => Math.Abs(each.Growth - growth))!;
            var floor = Math.Min(own.Floor, course.ValueOn(last, path));
            var gap = (own.HeightOf(now) - analogue.Wave.HeightOf(analogue.Wave.Log(analogue.From))).Or(0);
            var values = new double[periods];
            var change = 0.0;
            for (var ahead = 1; ahead <= periods; ahead++)
            {
                change = (
                    analogue.Wave.Log(course.Step.Add(analogue.From, ahead)) - analogue.Wave.Log(analogue.From)
                ).Or(change);
                var closed = GapClosed * gap * (1 - Math.Pow(GapKept, ahead));
                values[ahead - 1] = Math.Max(0, Math.Exp(now + change - closed) + floor - own.Offset);
            }

            return values;
        };
    }

    private sealed record Analogue(Wave Wave, DateOnly From, double Growth);

    /// <summary>
    /// A series above its floor, on the log scale. Visits for a syndrome have a floor of other illnesses, which is no
    /// wave.
    /// </summary>
    private sealed record Wave(Series Series, double Floor, double High, double Offset)
    {
        public static Wave? Of(Series series, bool isCount)
        {
            var values = series.Values.ToArray();
            var (floor, high) = (Sample.Quantile(values, 0.2), Sample.Quantile(values, 0.95));
            var offset = Math.Max(isCount ? 1 : 0, 0.02 * high);
            return high > floor && floor >= 0 ? new(series, floor, high, offset) : null;
        }

        public double LogOf(double value) => Math.Log(Math.Max(0, value - Floor) + Offset);

        public double Log(DateOnly date) => LogOf(Series[date]);

        /// <summary>How far a logarithm is above that of the series' 95th percentile.</summary>
        public double HeightOf(double log) => log - LogOf(High);
    }
}
