using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Formats.Writing;
using Bellwether.Models.Baseline;
using Bellwether.Models.Prior;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Reports;

namespace Bellwether.Cli.Commands;

internal sealed class ForecastCommand : RunCommand
{
    private readonly Func<OutputFormat?> _format;
    private readonly Func<Extras> _extras;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Forecast every location, publish the run, and print it. It takes --target all.", terminal)
    {
        _format = ChoiceOption<OutputFormat>("--format", "Default: table.");
        _extras = ExtrasOptions();
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        var request = Request() with { PeakWindow = _extras().Window };
        archives.RefuseFuture(request.AsOf);
        var snapshot = await archives.SnapshotAsync(request.Dataset, request.AsOf, cancel);
        if (Diseases.AreMeantBy(request.Target, snapshot))
        {
            return await ForecastAllAsync(new(archives), snapshot, request, cancel);
        }

        var run = await new Forecaster(archives).PublishAsync(request, cancel);
        switch (format)
        {
            case OutputFormat.Json:
                Output.WriteJson(ViewOf(run));
                break;
            case OutputFormat.Csv:
                Csv.WriteForecasts(Output, run.Header, run.Forecasts, _extras().Rows);
                break;
            default:
                Output.WriteForecasts(run);
                break;
        }

        return Finish(run);
    }

    private RunView ViewOf(Run run) =>
        RunView.Of(
            run.Header,
            _extras().Rows.Contains(Extra.Samples)
                ? [.. run.Forecasts.Select(each => each.WithPaths())]
                : run.Forecasts,
            null
        );

    // Forty tables would not be read, so each disease gets its headline.
    private async Task<int> ForecastAllAsync(
        Forecaster forecaster,
        Snapshot snapshot,
        ForecastRequest request,
        CancellationToken cancel
    )
    {
        List<Run> runs = [];
        var exit = await EveryDisease.DoAsync(snapshot, Terminal, async target =>
        {
            var own = request with { Target = target };
            var isUntrained =
                own.Model is null
                && (await forecaster.PrepareAsync(own, cancel)).Model.Manifest.Model == BaselineModel.Id;
            var run = await forecaster.PublishAsync(isUntrained ? own with { Model = PriorModel.Id } : own, cancel);
            runs.Add(run);
            if (run.Forecasts.Count == 0)
            {
                throw BellwetherException.BadData("No location could be forecast.");
            }
        });
        switch (_format())
        {
            case OutputFormat.Json:
                Output.WriteJson(new { runs = runs.ConvertAll(ViewOf) });
                break;
            case OutputFormat.Csv:
                Output.Write(Csv.ForecastHeader);
                runs.ForEach(run => Csv.WriteForecastRows(Output, run.Header, run.Forecasts, _extras().Rows));
                break;
            default:
                foreach (var run in runs)
                {
                    Output.WriteLine($"{run.Header.Target}, by {run.Header.Model}");
                    Output.WriteIndented(Overview.Of(snapshot, run.Header, run.Forecasts, [], Telling.Usual).Headline);
                }

                break;
        }

        Terminal.Warn(runs.SelectMany(run => run.Header.Warnings).Distinct());
        Terminal.Warn(
            runs.SelectMany(run => Terminal.LocalWarningsOf(run), (run, warning) => $"{run.Header.Target}, {warning}")
        );
        return exit;
    }
}
