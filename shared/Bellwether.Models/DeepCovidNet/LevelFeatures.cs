using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;

namespace Bellwether.Models.DeepCovidNet;

/// <summary>The weekly series that are worked out from a target whose activity level is forecast.</summary>
internal sealed class LevelFeatures(Snapshot snapshot, string target)
{
    private static readonly SnapshotCache<string, LevelFeatures> Cache = new();
    private static readonly SnapshotCache<string, ILookup<string?, string>> AreasByParent = new();
    private static readonly SnapshotCache<
        (string Target, string? Parent),
        (List<Func<DateOnly, double>> Areas, ConcurrentDictionary<DateOnly, double> Means)
    > MeanLevels = new();

    /// <summary>The logarithm of the value over each threshold.</summary>
    public static readonly string[] Distances = ["over-low", "over-moderate", "over-high", "over-very-high"];

    public static readonly string[] Own = ["level", "growth"];
    public static readonly string[] OfParent = ["parent-level", "parent-growth"];
    public static readonly string[] Overall = ["overall-level", "overall-growth"];

    public static readonly string[] Season = ["season-sine", "season-cosine"];

    /// <summary>
    /// Bumps around the profile's holidays, when a share of visits jumps as other visits are put off.
    /// </summary>
    public static readonly string[] Holidays = ["month-before-holiday", "before-holiday", "holiday"];

    public static LevelFeatures Of(Snapshot snapshot, string target) =>
        Cache.Get(snapshot, target, () => new LevelFeatures(snapshot, target));

    public static bool Has(string name) =>
        Distances.Concat(Own).Concat(OfParent).Concat(Overall).Concat(Season).Concat(Holidays).Contains(name);

    /// <summary>Whether a feature is the logarithm of a height, and so moves with the whole wave.</summary>
    public static bool IsHeight(string name) => Distances.Concat([Own[0], OfParent[0], Overall[0]]).Contains(name);

    public Func<DateOnly, double> ValuesOf(string name, string location)
    {
        if (Array.IndexOf(Distances, name) is var threshold and >= 0)
        {
            return Distance(location, threshold);
        }

        if (Array.IndexOf(Season, name) is var quarter and >= 0)
        {
            return week => Math.Sin(Math.Tau * (week.DayOfYear / Dates.DaysInYear + quarter / 4.0));
        }

        if (Array.IndexOf(Holidays, name) is var bump and >= 0)
        {
            return week => snapshot.Profile.Knowledge.Holidays.Sum(holiday => holiday.Bump(week, 2 * bump - 3.5));
        }

        var levels = Own.Contains(name)
            ? Distance(location, 1)
            : MeanLevel(OfParent.Contains(name) ? snapshot.PlaceOf(location).Parent : null);
        return name.EndsWith(Own[1], StringComparison.Ordinal)
            ? week => levels(week) - levels(week.AddDays(-7))
            : levels;
    }

    // A tenth of the second threshold is added to both sides, so that zero has a logarithm.
    private Func<DateOnly, double> Distance(string location, int threshold)
    {
        if (snapshot.Reviewed(target, Step.Week).GetValueOrDefault(location) is not { } values)
        {
            return _ => double.NaN;
        }

        var thresholds = Thresholds.For(snapshot, target, Step.Week, location);
        return week =>
            thresholds.On(week) is { } cuts
                ? Math.Log((values[week] + 0.1 * cuts[1]) / (cuts[threshold] + 0.1 * cuts[1])).Or(double.NaN)
                : double.NaN;
    }

    // Over the reporting areas of one parent, or of all.
    private Func<DateOnly, double> MeanLevel(string? parent)
    {
        var byParent = AreasByParent.Get(snapshot, target, () =>
            snapshot.Reviewed(target, Step.Week).Keys.ToLookup(code => snapshot.PlaceOf(code).Parent)
        );
        var (areas, means) = MeanLevels.Get(snapshot, (target, parent), () =>
            (
                snapshot
                    .Places.OnePerArea(parent is null ? byParent.SelectMany(codes => codes) : byParent[parent])
                    .Select(code => Distance(code, 1))
                    .ToList(),
                new ConcurrentDictionary<DateOnly, double>()
            )
        );
        return week => means.GetOrAdd(week, _ => Sample.Mean([.. areas.Select(level => level(week))]));
    }
}
