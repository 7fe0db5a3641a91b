using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Models.Imported;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Training.Tasks;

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
        ) => _dataset = OptionalDatasetWord();

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var exit = ExitCode.Done;
        var versions = await new ModelLifeCycle(archives).ListAsync(_dataset(), cancel);
        foreach (
            var old in versions
                .Where(status => status.Promoted && status.Manifest.Model != ImportedModel.Id)
                .Select(status => status.Manifest)
        )
        {
            try
            {
                await TrainCommand.MakeAsync(
                    archives,
                    Terminal,
                    old.Dataset,
                    new Recipe(old.Model, old.Target, old.Step, old.Seed, old.Settings) { Horizon = old.Horizon },
                    new(null, Promote: true, Force: false),
                    cancel
                );
                await new Forecaster(archives).PublishAsync(new(old.Dataset, old.Target, old.Model, old.Step), cancel);
            }
            catch (BellwetherException fault)
            {
                Terminal.Remark($"error: {old.Dataset}, {old.Model} for {old.Target}: {fault.Message}");
                exit = ExitCode.Failed;
            }
        }

        return exit;
    }
}
