using Bellwether.Cli.Printing;
using Bellwether.Formats.Describing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Ingesting;

namespace Bellwether.Cli.Commands;

internal sealed class SignalsCommand : StoreCommand
{
    private readonly Func<string> _dataset;
    private readonly Func<string[]> _set;
    private readonly Func<ReportFormat?> _format;

    public SignalsCommand(Terminal terminal)
        : base("signals", "Show what each signal of a dataset is taken for, and correct it.", terminal)
    {
        _dataset = DatasetWord();
        _set = RepeatedOption(
            "--set",
            "A correction, as SIGNAL.KEY=VALUE. The keys are measure, unit, ceiling, role, disease, absent and topic."
        );
        _format = ChoiceOption<ReportFormat>("--format", "Default: table.");
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        var changed = await new SignalEditor(archives).CorrectAsync(
            _dataset(),
            [.. _set().Select(SignalCorrection.Parse)],
            cancel
        );
        var signals = await archives.Datasets.SignalsAsync(_dataset(), cancel);
        if (format == ReportFormat.Json)
        {
            Output.WriteJson(new { signals });
        }
        else
        {
            Output.WriteSignals(signals);
        }

        if (changed.Count > 0)
        {
            Terminal.Remark(
                $"Corrected {string.Join(", ", changed.Select(signal => signal.Name))}. "
                    + $"Stored models learnt from the old description: run `bellwether retrain {_dataset()}`."
            );
        }

        return ExitCode.Done;
    }
}
