using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Training.Tasks;

namespace Bellwether.Cli.Commands;

internal sealed class TrainCommand : RecipeCommand
{
    private readonly Func<VersionOptions> _options;

    public TrainCommand(Terminal terminal)
        : base("train", "Train a model on a snapshot, and store it as a version.", terminal) =>
        _options = VersionOptions();

    /// <summary>Makes a version, stores it, and says what became of it.</summary>
    public static async Task<int> MakeAsync(
        Archives archives,
        Terminal terminal,
        DatasetName dataset,
        Recipe recipe,
        VersionOptions options,
        CancellationToken cancel
    )
    {
        var snapshot = await archives.SnapshotForAsync(dataset, recipe.Target, options.AsOf, cancel);
        var version = terminal
            .WithProgress($"Training {recipe.Model}", progress => Trainers.Train(snapshot, recipe, progress, cancel))
            .Version;
        var (manifest, promoted) = (
            version.Manifest,
            await new ModelLifeCycle(archives).AddAsync(version, options.Promote, cancel, options.Force)
        );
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
            promoted
                ? "It is in service."
                : $"It is not in service. To promote it: bellwether models promote {manifest.Dataset} "
                    + $"{manifest.Version}"
        );
        return ExitCode.Done;
    }

    protected override Task<int> RunAsync(Archives archives, CancellationToken cancel) =>
        MakeAsync(archives, Terminal, Dataset(), ReadRecipe(), _options(), cancel);
}

internal sealed record VersionOptions(DateOnly? AsOf, bool Promote, bool Force);
