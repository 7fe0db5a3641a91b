using Bellwether.Core;
using Bellwether.Core.Detection;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Planning;
using Bellwether.Models.Seasons;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Planning;

/// <summary>Adds up the beds of several diseases.</summary>
internal sealed class BedPlanner(Planner planner)
{
    /// <summary>
    /// One signal of admissions for each disease. One that names no disease may be the sum of the others, so it counts
    /// only when it is alone.
    /// </summary>
    public static IReadOnlyList<string> UsualTargets(Snapshot snapshot)
    {
        var admissions = Diseases
            .CurrentIn(snapshot)
            .Select(name => snapshot.Catalog[name])
            .Where(signal => signal is { Role: Role.Admissions, Measure: Measure.Count })
            .ToList();
        var diseases = admissions
            .Where(signal => signal.Disease is not null || admissions.Count == 1)
            .GroupBy(signal => signal.Disease)
            .ToList();
        return diseases.Count > 0 && diseases.TrueForAll(signals => signals.Count() == 1)
            ? diseases.ConvertAll(signals => signals.Single().Name)
            : throw BellwetherException.WrongCall(
                "target",
                $"Name each target whose beds are to be added. The signals of admissions are: "
                    + $"{string.Join(", ", admissions.Select(signal => signal.Name).DefaultIfEmpty("none"))}."
            );
    }

    /// <param name="request">Its target is replaced by each of <paramref name="targets"/>.</param>
    public async Task<BedsView> OfAsync(
        SeasonRequest request,
        IReadOnlyList<string> targets,
        IReadOnlyList<string> locations,
        Language language,
        CancellationToken cancel
    )
    {
        List<PlannedRun> plans = [];
        var forecast = request.Forecast with { Location = null };
        foreach (var target in targets)
        {
            var prepared = await planner.PrepareAsync(forecast with { Target = target }, cancel);
            forecast = forecast with { Step = prepared.Model.Manifest.Step };
            plans.Add(
                Planner.Plan(
                    prepared,
                    [.. locations.Intersect(prepared.Model.LocationsIn(prepared.Snapshot))],
                    request,
                    cancel
                )
            );
        }

        return Of(plans, locations, language, cancel);
    }

    /// <summary>Over the periods from the newest forecast's first to the season's end.</summary>
    public static BedsView Of(
        IReadOnlyList<PlannedRun> plans,
        IReadOnlyList<string> locations,
        Language language,
        CancellationToken cancel
    )
    {
        var (first, run) = (plans.Max(plan => plan.Run.Header.ReferenceDate), plans[0].Run.Header);
        var end = LastDateOf(plans);
        List<string> shared = [.. locations.Where(location => plans.All(plan => plan.Has(location)))];

        // Half a year before is time enough for every earlier patient to have left.
        var since = first.AddMonths(-6);
        var beds = plans
            .Select(plan => BedsOf(new(plan.Snapshot, plan.Run, since, end, cancel), shared, first))
            .ToList();
        List<string> lacking =
        [
            .. locations.Where(location => !shared.Contains(location) || beds.Exists(each => each[location] is null)),
        ];
        var rows =
            from location in locations.Except(lacking)
            let each = beds.ConvertAll(disease => disease[location]!)
            let together = BedNeeds.Counted(
                each[0] with
                {
                    Draws = Draws.Sum(each.Select(disease => disease.Draws)),
                },
                plans[0].Snapshot
            )
            select new LocationBeds(
                location,
                each[0].Course.Forecast.Name ?? location,
                SeasonWords.OfBeds(language, together, run.Step),
                together,
                [
                    .. from disease in each
                    let own = BedNeeds.Counted(disease, plans[0].Snapshot)
                    select new DiseaseBeds(disease.Course.Signal.Name, own.Most, own.MedianDate),
                ]
            );
        var young = beds.SelectMany(disease => disease.Values)
            .OfType<SeasonCourse>()
            .Where(season => SeasonPaths.IsInFirstYear(season.Course))
            .Select(season => season.Course.Signal)
            .DistinctBy(signal => signal.Name);
        string[] warnings =
            lacking.Count == 0
                ? []
                :
                [
                    language.Say(
                        $"No sum is given where some disease has no forecast of admissions: "
                            + $"{language.Some(lacking):locations}."
                    ),
                ];
        return new(
            run.Dataset,
            [.. plans.Select(plan => plan.Signal.Name)],
            run.Step,
            run.AsOf,
            run.Simulated,
            [
                .. young.Select(signal => $"{language.Title(signal.Name)}. {SeasonWords.FirstYearWarning(language)}"),
                .. warnings,
            ],
            [.. rows]
        );
    }

    // The end of the season that ends last. But a sum reaches no further than a disease in its first year does.
    private static DateOnly LastDateOf(IReadOnlyList<PlannedRun> plans)
    {
        var windows = plans.Select(plan => plan.Window).ToList();
        return windows.Exists(window => window.IsFirstYear)
            ? windows.Where(window => window.IsFirstYear).Min(window => window.Dates[^1])
            : windows.Max(window => window.Dates[^1]);
    }

    private static IReadOnlyDictionary<string, SeasonCourse?> BedsOf(
        PlannedRun plan,
        List<string> locations,
        DateOnly first
    ) =>
        plan.Paths.ForEach(locations, (course, later) =>
            BedNeeds.Of(SeasonCourse.Of(course, plan.Window.Dates, later)) is { } beds
                ? beds.Within(Array.IndexOf(beds.Dates, first)..)
                : null
        );
}
