using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Simlr;

/// <summary>
/// The median is the mixture of the experts, times what policy changes do; the spread around it is that of sampled
/// paths.
/// </summary>
/// <param name="urgency">Runs the urgency network in a file.</param>
internal sealed class SimlrForecaster(SimlrDesign design, Func<string, float[], float[]> urgency) : IForecaster
{
    /// <summary>
    /// A scenario sets it to 1 for a tightening, −1 for a relaxation or 0 for neither, in the week of its date.
    /// </summary>
    public const string Policy = "policy";

    private const int PathsKept = 100;

    private static readonly SnapshotCache<(string Signal, SimlrDesign), Dictionary<DateOnly, double>> SharedGrowth =
        new();

    public int DailyHorizon => 0;

    public IReadOnlyList<string> Levers => [Policy];

    public IEnumerable<Outcome> Forecast(ForecastTask task) =>
        task.Changes.All(change => change is { Value: -1 or 0 or 1, To: null })
            ? task.Locations.AsParallel().AsOrdered().Select(location => Forecast(task, location))
            : throw BellwetherException.WrongCall(
                "changes",
                $"Give {Policy} the value 1 (it tightens), -1 (it relaxes) or 0 (it stays), with no end. "
                    + "To end it, add a second change the other way."
            );

    private Outcome Forecast(ForecastTask task, string location)
    {
        var (snapshot, calendar) = (task.Snapshot, task.Calendar);
        var history = HistoryOf(task, location);
        if (history.Count < 2 || history[^1].End < calendar.OldestUsable)
        {
            return new Refusal(location, "SIMLR needs its population, and five weeks of recent counts.");
        }

        // A nation's trend holds as far as its regions' do, each weighed by its population.
        var (origin, own) = (history[^1].End, OutlookOf(task, location, history[^1].End)!);
        var regions = snapshot
            .Observe(task.Counts.Name, Step.Week)
            .Keys.Where(region => snapshot.PlaceOf(region) is { Group: null } place && place.Parent == location)
            .Select(region =>
                (People: snapshot.PlaceOf(region).Population ?? 0, Outlook: OutlookOf(task, region, origin))
            )
            .Where(region => region.Outlook is { HasData: true })
            .ToList();
        var steps = calendar.StepsToLast(origin);
        var weights =
            design.Expert != Expert.Mixture
            || !(own.HasData || regions.Count > 0 || (task.Changes.Count > 0 && design.PolicyEffect is null))
                ? [.. Enumerable.Repeat(design.Expert == Expert.LastWeek ? 0.0 : 1, steps)]
                : Weighed(outlook => outlook.TrendHolds(steps));

        var experts = new Experts(history, design.TrendsOf(location));
        var restrained = Weighed(outlook => outlook.WeeksRestrained(steps));
        var weeks = WithGrowth(task, history, experts.Run(weights));
        if (design.PolicyEffect?.Quantile(0.5) is { } effect)
        {
            weeks = [.. weeks.Zip(restrained, (week, count) => week with { PolicyFactor = Math.Exp(-count * effect) })];
        }

        var total =
            task.Target == task.Counts.Name
                ? (double?)null
                : snapshot.Clean(task.Target, Step.Week)[location].Series.Until(origin).Known.Last().Value;
        var paths = SimlrPaths
            .Of(design, location, experts, weeks, restrained)
            .Select(path =>
                calendar
                    .Horizons.Select(horizon => calendar.StepsTo(horizon, origin))
                    .Select(step => total + path[..step].Sum() ?? path[step - 1])
                    .ToArray()
            )
            .ToList();
        List<Quantiles> horizons = [.. calendar.Horizons.Select((_, i) => Quantiles.Of(paths.Select(path => path[i])))];
        var figures = SimlrFigures.Of(history, own, regions.Count, Weighed(outlook => outlook.Next), weeks) with
        {
            Weeks =
            [
                .. weeks.Select(week =>
                    week with
                    {
                        Forecast = week.Mixed(design.Growth?.Weight) * (week.PolicyFactor ?? 1),
                    }
                ),
            ],
            GrowthWeight = design.Growth?.Weight,
            TighteningLowers = design.PolicyEffect?.Reduction(),
            ChangesStudied = design.PolicyEffect?.Changes,
        };
        return new Prediction(
            location,
            horizons,
            task.Explain
                ? Explanation.Of(
                    location,
                    [Sentences.Outlook(task, location, horizons[^1]), .. figures.Narrate()],
                    figures
                )
                : null
        )
        {
            Samples = task.Explain
                ?
                [
                    .. paths
                        .Where((_, i) => i % Math.Max(1, paths.Count / PathsKept) == 0)
                        .Take(PathsKept)
                        .Select(path => path.Rounded()),
                ]
                : null,
            Warnings = WarningsFor(task, own.HasData || regions.Count > 0),
        };

        double[] Weighed(Func<PolicyOutlook, double[]> valuesOf) =>
            regions.Count == 0
                ? valuesOf(own)
                : regions
                    .Select(region =>
                        valuesOf(region.Outlook!)
                            .Select(value => value * region.People / regions.Sum(each => each.People))
                    )
                    .Aggregate((sum, part) => [.. sum.Zip(part, (a, b) => a + b)])
                    .ToArray();
    }

    private List<string> WarningsFor(ForecastTask task, bool hasPolicies)
    {
        List<string> warnings = hasPolicies
            ? []
            : ["There are no recent data on its tracked policies, so the forecast follows the trend."];
        if (task.Changes.Count > 0)
        {
            warnings.Add(
                design.PolicyEffect is { } effect
                    ? SimlrFigures.InWords(effect.Reduction(), effect.Changes)
                    : "In SIMLR a policy change of either kind ends the present trend two weeks later, "
                        + "after which cases stay level. It does not itself raise or lower them."
            );
        }

        return warnings;
    }

    private ExpertWeek[] WithGrowth(ForecastTask task, IReadOnlyList<SirWeek> history, ExpertWeek[] weeks)
    {
        if (design.Growth is not { } expert)
        {
            return weeks;
        }

        var shared = SharedGrowth.Get(task.Snapshot, (task.Counts.Name, design), () =>
            GrowthExpert.SharedGrowth(
                task.Snapshot.Observe(task.Counts.Name, Step.Week).Keys.Select(region => HistoryOf(task, region))
            )
        );
        var damped = expert.Run(
            history[^1].Cases,
            GrowthExpert.Blended(history, history.Count - 1, shared),
            weeks.Length
        );
        return [.. weeks.Zip(damped, (week, cases) => week with { GrowthCases = cases })];
    }

    private IReadOnlyList<SirWeek> HistoryOf(ForecastTask task, string location) =>
        RegionHistory.Of(task.Snapshot, task.Counts.Name, location, design.Tables[design.KeyOf(location)]);

    private PolicyOutlook? OutlookOf(ForecastTask task, string location, DateOnly origin)
    {
        if (HistoryOf(task, location).Where(week => week.End <= origin).ToList() is not [.., var before, var last])
        {
            return null;
        }

        var (key, perHead) = (design.KeyOf(location), 100_000 / last.State.Population);
        var chances = urgency(
            design.UrgencyFiles[key],
            [(float)(perHead * last.Cases), (float)(perHead * (last.Cases - before.Cases))]
        );
        return new(
            task.Snapshot,
            location,
            design.Tables[key],
            origin,
            [.. chances.Select(chance => (double)chance)],
            task.Changes,
            supposedEndTrend: design.PolicyEffect is null
        );
    }
}
