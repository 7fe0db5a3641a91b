using Bellwether.Cli.Printing;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Cli.Commands;

internal sealed class ForecastCommand : RunCommand
{
    private readonly Func<OutputFormat?> _format;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Forecast every location, publish the run, and print it.", terminal) =>
        _format = ChoiceOption<OutputFormat>("--format", "Default: table.");

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        var run = await new Forecaster(archives).PublishAsync(Request(), cancel);
        switch (format)
        {
            case OutputFormat.Json:
                Output.WriteJson(RunView.Of(run.Header, run.Forecasts, null));
                break;
            case OutputFormat.Csv:
                Csv.WriteForecasts(Output, run.Header, run.Forecasts);
                break;
            default:
                Output.WriteForecasts(run);
                break;
        }

        return Finish(run);
    }
}
