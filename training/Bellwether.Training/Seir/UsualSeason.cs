using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Training.Seir;

/// <summary>
/// How the disease usually grows at each time of year, from the longest record of it in the dataset. Waves that are
/// fitted to two seasons mostly learn those seasons' accidents.
/// </summary>
internal static class UsualSeason
{
    private const int FewestYears = 6;

    /// <summary>None, if no signal of the target's disease has enough years.</summary>
    public static List<Covariate> CovariatesFor(Snapshot snapshot, string target, IReadOnlyList<Rate> rates)
    {
        var longest = snapshot
            .Catalog.WithoutTotals.Where(signal =>
                signal.IsOutcome && snapshot.StepsOf(signal.Name).Contains(Step.Week)
            )
            .Where(signal =>
                signal.Name == target || (DiseaseOf(signal.Name) is { } disease && disease == DiseaseOf(target))
            )
            .Select(signal => GrowthByDate(snapshot, signal.Name))
            .MaxBy(growth => growth.Count)!;
        if (longest.Count < FewestYears * CalendarCovariates.WeeksInYear)
        {
            return [];
        }

        var byWeek = longest.ToLookup(pair => CalendarCovariates.WeekOfYear(pair.Key), pair => pair.Value);

        // Infections come a week or two before reports. The growth of the weeks before lets the model see a turn.
        return [Around("usual-growth", weeksLater: 1), Around("usual-growth-before", weeksLater: -2)];

        string? DiseaseOf(string signal) =>
            snapshot.Profile.Knowledge.PoolMemberOf(signal)?.Disease ?? snapshot.Catalog[signal].Disease;

        Covariate Around(string name, int weeksLater) =>
            new(name, CovariateKind.Calendar, rates, [0])
            {
                ByWeekOfYear = Enumerable
                    .Range(weeksLater, CalendarCovariates.WeeksInYear)
                    .Select(week => Sample.Mean([MedianOf(week - 1), MedianOf(week), MedianOf(week + 1)]).Or(0))
                    .Rounded(),
            };

        double MedianOf(int week) =>
            Sample.Median(byWeek[(week + CalendarCovariates.WeeksInYear) % CalendarCovariates.WeeksInYear]);
    }

    // The median over locations of the week's log growth. A tenth of each one's mean is added, to calm the off-season.
    private static Dictionary<DateOnly, double> GrowthByDate(Snapshot snapshot, string signal) =>
        (
            from series in snapshot.Comparable(signal).Values
            let offset = 0.1 * Sample.Mean(series.Values)
            from point in series.Known
            let growth = Math.Log((point.Value + offset) / (series.After(point.Date, -1) + offset))
            where double.IsFinite(growth)
            group growth by point.Date
        ).ToDictionary(date => date.Key, date => Sample.Median(date));
}
