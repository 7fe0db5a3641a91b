using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage.Forecasts;
using Bellwether.Training.Tasks;

namespace Bellwether.Cli.Hosting;

/// <summary>Makes model versions, and says what became of them.</summary>
internal sealed class VersionMaker(Archives archives, Terminal terminal)
{
    public async Task MakeAsync(DatasetName dataset, Recipe recipe, VersionOptions options, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotForAsync(dataset, recipe.Target, options.AsOf, cancel);

        var version = await TrainAsync(snapshot, recipe, cancel);
        var manifest = version.Manifest;
        var isInService = await new ModelLifeCycle(archives).AddAsync(version, options.Promote, cancel, options.Force);
        terminal.Warn(manifest.RevisedData ? [LoadedModel.RevisedWarning, .. manifest.Notes] : manifest.Notes);
        terminal.Warn(ModelLifeCycle.TrailsBaseline(manifest) ? ["It validates worse than the baseline."] : []);
        terminal.Output.WriteLine(
            $"Version {manifest.Version}: {manifest.Model} for {manifest.Target} by {manifest.Step.Name()}, on "
                + $"{(snapshot.Dataset.Simulated ? "simulated " : "")}data released by {manifest.AsOf.Iso()}."
        );
        foreach (var (name, score) in manifest.Validation)
        {
            terminal.Output.WriteLine($"Validation {name}: {Text.Readable(score)}");
        }

        terminal.Output.WriteLine(
            isInService
                ? "It is in service."
                : $"It is not in service. To promote it: bellwether models promote {manifest.Dataset} "
                    + $"{manifest.Version}"
        );
    }

    // An ensemble's record is mostly the same as at its last training, so the replays are kept from one to the next.
    private async Task<ModelVersion> TrainAsync(Snapshot snapshot, Recipe recipe, CancellationToken cancel)
    {
        var key =
            recipe.Model == EnsembleModel.Id
                ? new ForecastKey(
                    snapshot.Dataset.Name,
                    recipe.Target,
                    recipe.Model,
                    recipe.ModelIn(snapshot).StepFor(snapshot, recipe.Target, recipe.Step)
                )
                : null;
        var cache = MemberCache.Load(key is null ? null : await archives.Models.ReadReplaysAsync(key, cancel));
        var trained = terminal.WithProgress($"Training {recipe.Model}", progress =>
            Trainers.Train(snapshot, recipe with { MemberCache = cache }, progress, cancel)
        );
        if (key is not null && cache.Save() is { } replays)
        {
            await archives.Models.SaveReplaysAsync(key, replays, cancel);
        }

        return trained.Version;
    }
}

internal sealed record VersionOptions(DateOnly? AsOf, bool Promote, bool Force);
