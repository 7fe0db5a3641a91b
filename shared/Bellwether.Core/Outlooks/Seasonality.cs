using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outlooks;

/// <summary>A signal's year, and whether its waves keep to it.</summary>
/// <param name="Regularity">0 where past peaks fell at any time of year, or stood little above their troughs. It rises
/// to 1 as they keep to one time.</param>
internal sealed record Seasonality(Season Season, double Regularity)
{
    // The length of the mean of the peaks' directions on the year's circle: 0.75 is a scatter of about six weeks, and
    // 0.35 one of twelve.
    private const double FullAgreement = 0.75;
    private const double NoAgreement = 0.35;
    private const double LeastRange = 3;

    // More would not move the estimate of one date and one share.
    private const int MostLocations = 200;

    private static readonly SnapshotCache<(string Signal, Step), Seasonality> Cache = new();

    public bool IsSeasonal => Regularity >= 1;

    public static Seasonality Of(Snapshot snapshot, string signal, Step step) =>
        Cache.Get(snapshot, (signal, step), () => Measure(snapshot, signal, step));

    /// <summary>The values of each season that had ended by a date and is at least half known. Oldest first.</summary>
    public IEnumerable<List<(DateOnly Date, double Value)>> SeasonsBefore(Series series, DateOnly date) =>
        series
            .Known.GroupBy(point => Season.NumberOf(point.Date))
            .Where(season =>
                season.Key < Season.NumberOf(date)
                && season.Count() >= series.Step.Rules().PerYear / 2
                && season.Any(point => point.Value > 0)
            )
            .Select(season => season.ToList());

    /// <summary>
    /// Each season's values in the same run of weeks: the run that held most of the seasons' cases. A season with none
    /// in it is left out.
    /// </summary>
    public List<double[]> BusiestWeeks(List<List<(DateOnly Date, double Value)>> seasons, int weeks)
    {
        var weeksInYear = Step.Week.Rules().PerYear;
        var shares = new double[(int)Math.Ceiling(weeksInYear)];
        foreach (var season in seasons)
        {
            var total = season.Sum(point => Math.Max(0, point.Value));
            season.ForEach(point => shares[WeekOf(point.Date)] += Math.Max(0, point.Value) / total);
        }

        var first = Enumerable.Range(0, shares.Length - weeks + 1).MaxBy(week => shares.Skip(week).Take(weeks).Sum());
        return
        [
            .. from season in seasons
            let within = season.Where(point => WeekOf(point.Date) >= first && WeekOf(point.Date) < first + weeks)
            where within.Any(point => point.Value > 0)
            select within.Select(point => Math.Max(0, point.Value)).ToArray(),
        ];

        int WeekOf(DateOnly date) => (int)(Season.PhaseOf(date) * weeksInYear);
    }

    private static Seasonality Measure(Snapshot snapshot, string signal, Step step)
    {
        var withCases = snapshot
            .Comparable(signal, step, corrected: false)
            .Where(pair => pair.Value.Known.Any(point => point.Value > 0))
            .ToDictionary();
        var all = LocationDraw.Of(withCases.Keys, MostLocations).ConvertAll(location => withCases[location]);
        var relative = all.SelectMany(series =>
            {
                var mean = Sample.Mean(series.Values);
                return series.Known.Select(point => (point.Date, Math.Sqrt(Math.Max(0, point.Value / mean))));
            })
            .ToList();
        var told = snapshot.Profile.Knowledge.Season();
        var year = new Seasonality(
            told ?? (relative.Count > 0 ? Season.FittedTo(relative) : new(snapshot.AsOf)),
            Regularity: 0
        );
        var seasons = all.SelectMany(series => year.SeasonsBefore(series, snapshot.AsOf)).ToList();
        var angles = seasons.ConvertAll(season =>
            Math.Tau * year.Season.PhaseOf(season.MaxBy(point => point.Value).Date)
        );
        var agreement = double.Hypot(angles.Sum(Math.Sin), angles.Sum(Math.Cos)) / angles.Count;
        var range = Sample.Median(
            seasons.Select(season =>
                Math.Min(
                    1e6,
                    season.Max(point => point.Value) / Sample.Quantile(season.Select(point => point.Value), 0.1)
                )
            )
        );
        var years = seasons.DistinctBy(season => year.Season.NumberOf(season[0].Date)).Count();

        // One season agrees with itself, which shows nothing unless the profile says that there are seasons.
        var hasWaves = years >= (told is null ? 2 : 1) && range >= LeastRange;
        var regularity = Math.Clamp((agreement - NoAgreement) / (FullAgreement - NoAgreement), 0, 1);
        return year with { Regularity = hasWaves ? regularity : 0 };
    }
}
