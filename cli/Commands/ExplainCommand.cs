using Bellwether.Cli.Printing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Cli.Commands;

internal sealed class ExplainCommand : RunCommand
{
    private readonly Func<ReportFormat?> _format;

    public ExplainCommand(Terminal terminal)
        : base("explain", "Say why a forecast is what it is. Nothing is published.", terminal) =>
        _format = ChoiceOption<ReportFormat>(
            "--format",
            "table gives the sentences, json the figures as well. Default: table."
        );

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        var forecaster = new Forecaster(archives);
        var run = (await forecaster.PrepareAsync(Request(), cancel)).Run();
        var changes = await new Changes(archives, forecaster).OfAsync(run.Header, run.Forecasts, cancel);
        if (format == ReportFormat.Json)
        {
            Output.WriteJson(RunView.Of(run.Header, null, run.Explanations) with { Changes = changes });
        }
        else
        {
            Output.WriteExplanations(run, changes);
        }

        return Finish(run);
    }
}
