using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Pipeline;

namespace Bellwether.Cli.Commands;

internal sealed class TrainCommand : RecipeCommand
{
    private readonly Func<VersionOptions> _options;

    public TrainCommand(Terminal terminal)
        : base("train", "Train a model on a snapshot, and store it as a version.", terminal) =>
        _options = VersionOptions();

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        await new VersionMaker(archives, Terminal).MakeAsync(Dataset(), ReadRecipe(), _options(), cancel);
        return ExitCode.Done;
    }
}
