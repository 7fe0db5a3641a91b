using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Core.Detection;
using Bellwether.Pipeline;

namespace Bellwether.Cli.Commands;

internal sealed class TrainCommand : RecipeCommand
{
    private readonly Func<VersionOptions> _options;

    public TrainCommand(Terminal terminal)
        : base("train", "Train a model on a snapshot, and store it as a version. It takes --target all.", terminal) =>
        _options = VersionOptions();

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var (recipe, options, maker) = (
            await ReadRecipeAsync(archives, cancel),
            _options(),
            new VersionMaker(archives, Terminal)
        );
        archives.RefuseFuture(options.AsOf);
        var snapshot = await archives.SnapshotAsync(Dataset(), options.AsOf, cancel);
        if (Diseases.AreMeantBy(recipe.Target, snapshot))
        {
            return await EveryDisease.DoAsync(snapshot, Terminal, target =>
                maker.MakeAsync(Dataset(), recipe with { Target = target }, options, cancel)
            );
        }

        await maker.MakeAsync(Dataset(), recipe, options, cancel);
        return ExitCode.Done;
    }
}
