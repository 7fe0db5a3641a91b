using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Prior;
using Bellwether.Storage;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Forecasting;

/// <summary>
/// What to forecast. The defaults are the best model that has a version, its finest step, today, and every location.
/// </summary>
internal sealed record ForecastRequest(
    DatasetName Dataset,
    TargetName Target,
    ModelName? Model = null,
    Step? Step = null,
    DateOnly? AsOf = null,
    LocationCode? Location = null
)
{
    /// <summary>The last horizon; null for the one that the version was trained for.</summary>
    public int? Horizon { get; init; }

    /// <summary>Null for the season or the wave that is under way.</summary>
    public PeakWindow? PeakWindow { get; init; }

    /// <summary>A version to use if it is still stored, in place of the one that the date would choose.</summary>
    public string? Version { get; init; }

    /// <summary>True where it is made only so that every disease is covered.</summary>
    public bool IsUnasked { get; init; }
}

/// <summary>A request made definite: the model version, the snapshot, and the location's stored code.</summary>
internal sealed record PreparedForecast(LoadedModel Model, Snapshot Snapshot, LocationCode? Location)
{
    /// <summary>
    /// The most locations in a scenario or an on-demand run, which return all their figures in one answer.
    /// </summary>
    public const int MostLocations = 300;

    /// <summary>The one that was asked for, or all.</summary>
    public IReadOnlyList<string> Locations => Location is null ? Model.LocationsIn(Snapshot) : [Location];

    public PreparedForecast WithinLimit() =>
        Location is not null || Model.LocationsIn(Snapshot).Count <= MostLocations
            ? this
            : throw BellwetherException.WrongCall(
                "location",
                $"This target has over {MostLocations} locations, too many to run at once. Name one."
            );

    public Run Run(IReadOnlyList<CovariateChange>? changes = null) => Model.Run(Snapshot, Location, changes: changes);
}

/// <summary>Runs stored model versions on snapshots.</summary>
internal sealed class Forecaster(Archives archives)
{
    private const int LoadedVersions = 16;

    private readonly BoundedCache<LoadedModel> _loaded = new(LoadedVersions);
    private readonly ModelLifeCycle _versions = new(archives);

    /// <summary>
    /// Forecasts every location and makes that the run that is served. Returns the part of it that was asked for.
    /// </summary>
    public async Task<Run> PublishAsync(ForecastRequest request, CancellationToken cancel)
    {
        var (model, snapshot, location) = await PrepareAsync(request, cancel);
        var run = model.Run(snapshot);
        var stored = await archives.Runs.PublishAsync(run, snapshot.ReleaseCount, cancel);
        await (
            request.IsUnasked
                ? Task.CompletedTask
                : archives.Runs.MarkAskedAsync(request.Dataset, request.Target, cancel)
        );
        run = run with
        {
            Header = run.Header.Warning(
                stored.Withdrawal?.InWords(),
                stored.Use == RunUse.Draft
                    ? $"It is a draft, and is not served until it is approved: see `bellwether drafts list "
                        + $"{request.Dataset}`."
                    : null
            ),
        };
        await archives.Failures.CloseAsync(request.Dataset, ForecastKey.Of(run.Header).ToString(), cancel);
        return location is null ? run : run.Only(location);
    }

    /// <summary>Forecasts now, and stores the run under its own id. What is published does not change.</summary>
    public async Task<Run> RunOnDemandAsync(ForecastRequest request, CancellationToken cancel)
    {
        var run = (await PrepareAsync(request, cancel)).WithinLimit().Run();
        await archives.Runs.SaveAsync(run, RunUse.OnDemand, cancel);
        return run;
    }

    /// <param name="needsLevers">Whether the default model must be one that can run scenarios.</param>
    public async Task<PreparedForecast> PrepareAsync(
        ForecastRequest request,
        CancellationToken cancel,
        bool needsLevers = false
    )
    {
        var today = archives.Clock.Today();
        var snapshot = await archives.SnapshotForAsync(request.Dataset, request.Target, request.AsOf, cancel);
        var promotions = await archives.Models.PromotionsAsync(request.Dataset, cancel);
        List<IModel> models = request.Model is null
            ? [.. ModelCatalog.All.Where(model => model.RunsScenarios || !needsLevers)]
            : [await _versions.NamedAsync(request.Dataset, request.Model, cancel)];
        var inData = models[^1].Complete(snapshot).Require(request.Target, "target");
        var promoted = promotions.Where(each => each.InService() is not null).Select(each => each.Key).ToHashSet();
        var retired = promotions.Where(each => each.IsRetired).Select(each => each.Key).ToHashSet();
        var fitting =
            from model in models
            from step in inData.Intersect(model.Steps)
            where step == (request.Step ?? step)
            let key = new ForecastKey(request.Dataset, request.Target, model.Name, step)
            // With nothing trained, a request that names no model gets the baseline, as scripts rely on.
            where request.Model is not null || model is not PriorModel || promoted.Contains(key)
            orderby !model.NeedsTraining, !promoted.Contains(key), ModelCatalog.Preference(model.Name, step)
            select (model, key);
        var keys = fitting.ToList();
        if (keys.Count > 0 && keys.TrueForAll(each => retired.Contains(each.key)))
        {
            throw ModelLifeCycle.Retired(keys[0].key);
        }

        foreach (var (model, key) in keys.Where(each => !retired.Contains(each.key)))
        {
            var manifest = (
                request.Version is { } version ? await archives.Models.FindAsync(key.Dataset, version, cancel) : null
            ) ?? await _versions.VersionAsync(key, snapshot.AsOf, replay: request.AsOf < today, cancel);
            // An archive is forecast from its last release, but its model may have been trained some days after that.
            if (manifest is null && request.AsOf is null && snapshot.AsOf < today)
            {
                manifest = await _versions.VersionAsync(key, today, replay: false, cancel);
                snapshot = manifest is null
                    ? snapshot
                    : await archives.SnapshotAsync(key.Dataset, manifest.AsOf, cancel);
            }

            if (manifest is not null || !model.NeedsTraining)
            {
                var loaded = manifest is null
                    ? LoadedModel.Untrained(key.Dataset, key.Model, key.Target, key.Step)
                    : await LoadAsync(manifest, cancel);
                var location = request.Location is { } asked
                    ? snapshot.Profile.Places.Find(asked, loaded.LocationsIn(snapshot))
                    : null;
                return new(
                    loaded.ToHorizon(request.Horizon).WithOutlooks(request.PeakWindow).StoppedBy(cancel),
                    snapshot,
                    location
                );
            }
        }

        throw ModelLifeCycle.Untrained(
            new(
                request.Dataset,
                request.Target,
                models[0].Name,
                models[0].StepFor(snapshot, request.Target, request.Step)
            ),
            snapshot.AsOf
        );
    }

    /// <summary>The version that made a run; null if it has been pruned.</summary>
    public async Task<LoadedModel?> VersionOfAsync(RunHeader run, CancellationToken cancel) =>
        run.ModelVersion == LoadedModel.BuiltIn ? LoadedModel.Untrained(run.Dataset, run.Model, run.Target, run.Step)
        : await archives.Models.FindAsync(run.Dataset, run.ModelVersion, cancel) is { } manifest
            ? await LoadAsync(manifest, cancel)
        : null;

    private async Task<LoadedModel> LoadAsync(Manifest manifest, CancellationToken cancel)
    {
        var loaded = await _loaded.GetAsync($"{manifest.Version} {manifest.Edition}", async () =>
            LoadedModel.From(await archives.Models.LoadAsync(manifest, cancel))
        );
        var retracted = await archives.Datasets.RetractedAsync(manifest.Dataset, cancel);
        return loaded.Warning(
            Taint.Warning("The model needs retraining: it learnt from", Taint.Of(manifest, retracted))
        );
    }
}
