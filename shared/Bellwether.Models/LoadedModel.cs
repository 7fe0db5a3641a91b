using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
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
internal sealed class LoadedModel(Manifest manifest, IForecaster forecaster, int? lastHorizon = null)
{
    /// <summary>The version of a method that needs no training.</summary>
    public const string BuiltIn = "built-in";

    public const string LateWarning =
        "Late: this forecast leans on what other locations have reported since, and is wider for it.";
    public const string SimulatedWarning = "Simulated data: this forecast says nothing about any real place.";
    public const string RevisedWarning =
        "Revised data: some inputs were backdated, so they were not known in this form at the time.";

    public Manifest Manifest => manifest;

    /// <summary>Whether a run that does without explanations still has outlooks.</summary>
    private bool AlwaysLooksOut { get; init; }

    private PeakWindow? PeakWindow { get; init; }

    public string Version { get; } = manifest.AsOf == DateOnly.MinValue ? BuiltIn : manifest.Version;

    public IForecaster Forecaster => forecaster;

    public IReadOnlyList<string> Levers => forecaster.Levers;

    private int TrainedHorizon =>
        manifest.Step == Step.Day ? forecaster.DailyHorizon : manifest.Horizon ?? ForecastCalendar.UsualLastHorizon;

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
        ForecastCalendar.CheckHorizon(manifest.Step, last);
        if (last > TrainedHorizon && !ModelCatalog.Of(manifest).ReachesAnyHorizon(manifest.Step))
        {
            throw BellwetherException.BadData(
                $"Version {Version} of {manifest.Model} reaches horizon "
                    + $"{TrainedHorizon}. Train one that reaches {last}: "
                    + $"bellwether train {manifest.Dataset} --model {manifest.Model} --target {manifest.Target} "
                    + $"--step {manifest.Step.Name()} --horizon {last} --promote"
            );
        }

        return last is null
            ? this
            : new(manifest, forecaster, last) { AlwaysLooksOut = AlwaysLooksOut, PeakWindow = PeakWindow };
    }

    /// <summary>The same version, with an outlook on every forecast.</summary>
    /// <param name="window">Null for the season or the wave that is under way.</param>
    public LoadedModel WithOutlooks(PeakWindow? window) =>
        new(manifest, forecaster, lastHorizon) { AlwaysLooksOut = true, PeakWindow = window };

    /// <summary>The same version, with more warnings on each of its runs.</summary>
    public LoadedModel Warning(IEnumerable<string> warnings) =>
        new(manifest with { Notes = [.. manifest.Notes, .. warnings] }, forecaster, lastHorizon)
        {
            AlwaysLooksOut = AlwaysLooksOut,
            PeakWindow = PeakWindow,
        };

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
        snapshot = ModelCatalog.Of(manifest).Complete(snapshot);
        snapshot.Require(manifest.Target, "target");
        return snapshot.LocationsOf(manifest.Target, manifest.Step);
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
        if (manifest.AsOf > snapshot.AsOf)
        {
            throw new InvalidOperationException(
                $"Version {manifest.Version} has seen data released after {snapshot.AsOf.Iso()}."
            );
        }

        snapshot = ModelCatalog.Of(manifest).Complete(snapshot);
        var calendar = ForecastCalendar.Of(
            manifest.Step,
            snapshot.AsOf,
            snapshot.Dataset.WeekEnd,
            lastHorizon ?? TrainedHorizon
        );
        calendar = calendar with { ReferenceDate = referenceDate ?? calendar.ReferenceDate };
        if (forecaster.Preparations(snapshot, manifest.Target) is { Count: > 0 } preparations)
        {
            Parallel.Invoke([() => snapshot.Clean(manifest.Target, manifest.Step), .. preparations]);
        }

        var usable = snapshot.Clean(manifest.Target, manifest.Step);
        var oldest = ModelCatalog.Of(manifest).ServesLateLocations
            ? LateLocations.OldestUsable(snapshot, manifest.Target, calendar)
            : calendar.OldestUsable;
        var isGeneral = ModelCatalog.Of(manifest).AllowsForSurprises;
        var sums = isGeneral ? PlaceSums.Of(snapshot, manifest.Target, manifest.Step) : PlaceSums.None;
        var refusals = locations.Select(RefusalOf).OfType<Refusal>().ToList();
        var task = new ForecastTask(
            snapshot,
            manifest.Target,
            calendar,
            [.. locations.Except(refusals.Select(refusal => refusal.Location))],
            changes ?? [],
            explain
        );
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
            forecaster.Dependence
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
        var id = explain ? Text.Digest(Json.Sha256(header), Json.Sha256(forecasts), Json.Sha256(explanations)) : "";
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

    private IEnumerable<Outcome> OutcomesOf(ForecastTask task)
    {
        if (task.Locations.Count == 0 || !ModelCatalog.Of(manifest).AllowsForSurprises)
        {
            return task.Locations.Count == 0 ? [] : forecaster.Forecast(task);
        }

        var outcomes = new SurpriseAllowance(forecaster, task).Forecast().Select(new TurnAllowance(task).Widen);
        return new LateReportAllowance(forecaster, task).Widen([.. outcomes]);
    }

    private Refusal? Screen(string location, DateOnly? newest, ForecastCalendar calendar, DateOnly oldest) =>
        newest switch
        {
            null => new(location, $"No data on {manifest.Target}."),
            { } date when date < oldest => new(
                location,
                $"Its data end on {date.Iso()}, and a forecast as of {calendar.AsOf.Iso()} needs data to "
                    + $"{oldest.Iso()} or later."
            ),
            _ => null,
        };

    private RunHeader HeaderOf(ForecastTask task, IReadOnlyList<Withheld> withheld)
    {
        var snapshot = task.Snapshot;
        var inputs = manifest
            .Inputs.Union(forecaster.OtherInputs(task))
            .ToDictionary(
                signal => signal,
                signal =>
                    snapshot.StepsOf(signal) is [var finest, ..] ? snapshot.Observe(signal, finest).Values.ToList() : []
            );
        var used = inputs.Values.SelectMany(observed => observed).ToList();
        var revised = manifest.RevisedData || used.Any(observed => observed.Revised);
        IEnumerable<string?> warnings =
        [
            snapshot.Dataset.Simulated ? SimulatedWarning : null,
            revised ? RevisedWarning : null,
            snapshot.NowcasterOf(task.Counts.Name, Step.Day) is { IsAssumed: true } assumed ? assumed.Warning() : null,
            .. manifest.Notes,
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
            manifest.Dataset,
            manifest.Target,
            manifest.Model,
            Version,
            manifest.Step,
            snapshot.AsOf,
            task.Calendar.ReferenceDate,
            used.Max(observed => observed.NewestRelease),
            snapshot.Published(manifest.Target, manifest.Step).Values.Max(series => series.Newest),
            snapshot.Dataset.Simulated,
            revised,
            [.. warnings.OfType<string>()],
            withheld
        )
        {
            StaleAfterDays = snapshot.StaleAfterDays(manifest.Target, manifest.Step),
        };
    }
}
