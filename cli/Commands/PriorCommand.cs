using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models.Prior;
using Bellwether.Pipeline;
using Bellwether.Training.Prior;

namespace Bellwether.Cli.Commands;

internal sealed class PriorCommand : StoreCommand
{
    private readonly Func<string> _out;
    private readonly Func<Step?> _step;
    private readonly Func<int?> _seed;
    private readonly Func<int?> _batches;

    public PriorCommand(Terminal terminal)
        : base("remake-prior", "Train the built-in networks of `prior` again, on simulated epidemics.", terminal)
    {
        _out = RequiredOption("--out", "The folder that gets the ONNX files.");
        _step = ChoiceOption<Step>("--step", "One step's network. Default: all three.");
        _seed = WholeOption("--seed", "Default: 0, that of the networks that ship.", 0, int.MaxValue);
        _batches = WholeOption("--batches", "Default: as many as for the networks that ship.", 1, 10_000_000);
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        Directory.CreateDirectory(_out());
        foreach (var step in _step() is { } only ? [only] : Enum.GetValues<Step>())
        {
            var batches = _batches() ?? Pretrainer.UsualBatches(step);
            var (graph, loss) = Terminal.WithProgress($"Training by {step.Name()}", progress =>
                Pretrainer.Train(step, _seed() ?? 0, batches, progress, cancel)
            );
            var path = Path.Combine(_out(), PriorModel.FileOf(step));
            await File.WriteAllBytesAsync(path, graph, cancel);
            Output.WriteLine($"{path}: loss {Text.Readable(loss)} on simulated data.");
        }

        return ExitCode.Done;
    }
}
