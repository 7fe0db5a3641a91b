using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Measures;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Planning;
using Bellwether.Models.Seasons;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Planning;

/// <summary>Runs a forecast as it is and as a scenario would have it. Nothing is stored.</summary>
internal static class Scenarios
{
    public static string Caveat { get; } =
        Language.Stored(
            "The model's weights are associations in past data, not measured effects of an intervention. "
                + "A scenario shows what follows if those associations hold."
        );

    public static async Task<ScenarioResult> RunAsync(
        Archives archives,
        Forecaster forecaster,
        SeasonRequest request,
        Scenario scenario,
        Language language,
        CancellationToken cancel
    )
    {
        var result = scenario.NeedsModel()
            ? Run(await forecaster.PrepareAsync(request.Forecast, cancel, needsLevers: true), scenario, language)
            : OverPaths(
                await new Planner(archives, forecaster).PrepareAsync(request.Forecast, cancel),
                request,
                scenario,
                language,
                cancel
            );
        var (run, today) = (result.Unchanged, await archives.SnapshotAsync(request.Forecast.Dataset, null, cancel));
        var stale = today.StaleWarnings(run.Target, run.Step, run.NewestDatum, language);
        return result with { Stale = stale.Length > 0, Warnings = [.. result.Warnings, .. stale] };
    }

    /// <summary>A model's own covariates are changed, and it is run twice. A vaccine then acts on its paths.</summary>
    public static ScenarioResult Run(PreparedForecast prepared, Scenario scenario, Language language)
    {
        var (model, snapshot) = (prepared.Model, prepared.Snapshot);
        if (model.Levers.Count == 0)
        {
            throw BellwetherException.WrongCall(
                "model",
                $"{model.Manifest.Model} has no covariates to change. Run the scenario with a trained seir "
                    + $"model, or over the season."
            );
        }

        var changes = scenario.Checked(
            [.. model.Levers, .. model.Manifest.Step == Step.Day ? [] : Levers.OfVaccine],
            snapshot.AsOf
        );
        var (unchanged, changed) = (
            prepared.WithinLimit().Run(),
            prepared.Run(changes.FindAll(change => !change.IsOfVaccine()))
        );
        var (before, after) = (DrawsOf(snapshot, unchanged), DrawsOf(snapshot, changed));
        var effects = before.Zip(after, (was, now) => new Effect(was, null, now.Draws)).ToList();
        List<string> assumptions =
        [
            language.Say(
                "The intervals hold the forecast's uncertainty, and not all of that in the size of the effect."
            ),
        ];
        if (changes.FindAll(change => change.IsOfVaccine()) is [_, ..] ofVaccine)
        {
            var vaccination = ScenarioOf(
                new(snapshot, unchanged, null, null, CancellationToken.None),
                ofVaccine,
                scenario
            );
            effects = effects.ConvertAll(effect =>
                Together(effect, WithinForecast(vaccination.On(effect.Unchanged.Course.Location)))
            );
            assumptions.AddRange(
                ScenarioWords.AssumptionsOf(vaccination, before.Select(each => each.Course.Location), language)
            );
            changed = Shown(unchanged, effects);
        }

        string[] warnings =
        [
            language.Say(Caveat),
            .. changed
                .Forecasts.SelectMany(forecast => forecast.Warnings)
                .Except(unchanged.Forecasts.SelectMany(forecast => forecast.Warnings))
                .Select(language.Retell),
            .. from lever in model.Forecaster.UnprovenLevers.Intersect(changes.Select(change => change.Covariate))
            select language.Say(
                $"The effect of {lever} was not proven: forecasts of held-out data were no better with it. "
                    + $"Do not plan by this result."
            ),
            .. TooLate(changes, effects, ScenarioSpan.Forecast, language),
        ];
        return new(
            changes,
            warnings,
            [.. DifferencesOf(unchanged, changed)],
            RunView.Of(unchanged),
            RunView.Of(changed),
            ScenarioWords.TitleOf(changes, language),
            ScenarioSpan.Forecast,
            Stale: false,
            assumptions,
            effects.ConvertAll(effect => ImpactCounter.Of(effect, hasIndirect: false, language))
        );
    }

    /// <summary>Transmission and vaccination act on the season's paths, whatever model they go on from.</summary>
    public static ScenarioResult OverPaths(
        PlannedRun plan,
        IReadOnlyList<string> locations,
        Scenario scenario,
        Language language
    )
    {
        var changes = scenario.Checked(Levers.OfSeason, plan.Snapshot.AsOf);
        var (measures, span) = (ScenarioOf(plan, changes, scenario), scenario.Span());
        List<string> known = [.. locations.Where(plan.Has)];
        var effects = known
            .Select(measures.On)
            .Select(effect => span == ScenarioSpan.Season ? effect : WithinForecast(effect))
            .ToList();
        var header = plan.Run.Header with
        {
            Withheld =
            [
                .. plan.Run.Header.Withheld.IntersectBy(locations.Except(known), place => place.Location.Value),
            ],
        };
        var unchanged = new Run(header, [.. effects.Select(effect => effect.Unchanged.Course.Forecast)], []);
        var changed = Shown(unchanged, effects);
        var later =
            from effect in effects
            from period in effect.Unchanged.Dates.Index()
            where period.Item > effect.Unchanged.Course.Paths[^1].TargetEndDate
            select DifferenceOf(
                effect.Unchanged.Course.Location,
                header.Step.Between(header.ReferenceDate, period.Item),
                period.Item,
                plan.Signal.Rounded(Sample.Median(effect.Unchanged.In(period.Index))),
                plan.Signal.Rounded(Sample.Median(effect.Changed.Select(draw => draw[period.Index])))
            );
        return new(
            changes,
            [
                language.Say("A scenario shows what follows if its assumptions hold. It is no measured effect."),
                .. TooLate(changes, effects, span, language),
            ],
            [
                .. DifferencesOf(unchanged, changed)
                    .Concat(later)
                    .OrderBy(row => row.Location.Value, StringComparer.Ordinal),
            ],
            RunView.Of(unchanged),
            RunView.Of(changed),
            ScenarioWords.TitleOf(changes, language),
            span,
            Stale: false,
            known.Count == 0 ? [] : [.. ScenarioWords.AssumptionsOf(measures, known, language)],
            effects.ConvertAll(effect => ImpactCounter.Of(effect, measures.Generation is not null, language))
        );
    }

    private static ScenarioResult OverPaths(
        PreparedForecast prepared,
        SeasonRequest request,
        Scenario scenario,
        Language language,
        CancellationToken cancel
    ) =>
        OverPaths(
            Planner.Plan(prepared.WithinLimit(), prepared.Locations, request, cancel),
            prepared.Locations,
            scenario,
            language
        );

    private static SeasonScenario ScenarioOf(PlannedRun plan, List<CovariateChange> changes, Scenario scenario)
    {
        var assumed = scenario.Assumed ?? new();
        var isNeeded =
            assumed.Generation is not null || changes.Exists(change => change.Covariate == Levers.Transmission);
        var generation = isNeeded
            ? OutbreakQueries.GenerationOf(plan.Snapshot, plan.Signal, assumed.Generation)
            : plan.Snapshot.Profile.Knowledge.GenerationOf(plan.Signal);
        return new(plan, changes, assumed, generation);
    }

    private static List<SeasonCourse> DrawsOf(Snapshot snapshot, Run run)
    {
        var forecasts = run
            .Forecasts.Where(forecast => forecast.Outlook is not null)
            .ToDictionary(
                forecast => forecast.Location.Value,
                forecast => new Reconciled(forecast, forecast.Outlook!.Paths)
            );
        var courses = new Courses(snapshot, run.Header.Target, run.Header.Step, forecasts.GetValueOrDefault, _ => []);
        return
        [
            .. forecasts
                .Keys.Select(courses.Of)
                .Select(course =>
                    SeasonCourse.Of(
                        course,
                        [.. course.Ahead.Select(period => period.TargetEndDate)],
                        SeasonPaths.After(course, periods: 0)
                    )
                ),
        ];
    }

    private static Effect WithinForecast(Effect effect)
    {
        var (dates, horizons) = (effect.Unchanged.Dates, effect.Unchanged.Course.Forecast.Horizons);
        var (first, last) = (
            Array.IndexOf(dates, horizons[0].TargetEndDate),
            Array.IndexOf(dates, horizons[^1].TargetEndDate)
        );
        return first >= 0 && last >= 0
            ? effect.Within(first..(last + 1))
            : throw BellwetherException.WrongCall(
                "over",
                $"The short forecast does not lie within the season from {dates[0].Iso()} to {dates[^1].Iso()}. "
                    + $"Run the scenario over the season."
            );
    }

    // Each change multiplies the risk, so the two effects multiply too.
    private static Effect Together(Effect ofModel, Effect ofVaccine) =>
        ofModel with
        {
            Changed =
            [
                .. ofModel.Changed.Select(
                    (draw, number) =>
                        draw.Select(
                                (value, period) =>
                                    value
                                    * (
                                        ofVaccine.Changed[number][period] / ofVaccine.Unchanged.Draws[number][period]
                                    ).Or(1)
                            )
                            .ToArray()
                ),
            ],
        };

    // The run's quantiles, each moved as far as that of the draws was.
    private static Run Shown(Run unchanged, List<Effect> effects)
    {
        return unchanged with { Forecasts = [.. effects.Select(Moved)], Explanations = [] };

        static LocationForecast Moved(Effect effect)
        {
            var (course, changed) = (effect.Unchanged.Course, effect.Unchanged with { Draws = effect.Changed });
            var horizons =
                from horizon in course.Forecast.Horizons
                let period = Array.IndexOf(changed.Dates, horizon.TargetEndDate)
                let moves = period < 0
                    ? new double[Quantiles.Count]
                    : Quantiles
                        .Of(changed.In(period))
                        .Values.Zip(Quantiles.Of(effect.Unchanged.In(period)).Values, (now, was) => now - was)
                select horizon with
                {
                    Quantiles = new(
                        horizon.Quantiles.Values.Zip(moves, (value, move) => course.Signal.Rounded(value + move))
                    ),
                };
            return course.Forecast with { Horizons = [.. horizons], Outlook = null, Samples = null };
        }
    }

    private static IEnumerable<ScenarioDifference> DifferencesOf(Run unchanged, Run changed) =>
        from pair in unchanged.Forecasts.Zip(changed.Forecasts)
        from horizon in pair.First.Horizons.Zip(pair.Second.Horizons)
        select DifferenceOf(
            pair.First.Location,
            horizon.First.Horizon,
            horizon.First.TargetEndDate,
            horizon.First.Median,
            horizon.Second.Median
        );

    private static ScenarioDifference DifferenceOf(
        string location,
        int horizon,
        DateOnly date,
        double unchanged,
        double changed
    ) => new(location, horizon, date, unchanged, changed, Math.Round(changed - unchanged, 8));

    private static IEnumerable<string> TooLate(
        List<CovariateChange> changes,
        List<Effect> effects,
        ScenarioSpan span,
        Language language
    ) =>
        from change in changes
        let end = effects.FirstOrDefault()?.Unchanged.Dates[^1]
        where change.From >= end
        select Phrases.Joined(
            language.Say(
                $"The change to {change.Covariate:lever} starts on {change.From:from}, "
                    + $"too late to show by {end}, where this result ends."
            ),
            span == ScenarioSpan.Forecast ? language.Say("A scenario over the season reaches further.") : null
        );
}
