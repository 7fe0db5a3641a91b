using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Simlr;
using MathNet.Numerics.Statistics;

namespace Bellwether.Training.Simlr;

/// <summary>Measures what past policy changes did, as a difference in differences.</summary>
internal static class PolicyStudy
{
    private const int FewestChanges = 5;
    private const double FewestCases = 20;

    /// <summary>
    /// A change's outcome is the growth two and three weeks later, less that of its own week and the next, less the
    /// same for the regions that changed nothing that week.
    /// </summary>
    public static PolicyEffect Of(
        Snapshot snapshot,
        SimlrDesign design,
        Dictionary<string, IReadOnlyList<SirWeek>> histories
    )
    {
        var weeks = (
            from region in histories
            let policies = LevelsOf(snapshot, design, region.Key)
            where policies.Count > 0
            from week in Enumerable.Range(1, Math.Max(0, region.Value.Count - 4))
            where region.Value[week].Cases >= FewestCases
            let end = region.Value[week].End
            let direction = Math.Sign(policies.Sum(levels => (levels[end] - levels[end.AddDays(-7)]).Or(0)))
            select (End: end, Direction: direction, Turn: Turn(region.Value, week))
        ).ToList();
        var unchanged = weeks.Where(week => week.Direction == 0).ToLookup(week => week.End, week => week.Turn);
        var effects = weeks
            .Where(week => week.Direction != 0)
            .Select(week => week.Direction * (unchanged[week.End].DefaultIfEmpty().Average() - week.Turn))
            .ToList();
        var error =
            effects.Count >= FewestChanges ? effects.StandardDeviation() / Math.Sqrt(effects.Count) : double.NaN;
        return PolicyEffect.Of(effects.Mean(), error, effects.Count);
    }

    private static double Turn(IReadOnlyList<SirWeek> weeks, int week)
    {
        var before = GrowthExpert.Growth(weeks[week + 1].Cases, weeks[week - 1].Cases);
        var after = GrowthExpert.Growth(weeks[week + 3].Cases, weeks[week + 1].Cases);
        return (after - before) / 2;
    }

    private static List<Series> LevelsOf(Snapshot snapshot, SimlrDesign design, string location) =>
        [
            .. design
                .Tables[design.KeyOf(location)]
                .Policies!.Select(name => snapshot.Published(name, Step.Day).GetValueOrDefault(location))
                .OfType<Series>(),
        ];
}
