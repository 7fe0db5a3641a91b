using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Places;
using Bellwether.Core.Signals;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Training.Seir;

/// <summary>
/// A training task made concrete: the checked settings, the inputs under their scaled design, and the days that can be
/// an origin.
/// </summary>
internal sealed record SeirProblem(
    SeirSettings Settings,
    SeirInputs Inputs,
    IReadOnlyList<int> Origins,
    IReadOnlyList<string> Notes
)
{
    private const int MostLevels = 10;

    public static SeirProblem From(TrainingTask task)
    {
        var (snapshot, weekly) = (task.Snapshot, task.Step == Step.Week);
        var counties = snapshot.Dataset.Level == Level.County && !weekly;
        var settings = new SeirSettings(task.Settings, weekly, counties);
        task.Settings.Check();

        var fitted = weekly ? WeeklyChannels(task, settings) : DailyChannels(task, settings);
        var driver = SeirForecaster
            .Driver(snapshot, weekly ? task.Target : null)
            .Where(pair => pair.Value.Newest is not null)
            .ToDictionary();
        var candidates = driver
            .Keys.Where(location => snapshot.PlaceOf(location).Population is not null)
            .Order(StringComparer.Ordinal)
            .ToList();
        var locations = counties && candidates.Any(IsCounty) ? [.. candidates.Where(IsCounty)] : candidates;
        if (locations.Count == 0)
        {
            throw BellwetherException.BadData(
                "The SEIR model needs populations. Ingest a table with the columns location and population."
            );
        }

        var bounds = weekly
            ? RateBounds.Weekly(SignalNames.DiseaseOf(task.Target), settings.Structure)
            : RateBounds.Daily(settings.Structure);
        var design = new SeirDesign(
            weekly ? task.Target : null,
            fitted,
            settings.Forcing,
            settings.BurnIn,
            settings.Horizon,
            counties ? 3 : 10,
            bounds,
            [],
            locations
        );
        List<string> notes = [];
        design = design with { Covariates = CovariatePlan.For(snapshot, settings, design, notes) };

        var newest = driver.Values.Max(series => series.Newest)!.Value;
        var reach = Math.Max(settings.History + settings.Horizon, settings.FineTuneHistory) + 7;
        var first = new[]
        {
            newest.AddDays(-reach),
            locations.Min(location => driver[location].Known.First().Date).AddDays(14),
        }.Max();
        if (newest.DaysSince(first) < settings.Horizon + 14)
        {
            throw BellwetherException.BadData(
                $"The SEIR model needs at least {settings.Horizon + 28} days of history, "
                    + "to train on some and validate on the rest."
            );
        }

        var inputs = new SeirInputs(snapshot, design, locations, first, newest, settings.Horizon);
        List<int> origins =
        [
            .. Enumerable
                .Range(inputs.DayOf(first), newest.DaysSince(first))
                .Where(day => (inputs.Newest - day) % task.Step.Days() == 0 && IsUnderWay(inputs, day)),
        ];
        if (origins.Count == 0 || origins[0] > inputs.Newest - settings.Horizon - 7)
        {
            throw BellwetherException.BadData(
                $"The SEIR model needs an outbreak that began at least {settings.Horizon + 7} days before the "
                    + "newest datum."
            );
        }

        return new(
            settings,
            inputs.Standardise(design with { Covariates = Scaled(inputs, origins[0]) }),
            origins,
            notes
        );

        static bool IsCounty(string location) => Fips.StateOf(location) is not null;
    }

    private static bool IsUnderWay(SeirInputs inputs, int day) =>
        Enumerable
            .Range(0, inputs.Locations.Count)
            .Any(location =>
                inputs.Observed[location, (int)Channel.Active, day] > 0
                && inputs.Observed[location, (int)Channel.LastWeek, day] >= 0
            );

    private static Channel[] WeeklyChannels(TrainingTask task, SeirSettings settings) =>
        SeirModel.SuitsWeekly(task.Target) && settings.Structure != Structure.Plain
            ? [Channel.Admissions]
            : throw BellwetherException.BadData(
                "By week, the SEIR model forecasts only hospital admissions, "
                    + $"and needs its hospital compartments; {task.Target} will not do."
            );

    private static Channel[] DailyChannels(TrainingTask task, SeirSettings settings)
    {
        Channel[] lacking = settings.Structure switch
        {
            Structure.County => [Channel.InIcu, Channel.Ventilated],
            Structure.Plain => [Channel.Admissions, Channel.Hospitalized, Channel.InIcu, Channel.Ventilated],
            _ => [],
        };
        var fitted = Observable
            .All.Where(series =>
                settings.SeriesWeights[(int)series.Channel] > 0
                && !lacking.Contains(series.Channel)
                && task.Snapshot.StepsOf(series.Signal).Contains(Step.Day)
            )
            .ToList();
        if (fitted is not [{ Channel: Channel.Cases }, ..])
        {
            throw BellwetherException.BadData("By day, the SEIR model needs a signal named cases or cumulative-cases.");
        }

        var targets = fitted.SelectMany(series => SignalNames.FormsOf(series.Signal)).ToList();
        return targets.Contains(task.Target)
            ? [.. fitted.Select(series => series.Channel)]
            : throw BellwetherException.Unknown(
                Fault.BadData,
                "target",
                task.Target,
                targets,
                "These are the SEIR model's outputs for this dataset and these settings."
            );
    }

    // Own covariates are scaled over the days on which an outbreak was under way, since before that they are only their
    // damping constants.
    private static List<Covariate> Scaled(SeirInputs inputs, int firstOrigin) =>
        [
            .. inputs
                .Design.Covariates.AsParallel()
                .AsOrdered()
                .Select(
                    (covariate, index) =>
                    {
                        var values = (
                            from location in Enumerable.Range(0, inputs.Locations.Count)
                            from day in Enumerable.Range(firstOrigin, inputs.Newest - firstOrigin + 1)
                            where
                                covariate.Kind != CovariateKind.Own
                                || inputs.Observed[location, (int)Channel.Active, day] > 0
                            select inputs.Covariates[location, index, day]
                        )
                            .Where(double.IsFinite)
                            .ToList();
                        var levels = values.Distinct().Take(MostLevels + 1).Order().ToList();
                        return covariate with
                        {
                            Scale = Scale.Of(values),
                            Levels =
                                covariate.Kind == CovariateKind.External && levels.Count is > 0 and <= MostLevels
                                    ? levels
                                    : null,
                        };
                    }
                ),
        ];
}
