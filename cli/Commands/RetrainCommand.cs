using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Pipeline;

namespace Bellwether.Cli.Commands;

internal sealed class RetrainCommand : StoreCommand
{
    private readonly Func<string?> _dataset;

    public RetrainCommand(Terminal terminal)
        : base(
            "retrain",
            "Train every model in service again on today's data, with its seed and settings. "
                + "Each that passes is promoted and published.",
            terminal
        ) => _dataset = OptionalDatasetWord("One dataset. Default: all that are not finished.");

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel) =>
        await new VersionMaker(archives, Terminal).RetrainAsync(_dataset(), cancel) ? ExitCode.Done : ExitCode.Failed;
}
