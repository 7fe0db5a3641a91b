using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Cli.Commands;

internal sealed class RefreshCommand : StoreCommand
{
    private readonly Func<string[]> _dataset;

    public RefreshCommand(Terminal terminal) : base("refresh", "Do the nightly job now: fetch the feeds, and publish new forecasts.", terminal) =>
        _dataset = Words("dataset", "One dataset. Default: all.", most: 1);

    protected override async Task<int> RunAsync(Depot depot, CancellationToken cancel)
    {
        using var fetcher = new Fetcher(depot, Sources);
        var steps = await new Refresher(depot, fetcher, new(depot)).RefreshAsync(_dataset().FirstOrDefault(), cancel);
        foreach (var step in steps)
        {
            (step.Succeeded ? Output : Terminal.Error).WriteLine($"{(step.Succeeded ? "" : "error: ")}{step.Dataset}, {step.Subject}: {step.Detail}");
        }

        if (steps.Count == 0)
        {
            Terminal.Remark("Nothing to refresh: the store has no feed, no trained model and no published forecast.");
        }

        return steps.All(step => step.Succeeded) ? CommandLine.Done : CommandLine.Failed;
    }
}
