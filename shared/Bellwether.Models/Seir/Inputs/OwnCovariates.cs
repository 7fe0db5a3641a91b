using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Seir.Inputs;

/// <summary>What an own covariate says something about, and so which rates read it.</summary>
internal enum RateGroup
{
    Transmission,
    Admission,
    Hospital,
    Fatality,
}

/// <param name="Needs">
/// The role, besides cases, without which it is left out; null if it reads a weekly target alone.
/// </param>
/// <param name="Fades">Whether it is a trend, which fades after the origin, or a level, which holds.</param>
internal sealed record OwnCovariate(
    string Name,
    bool IsWeekly,
    Role? Needs,
    RateGroup[] RateGroups,
    bool Fades,
    Func<CovariateSource, string, Func<DateOnly, double>> ValuesOf
);

/// <summary>
/// Summaries of the epidemic's own recent course. They are logarithms of levels and ratios, because a rate far below
/// its upper bound is about proportional to the exponential of its encoder: a weight of 1 on the log of deaths per case
/// makes the death rate follow that ratio.
/// </summary>
internal static class OwnCovariates
{
    public const string RecentBurden = "recent-burden";
    public const string Level = "level";
    public const string PooledLastWeek = "pooled-growth-1-week";
    public const string PooledThreeWeeks = "pooled-growth-3-weeks";
    public const string PooledAtLevel = "pooled-growth-at-level";

    private const Role EdShare = Role.EdShare;
    private const Role Cases = Role.Cases;
    private const Role Deaths = Role.Deaths;
    private const Role Hospitalized = Role.Hospitalized;
    private const Role Admissions = Role.Admissions;

    // Added to both sides of a ratio of counts, so that small counts show little trend.
    private const double Damping = 5;

    private static readonly SnapshotCache<string, Dictionary<DateOnly, double>> MeanLevels = new();
    private static readonly SnapshotCache<(string Name, string Target, DateOnly Week), double> MeanGrowth = new();

    public static IReadOnlyList<OwnCovariate> All { get; } =
    [
        Daily("total-cases", Cases, [RateGroup.Transmission, RateGroup.Fatality], (at, day) =>
            Math.Log((at.Total(Cases, day) + 1) / at.Population)
        ),
        Daily("total-deaths", Deaths, [RateGroup.Transmission, RateGroup.Fatality], (at, day) =>
            Math.Log((at.Total(Deaths, day) + 0.5) / (at.Total(Cases, day) + 15))
        ),
        Daily("recent-cases", Cases, [RateGroup.Transmission, RateGroup.Admission, RateGroup.Fatality], (at, day) =>
            Math.Log((at.Sum(Cases, day, 14) + 1) / at.Population)
        ),
        Daily("case-peakedness", Cases, [RateGroup.Transmission], (at, day) => at.Peakedness(Cases, day)),
        Daily("death-peakedness", Deaths, [RateGroup.Fatality], (at, day) => at.Peakedness(Deaths, day)),
        Daily("deaths-per-case-1-week", Deaths, [RateGroup.Fatality], (at, day) =>
            at.PerCase(at.Sum(Deaths, day, 7), day, 0.01)
        ),
        Daily("deaths-per-case-2-weeks", Deaths, [RateGroup.Fatality], (at, day) =>
            at.PerCase(at.Sum(Deaths, day, 14), day, 0.02)
        ),
        Daily("deaths-per-case-4-weeks", Deaths, [RateGroup.Fatality], (at, day) =>
            at.PerCase(at.Sum(Deaths, day, 28), day, 0.04)
        ),
        Daily(
            "patients-per-case",
            Hospitalized,
            [RateGroup.Admission, RateGroup.Hospital, RateGroup.Fatality],
            (at, day) => at.PerCase(at.Level(Hospitalized, day), day, 0.05)
        ),
        Daily("admissions-per-case", Admissions, [RateGroup.Admission, RateGroup.Hospital], (at, day) =>
            at.PerCase(at.Sum(Admissions, day, 14), day, 0.05)
        ),
        Trend(
            "case-growth-1-week",
            Cases,
            [RateGroup.Transmission, RateGroup.Admission, RateGroup.Fatality],
            (at, day) => at.Growth(Cases, day, 7)
        ),
        Trend(
            "case-growth-2-weeks",
            Cases,
            [RateGroup.Transmission, RateGroup.Admission, RateGroup.Fatality],
            (at, day) => at.Growth(Cases, day, 14)
        ),
        Trend(
            "patient-growth",
            Hospitalized,
            [RateGroup.Transmission, RateGroup.Admission, RateGroup.Hospital, RateGroup.Fatality],
            (at, day) => Ratio(at.Level(Hospitalized, day), at.Level(Hospitalized, day.AddDays(-7)), 2 * Damping)
        ),
        WeeklyGrowth("growth-1-week", null, 1),
        WeeklyGrowth("growth-2-weeks", null, 2),
        WeeklyGrowth("growth-4-weeks", null, 4),
        WeeklyGrowth("ed-share-growth-1-week", EdShare, 1),
        WeeklyGrowth("ed-share-growth-2-weeks", EdShare, 2),
        PooledGrowth(PooledLastWeek, 1),
        PooledGrowth(PooledThreeWeeks, 3),
        new(PooledAtLevel, true, null, [RateGroup.Transmission], Fades: true, (source, location) =>
        {
            var growth = PooledGrowth("pooled-growth-2-weeks", 2).ValuesOf(source, location);
            var level = MeanLevels.Get(source.Snapshot, source.WeeklyTarget, () =>
                source
                    .Snapshot.Comparable(source.WeeklyTarget)
                    .Values.SelectMany(weeks => LevelOf(weeks).Known)
                    .GroupBy(point => point.Date, point => point.Value)
                    .ToDictionary(week => week.Key, week => week.Average())
            );
            return day => growth(day) * level.GetValueOrDefault(source.LastWeekEnd(day), double.NaN);
        }),
        new(RecentBurden, true, null, [RateGroup.Transmission], Fades: false, (source, location) =>
        {
            var (weeks, population) = (
                source.Weekly(null, location),
                source.Snapshot.PlaceOf(location).Population!.Value
            );
            var sums = weeks.Map(
                (week, _) => Enumerable.Range(0, 26).Sum(back => weeks[week.AddDays(-7 * back)].Or(0))
            );
            return day => 100_000 * sums[source.LastWeekEnd(day)] / population;
        }),
        new(Level, true, null, [RateGroup.Transmission], Fades: false, (source, location) =>
        {
            var levels = LevelOf(source.Weekly(null, location));
            return day => levels[source.LastWeekEnd(day)];
        }),
    ];

    public static OwnCovariate Named(string name) => All.Single(covariate => covariate.Name == name);

    // Near 1 at a usual peak.
    private static Series LevelOf(Series weeks)
    {
        var high = Sample.Quantile(weeks.Values.ToArray(), 0.95) + 1;
        return weeks.Map((_, count) => Math.Sqrt(count / high));
    }

    private static double Ratio(double now, double before, double damping) =>
        Math.Log((now + damping) / (before + damping));

    private static OwnCovariate Daily(
        string name,
        Role needs,
        RateGroup[] groups,
        Func<DailySeries, DateOnly, double> valueOn
    ) => new(name, false, needs, groups, Fades: false, (source, location) =>
        {
            var at = new DailySeries(source, location);
            return day => valueOn(at, day);
        });

    private static OwnCovariate Trend(
        string name,
        Role needs,
        RateGroup[] groups,
        Func<DailySeries, DateOnly, double> valueOn
    ) => Daily(name, needs, groups, valueOn) with { Fades = true };

    private static OwnCovariate WeeklyGrowth(string name, Role? needs, int weeks) =>
        new(name, true, needs, [RateGroup.Transmission], Fades: true, (source, location) =>
        {
            var series = source.Weekly(needs, location);
            var damping = needs == EdShare ? 0.0005 : Damping;

            // A share that is late or absent shows no trend; it is not carried forward from an earlier week.
            return day =>
                source.LastWeekEnd(day) is var week
                    ? Ratio(series[week], series[week.AddDays(-7 * weeks)], damping).Or(0)
                    : 0;
        });

    private static OwnCovariate PooledGrowth(string name, int weeks) =>
        new(name, true, null, [RateGroup.Transmission], Fades: true, (source, _) => day =>
            {
                var week = source.LastWeekEnd(day);
                return MeanGrowth.Get(source.Snapshot, (name, source.WeeklyTarget, week), () =>
                    (
                        Sample.Mean([
                            .. source
                                .Snapshot.Comparable(source.WeeklyTarget)
                                .Values.Select(series =>
                                    Ratio(series[week], series[week.AddDays(-7 * weeks)], Damping)
                                ),
                        ])
                    )
                );
            });

    private sealed class DailySeries(CovariateSource source, string location)
    {
        private readonly Dictionary<Role, Series> _series = [];

        public double Population { get; } = source.Snapshot.PlaceOf(location).Population!.Value;

        public double Total(Role role, DateOnly day) => Level(role, day);

        public double Level(Role role, DateOnly day)
        {
            if (!_series.TryGetValue(role, out var series))
            {
                _series[role] = series = source.Daily(role, location);
            }

            return series[day];
        }

        public double Sum(Role signal, DateOnly day, int days) =>
            Math.Max(0, Total(signal, day) - Total(signal, day.AddDays(-days)));

        public double Growth(Role signal, DateOnly day, int days) =>
            Ratio(Sum(signal, day, days), Sum(signal, day.AddDays(-days), days), Damping);

        /// <summary>
        /// The log of an amount per case of the last four weeks, shrunk toward a usual ratio where cases are few.
        /// </summary>
        public double PerCase(double amount, DateOnly day, double usual) =>
            Math.Log((amount + 0.5) / (Sum(Cases, day, 28) + 0.5 / usual));

        /// <summary>The largest of the last seven days over their sum: near 1 when one report made the week.</summary>
        public double Peakedness(Role signal, DateOnly day)
        {
            var largest = 0.0;
            for (var back = 0; back < 7; back++)
            {
                largest = Math.Max(largest, Sum(signal, day.AddDays(-back), 1));
            }

            return (largest + 1) / (Sum(signal, day, 7) + 7);
        }
    }
}
