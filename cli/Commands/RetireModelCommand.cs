using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Cli.Commands;

internal sealed class RetireModelCommand : StoreCommand
{
    private readonly bool _retires;
    private readonly Func<string> _dataset;
    private readonly Func<string> _model;
    private readonly Func<string?> _target;
    private readonly Func<Step?> _step;
    private readonly Func<string?> _reason;

    public RetireModelCommand(Terminal terminal, bool retires)
        : base(
            retires ? "retire" : "resume",
            retires
                ? "Stop a model's forecasts and its retraining. Its versions and runs are kept."
                : "Undo `models retire`.",
            terminal
        )
    {
        _retires = retires;
        _dataset = DatasetWord();
        _model = RequiredOption("--model", "The model.");
        _target = TextOption("--target", "One of its targets. Default: all.");
        _step = ChoiceOption<Step>("--step", "One of its steps. Default: all.");
        _reason = ReasonOption();
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var dataset = (await archives.Datasets.GetAsync(_dataset(), cancel)).Name;
        var promoted = (await archives.Models.PromotionsAsync(dataset, cancel)).Select(promotions => promotions.Key);
        var known = promoted.Union(await archives.Runs.KeysAsync(dataset, cancel)).ToList();
        var chosen = known.FindAll(key =>
            key.Model == _model() && key.Target == (_target() ?? key.Target) && key.Step == (_step() ?? key.Step)
        );
        if (chosen.Count == 0)
        {
            throw BellwetherException.Unknown(
                Fault.NotFound,
                "model",
                $"{_model()} for {_target() ?? "any target"}",
                known.Select(key => key.ToString())
            );
        }

        foreach (var key in chosen)
        {
            await new ModelLifeCycle(archives).SetRetiredAsync(key, _retires, _reason(), cancel);
            Output.WriteLine(
                _retires
                    ? $"Retired {key}. Its versions and runs are kept."
                    : $"Resumed {key}. It forecasts again from the next refresh."
            );
        }

        return ExitCode.Done;
    }
}
