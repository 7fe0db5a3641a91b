using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Models.DeepCovid;
using Bellwether.Models.Imported;
using Bellwether.Models.Prior;
using Bellwether.Models.Seasonal;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Alerting;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Simulation;
using Bellwether.Storage.Forecasts;
using Bellwether.Training.Tasks;

namespace Bellwether.Cli.Hosting;

/// <summary>
/// Trains and publishes every model that can run on a dataset. One that lacks what it needs says so, and the others go
/// on.
/// </summary>
internal sealed class Launcher(Archives archives, Terminal terminal)
{
    private readonly Forecaster _forecaster = new(archives);
    private readonly ModelLifeCycle _versions = new(archives);
    private readonly MemberCache _members = new();
    private Terminal _terminal = terminal;

    /// <summary>
    /// Each likely target's models, best first, and the baseline at each of their steps. Any other disease gets the
    /// models that need no training.
    /// </summary>
    /// <param name="target">One target in place of the likely ones.</param>
    public async Task<IReadOnlyList<ForecastKey>> PlanAsync(
        DatasetName dataset,
        string? target,
        CancellationToken cancel
    )
    {
        var snapshot = await archives.SnapshotAsync(dataset, null, cancel);
        var likely = target is null ? LikelyTargets.In(snapshot) : [target];
        return
        [
            .. likely
                .Union(target is null ? Diseases.CurrentIn(snapshot) : [])
                .SelectMany(each =>
                    ModelCatalog
                        .All.Where(model =>
                            model is not (ImportedModel or AdaptedModel or SeasonalModel)
                            && model.IsUsualFor(snapshot, snapshot.Catalog[each])
                            && (likely.Contains(each) || !model.NeedsTraining)
                        )
                        .SelectMany(
                            model => model.Steps.Intersect(model.Complete(snapshot).StepsOf(each)).Take(1),
                            (model, step) => new ForecastKey(dataset, each, model.Name, step)
                        )
                        .SelectMany(key => new[] { key, key with { Model = BaselineModel.Id } })
                        .Distinct()
                        .OrderBy(key => ModelCatalog.Preference(key.Model, key.Step))
                ),
        ];
    }

    /// <summary>
    /// Trains a model unless a version of it is in service, and publishes. Null if no location was forecast.
    /// </summary>
    public Task<Run?> PublishAsync(ForecastKey key, CancellationToken cancel) => TryAsync(key, async () =>
        {
            var run = await RunAsync(key, null, cancel);
            var withheld = run.Header.Withheld is [var first, ..] all
                ? $" {all.Count} withheld, such as {first.Location}: {first.Reason}"
                : "";
            _terminal.Remark(
                $"Published {key}: {Text.Count(run.Forecasts.Count, "location")}, "
                    + $"as of {run.Header.AsOf.Iso()}.{withheld}"
            );
            return run.Forecasts.Count > 0 ? run : null;
        });

    /// <summary>
    /// Publishes some forecasts of a dataset. If that is the first of the demos, the others follow, and then their
    /// earlier dates.
    /// </summary>
    public async Task PublishAllAsync(
        IEnumerable<ForecastKey> keys,
        IReadOnlyList<Demo> demos,
        CancellationToken cancel
    )
    {
        // A progress bar would fight with the host's log.
        _terminal = _terminal with { Interactive = false };
        List<ForecastKey> waiting =
        [
            .. keys.Where(key => demos is [] || key.Target == demos[0].Target || key.Model == BaselineModel.Id),
        ];
        List<(ForecastKey Key, IReadOnlyList<DateOnly> Dates)> replays = [];
        foreach (var demo in demos)
        {
            var shown = (await PlanAsync(demo.Dataset.Name, demo.Target, cancel))
                .Where(key => demo.Models?.Contains(key.Model) ?? true)
                .ToList();
            waiting.AddRange(demo == demos[0] ? [] : shown);
            replays.AddRange(
                shown
                    .Where(key => key.Target == shown[0].Target && demo.Earlier.Count > 0)
                    .Select(key => (key, demo.Earlier))
            );
        }

        // The baselines take no time, and DeepCOVID's networks for each location take most of it.
        foreach (var key in waiting.OrderBy(key => (key.Model != BaselineModel.Id, key.Model == DeepCovidModel.Id)))
        {
            await PublishAsync(key, cancel);
        }

        foreach (var dataset in waiting.Select(key => key.Dataset).Distinct())
        {
            await new Alerter(archives).ApplyAsync(dataset, cancel);
        }

        foreach (var (key, dates) in replays)
        {
            await ReplayAsync(key, dates, cancel);
        }
    }

    // What a model would have forecast on earlier dates, from a version trained on the first.
    private Task ReplayAsync(ForecastKey key, IReadOnlyList<DateOnly> dates, CancellationToken cancel) =>
        TryAsync(key, async () =>
        {
            foreach (var date in dates)
            {
                await RunAsync(key, date, cancel);
            }

            _terminal.Remark($"Published {key} as of {Text.Count(dates.Count, "earlier date")}.");
            return null;
        });

    private async Task<Run?> TryAsync(ForecastKey key, Func<Task<Run?>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception fault) when (fault.GetBaseException() is BellwetherException known)
        {
            _terminal.Remark($"Skipped {key.Model} for {key.Target}. {known.Message}");
            return null;
        }
    }

    private async Task<Run> RunAsync(ForecastKey key, DateOnly? asOf, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotForAsync(key.Dataset, key.Target, asOf, cancel);
        if (
            ModelCatalog.Named(key.Model).NeedsTraining
            && await _versions.VersionAsync(key, snapshot.AsOf, replay: asOf is not null, cancel) is null
        )
        {
            var trained = _terminal.WithProgress($"Training {key.Model} for {key.Target}", progress =>
                Trainers.Train(
                    snapshot,
                    new(key.Model, key.Target, key.Step) { MemberCache = _members },
                    progress,
                    cancel
                )
            );
            await _versions.AddAsync(trained.Version, promote: asOf is null, cancel, force: true);
        }

        var isUnasked = !LikelyTargets.In(snapshot).Contains(key.Target.Value);
        if (isUnasked && !(await archives.Runs.KeysAsync(key.Dataset, cancel)).Any(each => each.Target == key.Target))
        {
            await archives.Runs.MarkUnaskedAsync(key.Dataset, key.Target, cancel);
        }

        var request = new ForecastRequest(key.Dataset, key.Target, key.Model, key.Step, asOf) { IsUnasked = isUnasked };
        return await _forecaster.PublishAsync(request, cancel);
    }
}
