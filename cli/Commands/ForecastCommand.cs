using Bellwether.Cli.Printing;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Cli.Commands;

internal sealed class ForecastCommand : RunCommand
{
    private readonly Func<OutputFormat?> _format;
    private readonly Func<Extras> _extras;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Forecast every location, publish the run, and print it.", terminal)
    {
        _format = ChoiceOption<OutputFormat>("--format", "Default: table.");
        _extras = ExtrasOptions();
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        var extras = _extras();
        var run = await new Forecaster(archives).PublishAsync(Request() with { PeakWindow = extras.Window }, cancel);
        switch (format)
        {
            case OutputFormat.Json:
                Output.WriteJson(
                    RunView.Of(
                        run.Header,
                        extras.Rows.Contains(Extra.Samples)
                            ? [.. run.Forecasts.Select(each => each.WithPaths())]
                            : run.Forecasts,
                        null
                    )
                );
                break;
            case OutputFormat.Csv:
                Csv.WriteForecasts(Output, run.Header, run.Forecasts, extras.Rows);
                break;
            default:
                Output.WriteForecasts(run);
                break;
        }

        return Finish(run);
    }
}
