using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Pipeline;
using Bellwether.Storage.Backends;

namespace Bellwether.Cli.Commands;

internal sealed class RetrainCommand : StoreCommand
{
    private const int UsualLeaseSeconds = 120;

    private readonly Func<string?> _dataset;
    private readonly Func<bool> _toQueue;
    private readonly Func<bool> _fromQueue;
    private readonly Func<int?> _lease;

    public RetrainCommand(Terminal terminal)
        : base(
            "retrain",
            "Train every model in service again on today's data, with its seed and settings. "
                + "Each that passes is promoted and published.",
            terminal
        )
    {
        _dataset = OptionalDatasetWord("One dataset. Default: all that are not finished.");
        _toQueue = Flag("--to-queue", "Only queue a job for each model, in an Azure store.");
        _fromQueue = Flag("--from-queue", "Do queued jobs until none is left. Any number of workers may.");
        _lease = WholeOption(
            "--lease",
            $"The seconds after which a dead worker's job goes to another. Default: {UsualLeaseSeconds}.",
            2,
            3600
        );
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var retrainer = new Retrainer(archives, Terminal);
        if (_toQueue())
        {
            var (queue, jobs) = (OpenQueue(), await retrainer.PlanAsync(_dataset(), cancel));
            foreach (var job in jobs)
            {
                await queue.EnqueueAsync(job.ToMessage(), cancel);
            }

            Output.WriteLine($"Queued {Text.Count(jobs.Count, "job")}.");
            return ExitCode.Done;
        }

        if (_fromQueue() && _dataset() is not null)
        {
            throw BellwetherException.WrongCall(
                "dataset",
                "A worker takes every dataset's jobs. Name one with --to-queue."
            );
        }

        var allPassed = _fromQueue()
            ? await retrainer.WorkAsync(OpenQueue(), TimeSpan.FromSeconds(_lease() ?? UsualLeaseSeconds), cancel)
            : await retrainer.RunAllAsync(_dataset(), cancel);
        return allPassed ? ExitCode.Done : ExitCode.Failed;
    }

    private AzureJobQueue OpenQueue() =>
        Stores.OpenQueue(Location, Terminal.Environment, AzureJobQueue.RetrainingName)
        ?? throw BellwetherException.WrongCall(
            "store",
            "A folder has no queue. Run `bellwether retrain`, which does the same jobs in turn."
        );
}
