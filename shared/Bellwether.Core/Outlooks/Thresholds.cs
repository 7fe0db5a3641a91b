using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Bellwether.Core.Outlooks;

/// <summary>
/// The four thresholds between a location's five levels, on any date. They come from the snapshot alone.
/// </summary>
/// <param name="On">Null for a date that has none.</param>
internal sealed record Thresholds(ThresholdMethod Method, Func<DateOnly, double[]?> On)
{
    public static string TooLittleHistory { get; } =
        Language.Stored(
            "It takes a table of thresholds, or two whole seasons of a seasonal disease, or else three earlier years."
        );

    private const int FewestSeasons = 2;
    private const int FewestYears = 3;
    private const int ChannelYears = 5;

    private static readonly SnapshotCache<(string Signal, Step, string Location), Thresholds> Cache = new();
    private static readonly SnapshotCache<ILookup<string, (bool IsOwn, Threshold Row)>> RowsByLocation = new();

    /// <summary>A value on a threshold takes the lower level.</summary>
    public static ActivityLevel LevelOf(double value, double[] cuts)
    {
        var level = ActivityLevel.VeryLow;
        foreach (var cut in cuts)
        {
            level += value > cut ? 1 : 0;
        }

        return level;
    }

    /// <summary>The level of a location's week; null without a value or thresholds.</summary>
    public static ActivityLevel? LevelIn(Snapshot snapshot, string signal, string location, DateOnly week) =>
        snapshot.Reviewed(signal, Step.Week).GetValueOrDefault(location)?[week] is { } value and >= 0
        && For(snapshot, signal, Step.Week, location).On(week) is { } cuts
            ? LevelOf(value, cuts)
            : null;

    /// <summary>The quartiles of the same time in earlier years, and their mean plus two standard deviations.</summary>
    public static double[] Channel(IReadOnlyList<double> earlier) =>
        Rising([
            Sample.Quantile(earlier, 0.25),
            Sample.Median(earlier),
            Sample.Quantile(earlier, 0.75),
            earlier.Mean() + 2 * earlier.StandardDeviation(),
        ]);

    public static Thresholds For(Snapshot snapshot, string signal, Step step, string location) =>
        Cache.Get(snapshot, (signal, step, location), () =>
            FromTables(snapshot, signal, step, location) ?? FromHistory(snapshot, signal, step, location)
        );

    // A table is for the step at which its signal is published; a publisher's, for weeks.
    private static Thresholds? FromTables(Snapshot snapshot, string name, Step step, string location)
    {
        var signal = snapshot.Catalog[name];
        var rows = RowsByLocation.Get(snapshot, () =>
            snapshot
                .Thresholds.Reverse()
                .SelectMany(table => table.Thresholds, (table, row) => (IsOwn: table.Source == Sources.Table, Row: row))
                .ToLookup(each => each.Row.Location)
        );

        // A share, unlike a count, can be held to the thresholds of the place that it lies in.
        var places =
            signal.Measure == Measure.Share ? snapshot.Places.AncestorsOf(location).Prepend(location) : [location];
        var found =
            from place in places
            from each in rows[place]
            where
                (each.Row.Signal == name || each.Row.Signal == "")
                && (step == (each.IsOwn ? snapshot.StepsOf(name)[0] : Step.Week) || !signal.IsAdditive)
            let factor = each.Row.Unit switch
            {
                ThresholdUnit.Percent => signal.Ceiling / 100,
                ThresholdUnit.Per100000 => snapshot.PlaceOf(location).Population / 100_000,
                _ => 1,
            }
            where factor is not null
            let cuts = Rising(each.Row.Cuts.Select(cut => cut * factor.Value))
            orderby !each.IsOwn, place != location, each.Row.Signal == ""
            select new Thresholds(each.IsOwn ? ThresholdMethod.Table : ThresholdMethod.Publisher, _ => cuts);
        return found.FirstOrDefault();
    }

    private static Thresholds FromHistory(Snapshot snapshot, string signal, Step step, string location)
    {
        var series = snapshot.Comparable(signal, step, corrected: false)[location];
        var isCount = snapshot.Catalog[signal].IsAdditive;
        if (
            step == Step.Week
            && Seasonality.Of(snapshot, signal, step) is { IsSeasonal: true } year
            && year.SeasonsBefore(series, snapshot.AsOf).TakeLast(MovingEpidemic.MostSeasons).ToList()
                is { Count: >= FewestSeasons } seasons
        )
        {
            var weeks = year.BusiestWeeks(seasons, MovingEpidemic.WeeksInSeason);
            if (weeks.Count >= FewestSeasons)
            {
                var all = weeks.SelectMany(season => season).ToArray();
                var least = isCount ? 1 : all.Where(value => value > 0).Min();
                var cuts = BeyondChance(MovingEpidemic.Thresholds(weeks, least), isCount ? Sample.Median(all) : 0);
                return new(ThresholdMethod.MovingEpidemic, _ => cuts);
            }
        }

        // So few values can all be zero by chance, so a series that has had cases is given up to one more.
        var earlier = series.Until(step.YearsBefore(series.End, 1)).Known.Select(point => point.Value).ToList();
        var overall = earlier.Sum() > 0 ? (earlier.Sum() + 1) / earlier.Count : 0;

        // Five values make a jumpy channel, so the weeks or days on either side are counted too.
        var reach = step switch
        {
            Step.Day => 3,
            Step.Week => 1,
            _ => 0,
        };
        return new(ThresholdMethod.EndemicChannel, date =>
        {
            var years = Enumerable
                .Range(1, ChannelYears)
                .Select(back => step.YearsBefore(date, back))
                .Where(then => series[then] >= 0)
                .ToList();
            var values = years.SelectMany(then =>
                Enumerable.Range(-reach, 2 * reach + 1).Select(periods => series.After(then, periods))
            );
            if (years.Count < FewestYears)
            {
                return null;
            }

            List<double> known = [.. values.Where(value => value >= 0)];
            var usual = Math.Max(known.Average(), Math.Min(overall, 1.0 / known.Count));
            return BeyondChance(Channel(known), isCount ? usual : 0);
        });
    }

    // High and very high begin no lower than a Poisson count with the usual mean goes once in 40 and in 200 periods.
    private static double[] BeyondChance(double[] cuts, double usual)
    {
        return Rising([cuts[0], cuts[1], Math.Max(cuts[2], Reach(0.025)), Math.Max(cuts[3], Reach(0.005))]);

        double Reach(double chance)
        {
            var count = Math.Floor(usual + Math.Floor(Math.Sqrt(usual)));
            while (usual > 0 && SpecialFunctions.GammaLowerRegularized(count + 1, usual) > chance)
            {
                count += Math.Ceiling(0.01 * Math.Sqrt(usual));
            }

            return count;
        }
    }

    private static double[] Rising(IEnumerable<double> cuts)
    {
        var highest = 0.0;
        return [.. cuts.Select(cut => Text.Significant(highest = Math.Max(highest, cut), 6))];
    }
}
