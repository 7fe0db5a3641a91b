using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Training;

namespace Bellwether.Cli.Commands;

internal sealed class TrainCommand : RecipeCommand
{
    private readonly Func<DateOnly?> _asOf;
    private readonly Func<bool> _promote;

    public TrainCommand(Terminal terminal) : base("train", "Train a model on a snapshot, and store it as a version.", terminal) =>
        (_asOf, _promote) = (AsOfOption(), Flag("--promote", "Put this version in service. A model's first always is."));

    protected override async Task<int> RunAsync(Depot depot, CancellationToken cancel)
    {
        var recipe = ReadRecipe();
        var snapshot = await depot.SnapshotForAsync(Dataset(), recipe.Target, _asOf(), cancel);
        var version = Terminal.WithProgress($"Training {recipe.Model}", progress => Trainers.Train(snapshot, recipe, progress, cancel)).Version;
        var (manifest, promoted) = (version.Manifest, await new ModelLifeCycle(depot).AddAsync(version, _promote(), cancel));
        Terminal.Warn(manifest.RevisedData ? [LoadedModel.RevisedWarning, .. manifest.Notes] : manifest.Notes);
        Output.WriteLine($"Version {manifest.Version}: {manifest.Model} for {manifest.Target} by {manifest.Step.Name()}, on "
            + $"{(snapshot.Dataset.Simulated ? "simulated " : "")}data released by {manifest.AsOf.Iso()}.");
        foreach (var (name, score) in manifest.Validation)
        {
            Output.WriteLine($"Validation {name}: {Text.Readable(score)}");
        }

        Output.WriteLine(promoted ? "It is in service." : $"It is not in service. To promote it: bellwether models promote {manifest.Dataset} {manifest.Version}");
        return CommandLine.Done;
    }
}
