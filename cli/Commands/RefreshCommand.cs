using Bellwether.Cli.Printing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Jobs;

namespace Bellwether.Cli.Commands;

internal sealed class RefreshCommand : StoreCommand
{
    private readonly Func<string?> _dataset;

    public RefreshCommand(Terminal terminal)
        : base(
            "refresh",
            "Do the nightly job now: fetch the feeds, find what is unusual, forecast and alert.",
            terminal
        ) => _dataset = OptionalDatasetWord();

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        using var fetcher = new Fetcher(archives, Sources);
        var steps = await InProcessQueue.RefreshAsync(
            new(archives, fetcher, new(archives), JobOptions.From(Terminal.Environment)),
            _dataset(),
            cancel
        );
        foreach (var step in steps)
        {
            (step.Succeeded ? Output : Terminal.Error).WriteLine(
                $"{(step.Succeeded ? "" : "error: ")}{step.Dataset}, {step.Subject}: {step.Detail}"
            );
        }

        if (steps.Count == 0)
        {
            Terminal.Remark("Nothing to refresh: the store has no feed and no signal to forecast.");
        }

        return steps.All(step => step.Succeeded) ? ExitCode.Done : ExitCode.Failed;
    }
}
