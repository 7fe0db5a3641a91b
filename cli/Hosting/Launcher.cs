using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Models.DeepCovid;
using Bellwether.Models.Imported;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Simulation;
using Bellwether.Storage.Forecasts;
using Bellwether.Training;

namespace Bellwether.Cli.Hosting;

/// <summary>
/// Trains and publishes every model that can run on a dataset. One that lacks what it needs says so, and the others go
/// on.
/// </summary>
internal sealed class Launcher(Depot depot, Terminal terminal)
{
    private readonly Forecaster _forecaster = new(depot);
    private readonly ModelLifeCycle _versions = new(depot);
    private readonly Shelf _shelf = new();
    private Terminal _terminal = terminal;

    /// <summary>Each likely target's models, best first, and the baseline at each of their steps.</summary>
    /// <param name="target">One target in place of the likely ones.</param>
    public async Task<IReadOnlyList<Line>> PlanAsync(string dataset, string? target, CancellationToken cancel)
    {
        var snapshot = await depot.SnapshotAsync(dataset, null, cancel);
        return
        [
            .. (target is null ? LikelyTargets.In(snapshot) : [target]).SelectMany(each =>
                ModelCatalog
                    .All.Where(model => model is not ImportedModel && model.Suits(each))
                    .Select(model => new Line(
                        dataset,
                        each,
                        model.Name,
                        model.Steps.Intersect(snapshot.StepsOf(each)).FirstOrDefault(model.Steps[0])
                    ))
                    .SelectMany(line => new[] { line, line with { Model = BaselineModel.Id } })
                    .Distinct()
                    .OrderBy(line => ModelCatalog.Preference(line.Model, line.Step))
            ),
        ];
    }

    /// <summary>
    /// Trains a model unless a version of it is in service, and publishes. Null if no location was forecast.
    /// </summary>
    public Task<Run?> PublishAsync(Line line, CancellationToken cancel) => TryAsync(line, async () =>
        {
            var run = await RunAsync(line, null, cancel);
            var withheld = run.Header.Withheld is [var first, ..] all
                ? $" {all.Count} withheld, such as {first.Location}: {first.Reason}"
                : "";
            _terminal.Remark(
                $"Published {line}: {Text.Count(run.Forecasts.Count, "location")}, "
                    + $"as of {run.Header.AsOf.Iso()}.{withheld}"
            );
            return run.Forecasts.Count > 0 ? run : null;
        });

    /// <summary>
    /// Publishes some lines of a dataset. If that is the first of the demos, the others follow, and then their earlier
    /// dates.
    /// </summary>
    public async Task PublishAllAsync(IEnumerable<Line> lines, IReadOnlyList<Demo> demos, CancellationToken cancel)
    {
        // A progress bar would fight with the host's log.
        _terminal = _terminal with { Interactive = false };
        List<Line> waiting = [.. lines];
        List<(Line Line, IReadOnlyList<DateOnly> Dates)> replays = [];
        foreach (var demo in demos)
        {
            var shown = (await PlanAsync(demo.Dataset.Name, demo.Target, cancel))
                .Where(line => demo.Models?.Contains(line.Model) ?? true)
                .ToList();
            waiting.AddRange(demo == demos[0] ? [] : shown);
            replays.AddRange(shown.Where(line => line.Target == shown[0].Target).Select(line => (line, demo.Earlier)));
        }

        // The baselines take no time, and DeepCOVID's networks for each location take most of it.
        foreach (var line in waiting.OrderBy(line => (line.Model != BaselineModel.Id, line.Model == DeepCovidModel.Id)))
        {
            await PublishAsync(line, cancel);
        }

        foreach (var (line, dates) in replays)
        {
            await ReplayAsync(line, dates, cancel);
        }
    }

    // What a model would have forecast on earlier dates, from a version trained on the first.
    private Task ReplayAsync(Line line, IReadOnlyList<DateOnly> dates, CancellationToken cancel) =>
        TryAsync(line, async () =>
        {
            foreach (var date in dates)
            {
                await RunAsync(line, date, cancel);
            }

            _terminal.Remark($"Published {line} as of {Text.Count(dates.Count, "earlier date")}.");
            return null;
        });

    private async Task<Run?> TryAsync(Line line, Func<Task<Run?>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception fault) when (fault.GetBaseException() is BellwetherException known)
        {
            _terminal.Remark($"Skipped {line.Model} for {line.Target}. {known.Message}");
            return null;
        }
    }

    private async Task<Run> RunAsync(Line line, DateOnly? asOf, CancellationToken cancel)
    {
        var snapshot = await depot.SnapshotForAsync(line.Dataset, line.Target, asOf, cancel);
        if (
            ModelCatalog.Named(line.Model).NeedsTraining
            && await _versions.VersionAsync(line, snapshot.AsOf, replay: asOf is not null, cancel) is null
        )
        {
            var trained = _terminal.WithProgress($"Training {line.Model} for {line.Target}", progress =>
                Trainers.Train(snapshot, new(line.Model, line.Target, line.Step) { Shelf = _shelf }, progress, cancel)
            );
            await _versions.AddAsync(trained.Version, promote: asOf is null, cancel, force: true);
        }

        return await _forecaster.PublishAsync(new(line.Dataset, line.Target, line.Model, line.Step, asOf), cancel);
    }
}
