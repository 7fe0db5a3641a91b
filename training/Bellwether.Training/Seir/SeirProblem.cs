using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Places;
using Bellwether.Core.Signals;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;
using Bellwether.Training.Tasks;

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
        var settings = new SeirSettings(task.Settings, weekly, counties, task.Horizon);
        task.Settings.Check();
        var signals = weekly ? WeeklySignals(task, settings) : DailySignals(task, settings);
        var fitted = Observable.All.Where(series => signals.Exists(signal => signal.Role == series.Role));
        var rates = RateSource.For(task);
        var course = rates.Course ?? new();
        var bounds =
            weekly ? RateBounds.Weekly(course, settings.Structure, signals[0].Role)
            : rates.Course is null ? RateBounds.Daily(settings.Structure)
            : RateBounds.Daily(settings.Structure, course);
        var design = new SeirDesign(
            WeeklyTarget: weekly ? task.Target : null,
            Fitted: [.. fitted.Select(series => series.Channel)],
            settings.Forcing,
            settings.BurnIn,
            settings.Horizon,
            Threshold: counties ? 3 : 10,
            bounds,
            Covariates: [],
            Locations: []
        )
        {
            Signals = signals,
            ReportedShare = weekly && settings.Immunity ? RateBounds.ReportedShare(course, signals[0].Role) : null,
            NoisyCount = settings.NoisyCount,
            TailWidening = settings.TailWidening,
        };
        var driver = SeirForecaster
            .Driver(snapshot, design)
            .Where(pair => pair.Value.Newest is not null)
            .ToDictionary();
        var candidates = driver
            .Keys.Where(location => snapshot.PlaceOf(location).Population is not null)
            .Order(StringComparer.Ordinal)
            .ToList();
        var locations = counties ? [.. candidates.Except(snapshot.Places.TotalsAmong(candidates))] : candidates;
        if (locations.Count == 0)
        {
            throw BellwetherException.BadData(
                "The SEIR model needs populations. Ingest a table with the columns location and population."
            );
        }

        List<string> notes = rates.IsBorrowed ? [RateSource.NoteOnBorrowing(task)] : [];
        design = design with
        {
            Locations = locations,
            Covariates = CovariatePlan.For(snapshot, settings, design, notes),
        };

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
                .Where(day => (inputs.Newest - day) % task.Step.Rules().UsualDays == 0 && IsUnderWay(inputs, day)),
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
    }

    private static bool IsUnderWay(SeirInputs inputs, int day) =>
        Enumerable
            .Range(0, inputs.Locations.Count)
            .Any(location =>
                inputs.Observed[location, (int)Channel.Active, day] > 0
                && inputs.Observed[location, (int)Channel.LastWeek, day] >= 0
            );

    private static List<SeirSignal> WeeklySignals(TrainingTask task, SeirSettings settings)
    {
        var catalog = task.Snapshot.Catalog;
        if (!SeirModel.SuitsWeekly(catalog[task.Target]) || settings.Structure == Structure.Plain)
        {
            throw BellwetherException.BadData(
                "By week, the SEIR model forecasts counts of cases, deaths or admissions, "
                    + $"and needs its hospital compartments; {task.Target} will not do."
            );
        }

        var shares = catalog.WithRole(Role.EdShare, task.Target).Where(signal => signal.Ceiling == 1).Take(1);
        var role = catalog[task.Target].Role == Role.Other ? Role.Cases : catalog[task.Target].Role;
        return [new(role, task.Target), .. shares.Select(share => new SeirSignal(Role.EdShare, share.Name))];
    }

    private static List<SeirSignal> DailySignals(TrainingTask task, SeirSettings settings)
    {
        Channel[] lacking = settings.Structure switch
        {
            Structure.County => [Channel.InIcu, Channel.Ventilated],
            Structure.Plain => [Channel.Admissions, Channel.Hospitalized, Channel.InIcu, Channel.Ventilated],
            _ => [],
        };
        var catalog = task.Snapshot.Catalog;
        var signals = (
            from series in Observable.All
            where settings.SeriesWeights[(int)series.Channel] > 0 && !lacking.Contains(series.Channel)
            let measure = series.IsTotal ? Measure.Count : Measure.Census
            from signal in catalog
                .WithRole(series.Role, task.Target)
                .Where(each => each.Measure == measure && IsDaily(each))
                .Take(1)
            select new SeirSignal(series.Role, signal.Name, series.IsTotal ? catalog.TotalOf(signal.Name) : null)
        ).ToList();
        if (signals is not [{ Role: Role.Cases }, ..])
        {
            throw BellwetherException.BadData(
                "By day, the SEIR model needs a signal that counts cases. If one does, say so: "
                    + $"bellwether signals {task.Snapshot.Dataset.Name} --set SIGNAL.role=cases"
            );
        }

        bool IsDaily(Signal signal) => task.Snapshot.StepsOf(signal.Name).Contains(Step.Day);

        var targets = signals.SelectMany(signal => catalog.FormsOf(signal.Total ?? signal.Name)).ToList();
        return targets.Contains(task.Target)
            ? signals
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
