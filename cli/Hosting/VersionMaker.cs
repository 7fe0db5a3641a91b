using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Training.Tasks;

namespace Bellwether.Cli.Hosting;

/// <summary>Makes model versions, and says what became of them.</summary>
internal sealed class VersionMaker(Archives archives, Terminal terminal)
{
    /// <summary>Thursday at 01:00 UTC, as <c>infra/retraining/job.bicep</c> has it.</summary>
    public const string Schedule = "0 0 1 * * 4";

    /// <summary>Trains every model in service again, and publishes each that passes. False if any did not.</summary>
    /// <param name="dataset">One dataset, or null for all that are not finished.</param>
    public async Task<bool> RetrainAsync(DatasetName? dataset, CancellationToken cancel)
    {
        var finished = (await archives.Datasets.ListAsync(cancel))
            .Where(each => each.IsFinished && dataset is null)
            .Select(each => each.Name)
            .ToHashSet();
        var inService = (await new ModelLifeCycle(archives).ListAsync(dataset, cancel))
            .Where(status => status.Promoted)
            .Select(status => status.Manifest);

        var allPassed = true;
        foreach (
            var old in inService.Where(manifest =>
                !ModelCatalog.IsImported(manifest.Model) && !finished.Contains(manifest.Dataset)
            )
        )
        {
            try
            {
                var imported = await new ModelLifeCycle(archives).ImportedAsync(old.Dataset, cancel);
                await MakeAsync(
                    old.Dataset,
                    Recipe.Of(old) with
                    {
                        Imported = imported,
                    },
                    new(null, Promote: true, Force: false),
                    cancel
                );
                await new Forecaster(archives).PublishAsync(new(old.Dataset, old.Target, old.Model, old.Step), cancel);
            }
            catch (BellwetherException fault)
            {
                terminal.Remark($"error: {old.Dataset}, {old.Model} for {old.Target}: {fault.Message}");
                allPassed = false;
            }
        }

        await terminal.Output.FlushAsync(cancel);
        return allPassed;
    }

    public async Task MakeAsync(DatasetName dataset, Recipe recipe, VersionOptions options, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotForAsync(dataset, recipe.Target, options.AsOf, cancel);

        var version = terminal
            .WithProgress($"Training {recipe.Model}", progress => Trainers.Train(snapshot, recipe, progress, cancel))
            .Version;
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
}

internal sealed record VersionOptions(DateOnly? AsOf, bool Promote, bool Force);
