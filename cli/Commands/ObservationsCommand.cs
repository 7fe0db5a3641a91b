using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Writing;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Cli.Commands;

internal sealed class ObservationsCommand : StoreCommand
{
    private readonly Func<string> _dataset;
    private readonly Func<string> _signal;
    private readonly Func<string?> _location;
    private readonly Func<DateOnly?> _asOf;
    private readonly Func<Step?> _step;
    private readonly Func<OutputFormat?> _format;

    public ObservationsCommand(Terminal terminal)
        : base("observations", "Print a signal as it had been published by a date.", terminal)
    {
        (_dataset, _signal) = (DatasetWord(), RequiredOption("--signal", "The signal, such as flu-admissions."));
        (_location, _asOf, _step) = (
            TextOption("--location", "One location. Default: all."),
            AsOfOption(),
            StepOption()
        );
        _format = ChoiceOption<OutputFormat>("--format", "Default: table.");
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        var snapshot = await archives.SnapshotAsync(_dataset(), _asOf(), cancel);
        var (step, locations) = DataQueries.Scope(snapshot, _signal(), _step(), _location());
        var view = DataQueries.Observations(snapshot, _signal(), step, locations);
        Terminal.Warn([
            .. view.Simulated ? ["Simulated data."] : Array.Empty<string>(),
            .. view.RevisedData ? [LoadedModel.RevisedWarning] : Array.Empty<string>(),
        ]);
        switch (format)
        {
            case OutputFormat.Json:
                Output.WriteJson(view);
                break;
            case OutputFormat.Csv:
                Csv.WriteObservations(Output, view.Observations);
                break;
            default:
                Output.WriteTable(
                    ["location", "date", "value", "nowcast"],
                    view.Observations.Select(row =>
                        new[]
                        {
                            row.Location,
                            row.Date.Iso(),
                            Text.Exact(row.Value),
                            row.Nowcast is { } value ? Text.Readable(value) : "",
                        }
                    )
                );
                break;
        }

        return ExitCode.Done;
    }
}
