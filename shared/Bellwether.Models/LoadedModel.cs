using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Totals;

namespace Bellwether.Models;

/// <summary>
/// Runs a model version on a snapshot, and adds what every forecast carries: its dates, its age, its sources and who
/// was left out.
/// </summary>
internal sealed record LoadedModel(Manifest Manifest, IForecaster Forecaster)
{
    /// <summary>The version of a method that needs no training.</summary>
    public const string BuiltIn = "built-in";

    public static string LateWarning { get; } =
        Language.Stored("Late: this forecast leans on what other locations have reported since, and is wider for it.");
    public static string SimulatedWarning { get; } =
        Language.Stored("Simulated data: this forecast says nothing about any real place.");
    public static string RevisedWarning { get; } =
        Language.Stored("Revised data: some inputs were backdated, so they were not known in this form at the time.");

    /// <summary>Whether a run that does without explanations still has outlooks.</summary>
    private bool AlwaysLooksOut { get; init; }

    private PeakWindow? PeakWindow { get; init; }

    private int? LastHorizon { get; init; }

    private CancellationToken Cancel { get; init; }

    public string Version { get; } = Manifest.AsOf == DateOnly.MinValue ? BuiltIn : Manifest.Version;

    public IReadOnlyList<string> Levers => Forecaster.Levers;

    private int TrainedHorizon =>
        Manifest.Step == Step.Day ? Forecaster.DailyHorizon : Manifest.Horizon ?? ForecastCalendar.UsualLastHorizon;

    public static LoadedModel From(ModelVersion version) =>
        new(version.Manifest, ModelCatalog.Of(version.Manifest).Load(version));

    /// <summary>A method that needs no training, with its default settings.</summary>
    public static LoadedModel Untrained(DatasetName dataset, ModelName model, TargetName target, Step step)
    {
        var manifest = new Manifest(
            dataset,
            model,
            target,
            step,
            AsOf: DateOnly.MinValue,
            Seed: 0,
            Settings: new Dictionary<string, string>(),
            Inputs: [target],
            Checksums: new Dictionary<string, string>(),
            Validation: new Dictionary<string, double>(),
            Notes: [],
            RevisedData: false
        );
        return From(new(manifest, Files: new Dictionary<string, byte[]>()));
    }

    /// <summary>The same version, with runs that end at another horizon; null leaves it as it is.</summary>
    public LoadedModel ToHorizon(int? last)
    {
        ForecastCalendar.CheckHorizon(Manifest.Step, last);
        if (last > TrainedHorizon && !ModelCatalog.Of(Manifest).ReachesAnyHorizon(Manifest.Step))
        {
            throw BellwetherException.BadData(
                $"Version {Version} of {Manifest.Model} reaches horizon "
                    + $"{TrainedHorizon}. Train one that reaches {last}: "
                    + $"bellwether train {Manifest.Dataset} --model {Manifest.Model} --target {Manifest.Target} "
                    + $"--step {Manifest.Step.Name()} --horizon {last} --promote"
            );
        }

        return last is null ? this : this with { LastHorizon = last };
    }

    /// <summary>The same version, with an outlook on every forecast.</summary>
    /// <param name="window">Null for the season or the wave that is under way.</param>
    public LoadedModel WithOutlooks(PeakWindow? window) => this with { AlwaysLooksOut = true, PeakWindow = window };

    /// <summary>The same version, with more warnings on each of its runs.</summary>
    public LoadedModel Warning(IEnumerable<string> warnings) =>
        this with
        {
            Manifest = Manifest with { Notes = [.. Manifest.Notes, .. warnings] },
        };

    public LoadedModel StoppedBy(CancellationToken cancel) => this with { Cancel = cancel };

    /// <param name="location">One location, or null for all.</param>
    public Run Run(
        Snapshot snapshot,
        string? location = null,
        bool explain = true,
        IReadOnlyList<CovariateChange>? changes = null
    ) =>
        RunPart(
            snapshot,
            location is null ? LocationsIn(snapshot) : [snapshot.Profile.Places.Find(location, LocationsIn(snapshot))],
            explain,
            changes
        );

    /// <summary>The locations that a whole run accounts for, in order.</summary>
    public IReadOnlyList<string> LocationsIn(Snapshot snapshot)
    {
        snapshot = ModelCatalog.Of(Manifest).Complete(snapshot);
        snapshot.Require(Manifest.Target, "target");
        return snapshot.LocationsOf(Manifest.Target, Manifest.Step);
    }

    /// <param name="referenceDate">
    /// In place of the one that follows from the snapshot's date. It must be after the newest datum.
    /// </param>
    public Run RunPart(
        Snapshot snapshot,
        IReadOnlyList<string> locations,
        bool explain = true,
        IReadOnlyList<CovariateChange>? changes = null,
        DateOnly? referenceDate = null
    )
    {
        if (Manifest.AsOf > snapshot.AsOf)
        {
            throw new InvalidOperationException(
                $"Version {Manifest.Version} has seen data released after {snapshot.AsOf.Iso()}."
            );
        }

        snapshot = ModelCatalog.Of(Manifest).Complete(snapshot);
        var calendar = ForecastCalendar.Of(
            Manifest.Step,
            snapshot.AsOf,
            snapshot.Dataset.WeekEnd,
            LastHorizon ?? TrainedHorizon
        );
        calendar = calendar with { ReferenceDate = referenceDate ?? calendar.ReferenceDate };
        if (Forecaster.Preparations(snapshot, Manifest.Target) is { Count: > 0 } preparations)
        {
            Parallel.Invoke([() => snapshot.Clean(Manifest.Target, Manifest.Step), .. preparations]);
        }

        var usable = snapshot.Clean(Manifest.Target, Manifest.Step);
        var oldest = ModelCatalog.Of(Manifest).ServesLateLocations
            ? LateLocations.OldestUsable(snapshot, Manifest.Target, calendar)
            : calendar.OldestUsable;
        var isGeneral = ModelCatalog.Of(Manifest).AllowsForSurprises;
        var sums = isGeneral ? PlaceSums.Of(snapshot, Manifest.Target, Manifest.Step) : PlaceSums.None;
        var refusals = locations.Select(RefusalOf).OfType<Refusal>().ToList();
        var task = new ForecastTask(
            snapshot,
            Manifest.Target,
            calendar,
            [.. locations.Except(refusals.Select(refusal => refusal.Location))],
            changes ?? [],
            explain
        )
        {
            Cancel = Cancel,
        };
        var outcomes = OutcomesOf(task)
            .Concat(refusals)
            .OrderBy(outcome => outcome.Location, StringComparer.Ordinal)
            .ToList();
        var others = OutcomesOf(
            task with
            {
                Locations = sums.NeededBy(task.Locations).FindAll(code => RefusalOf(code) is null),
                Explain = false,
            }
        );

        var finisher = new RunFinisher(
            task,
            sums,
            [.. outcomes.Concat(others).OfType<Prediction>()],
            Forecaster.Dependence
        );
        var (forecasts, explanations) = finisher.Finish(
            [.. outcomes.OfType<Prediction>().Select(prediction => prediction.Location)],
            explain || AlwaysLooksOut,
            PeakWindow
        );
        var header = HeaderOf(
            task,
            [
                .. outcomes
                    .OfType<Refusal>()
                    .Select(refusal => new Withheld(refusal.Location, refusal.Reason, NewestOf(refusal.Location))),
            ]
        );
        var id = explain ? Text.Digest([Json.Sha256(header), .. DigestsOf(forecasts), .. DigestsOf(explanations)]) : "";
        return new(
            header with
            {
                Id = id,
                Edition = snapshot.Edition.Number,
                Locations = forecasts.Count,
            },
            forecasts,
            explanations
        );

        Refusal? RefusalOf(string code) => Screen(code, NewestOf(code), calendar, oldest);

        DateOnly? NewestOf(string code) => usable.GetValueOrDefault(code)?.Series.Newest;
    }

    private static IEnumerable<string> DigestsOf<T>(List<T> rows) =>
        rows.AsParallel().AsOrdered().Select(row => Text.Sha256(Json.Write(row)));

    private IEnumerable<Outcome> OutcomesOf(ForecastTask task)
    {
        if (task.Locations.Count == 0 || !ModelCatalog.Of(Manifest).AllowsForSurprises)
        {
            return task.Locations.Count == 0 ? [] : Forecaster.Forecast(task);
        }

        var outcomes = new SurpriseAllowance(Forecaster, task).Forecast().Select(new TurnAllowance(task).Widen);
        return new LateReportAllowance(Forecaster, task).Widen([.. outcomes]);
    }

    private Refusal? Screen(string location, DateOnly? newest, ForecastCalendar calendar, DateOnly oldest) =>
        newest switch
        {
            null => new(location, Language.Stored($"No data on {Manifest.Target:target}.")),
            { } date when date < oldest => new(
                location,
                Language.Stored(
                    $"Its data end on {date}, and a forecast as of {calendar.AsOf:asOf} needs data to {oldest} "
                        + $"or later."
                )
            ),
            _ => null,
        };

    private RunHeader HeaderOf(ForecastTask task, IReadOnlyList<Withheld> withheld)
    {
        var snapshot = task.Snapshot;
        var inputs = Manifest
            .Inputs.Union(Forecaster.OtherInputs(task))
            .ToDictionary(
                signal => signal,
                signal =>
                    snapshot.StepsOf(signal) is [var finest, ..] ? snapshot.Observe(signal, finest).Values.ToList() : []
            );
        var used = inputs.Values.SelectMany(observed => observed).ToList();
        var revised = Manifest.RevisedData || used.Any(observed => observed.Revised);
        IEnumerable<string?> warnings =
        [
            snapshot.Dataset.Simulated ? SimulatedWarning : null,
            revised ? RevisedWarning : null,
            snapshot.NowcasterOf(task.Counts.Name, Step.Day) is { IsAssumed: true } assumed ? assumed.Warning() : null,
            .. Manifest.Notes,
            .. inputs
                .Where(input => input.Value.Count == 0)
                .Select(input => $"The model was trained with {input.Key}, which this snapshot lacks."),
            .. from input in inputs
            let sources = input
                .Value.Select(observed => observed.Source)
                .Distinct()
                .Order(StringComparer.Ordinal)
                .ToList()
            where sources.Count > 1
            select $"{input.Key} comes from different sources in different locations: {string.Join(", ", sources)}.",
        ];
        return new(
            "",
            Manifest.Dataset,
            Manifest.Target,
            Manifest.Model,
            Version,
            Manifest.Step,
            snapshot.AsOf,
            task.Calendar.ReferenceDate,
            used.Max(observed => observed.NewestRelease),
            snapshot.Published(Manifest.Target, Manifest.Step).Values.Max(series => series.Newest),
            snapshot.Dataset.Simulated,
            revised,
            [.. warnings.OfType<string>()],
            withheld
        )
        {
            StaleAfterDays = snapshot.StaleAfterDays(Manifest.Target, Manifest.Step),
        };
    }
}
