using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Storage;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Forecasting;

/// <summary>
/// What to forecast. The defaults are the best model that has a version, its finest step, today, and every location.
/// </summary>
internal sealed record ForecastRequest(
    string Dataset,
    string Target,
    string? Model = null,
    Step? Step = null,
    DateOnly? AsOf = null,
    string? Location = null
);

/// <summary>A request made definite: the model version, the snapshot, and the location's stored code.</summary>
internal sealed record PreparedForecast(LoadedModel Model, Snapshot Snapshot, string? Location)
{
    /// <summary>
    /// The most locations in a scenario or an on-demand run, which return all their figures in one answer.
    /// </summary>
    public const int MostLocations = 300;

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
internal sealed class Forecaster(Depot depot)
{
    private const int LoadedVersions = 16;

    private readonly BoundedCache<LoadedModel> _loaded = new(LoadedVersions);
    private readonly ModelLifeCycle _versions = new(depot);

    /// <summary>
    /// Forecasts every location and makes that the run that is served. Returns the part of it that was asked for.
    /// </summary>
    public async Task<Run> PublishAsync(ForecastRequest request, CancellationToken cancel)
    {
        var (model, snapshot, location) = await PrepareAsync(request, cancel);
        var run = model.Run(snapshot);
        await depot.Runs.PublishAsync(run, snapshot.ReleaseCount, cancel);
        await depot.Failures.CloseAsync(request.Dataset, Line.Of(run.Header).ToString(), cancel);
        return location is null ? run : run.Only(location);
    }

    /// <summary>Forecasts now, and stores the run under its own id. What is published does not change.</summary>
    public async Task<Run> RunOnDemandAsync(ForecastRequest request, CancellationToken cancel)
    {
        var run = (await PrepareAsync(request, cancel)).WithinLimit().Run();
        await depot.Runs.SaveAsync(run, cancel);
        return run;
    }

    /// <param name="needsLevers">Whether the default model must be one that can run scenarios.</param>
    public async Task<PreparedForecast> PrepareAsync(
        ForecastRequest request,
        CancellationToken cancel,
        bool needsLevers = false
    )
    {
        List<IModel> models = request.Model is null
            ? [.. ModelCatalog.All.Where(model => model.RunsScenarios || !needsLevers)]
            : [ModelCatalog.Named(request.Model)];
        var today = depot.Clock.Today();
        var snapshot = await depot.SnapshotForAsync(request.Dataset, request.Target, request.AsOf, cancel);
        var inData = models[^1].Complete(snapshot).Require(request.Target, "target");
        var promoted = (await depot.Models.PromotionsAsync(request.Dataset, cancel))
            .Select(promotions => promotions.Line)
            .ToHashSet();
        var lines =
            from model in models
            from step in inData.Intersect(model.Steps)
            where step == (request.Step ?? step)
            let line = new Line(request.Dataset, request.Target, model.Name, step)
            orderby !model.NeedsTraining, !promoted.Contains(line), ModelCatalog.Preference(model.Name, step)
            select (model, line);
        foreach (var (model, line) in lines)
        {
            var manifest = await _versions.VersionAsync(line, snapshot.AsOf, replay: request.AsOf < today, cancel);
            if (manifest is not null || !model.NeedsTraining)
            {
                var loaded = manifest is null
                    ? LoadedModel.Untrained(line.Dataset, line.Model, line.Target, line.Step)
                    : await _loaded.GetAsync(manifest.Version, async () =>
                        LoadedModel.From(await depot.Models.LoadAsync(manifest, cancel))
                    );
                return new(
                    loaded,
                    snapshot,
                    request.Location is { } location
                        ? LocationCodes.Find(location, model.Complete(snapshot).LocationsOf(line.Target, line.Step))
                        : null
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
}
