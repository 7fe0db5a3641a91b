using System.Globalization;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Writing;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Cli.Commands;

/// <summary>A command that runs a stored model.</summary>
internal abstract class RunCommand : StoreCommand
{
    protected RunCommand(string name, string description, Terminal terminal) : base(name, description, terminal)
    {
        var (dataset, target) = (DatasetWord(), RequiredOption("--target", "The signal to forecast."));
        var model = TextOption("--model", "Default: the best that has been trained.");
        var (step, asOf, location) = (StepOption(), AsOfOption(), TextOption("--location", "Print one location. Default: all."));
        Request = () => new(dataset(), target(), model(), step(), asOf(), location());
    }

    protected Func<ForecastRequest> Request { get; }

    /// <summary>Reports a run's warnings and withheld locations. A run in which every location was withheld has failed.</summary>
    protected int Finish(Run run)
    {
        Terminal.Warn(run.Header.Warnings);
        Terminal.Warn(run.Forecasts.SelectMany(forecast => forecast.Warnings, (forecast, warning) => (forecast.Location, Text: warning))
            .GroupBy(warning => warning.Text, warning => warning.Location)
            .Select(same => $"{(same.Count() > 5 ? Text.Count(same.Count(), "location") : string.Join(", ", same))}: {same.Key}"));
        Terminal.Warn(run.Header.Withheld.Select(withheld => $"{withheld.Location} is withheld. {withheld.Reason}"));
        return run.Forecasts.Count > 0 ? CommandLine.Done : throw BellwetherException.BadData("No location could be forecast; the reasons are above.");
    }
}

internal sealed class ForecastCommand : RunCommand
{
    private readonly Func<OutputFormat?> _format;

    public ForecastCommand(Terminal terminal) : base("forecast", "Forecast every location, publish the run, and print it.", terminal) =>
        _format = ChoiceOption<OutputFormat>("--format", "Default: table.");

    protected override async Task<int> RunAsync(Depot depot, CancellationToken cancel)
    {
        var format = _format();
        var run = await new Forecaster(depot).PublishAsync(Request(), cancel);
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

internal sealed class ExplainCommand : RunCommand
{
    private readonly Func<ReportFormat?> _format;

    public ExplainCommand(Terminal terminal) : base("explain", "Say why a forecast is what it is. Nothing is published.", terminal) =>
        _format = ChoiceOption<ReportFormat>("--format", "table gives the sentences, json the figures as well. Default: table.");

    protected override async Task<int> RunAsync(Depot depot, CancellationToken cancel)
    {
        var format = _format();
        var run = (await new Forecaster(depot).PrepareAsync(Request(), cancel)).Run();
        if (format == ReportFormat.Json)
        {
            Output.WriteJson(RunView.Of(run.Header, null, run.Explanations));
        }
        else
        {
            Output.WriteExplanations(run);
        }

        return Finish(run);
    }
}

internal sealed class ScenarioCommand : RunCommand
{
    private readonly Func<string[]> _changes;
    private readonly Func<DateOnly?> _from;
    private readonly Func<ReportFormat?> _format;

    public ScenarioCommand(Terminal terminal) : base("scenario", "Forecast with covariates changed, beside the unchanged run. Nothing is published.", terminal)
    {
        _changes = RepeatedOption("--change", "COVARIATE=-20% changes it by a share; COVARIATE=3 holds it at a value.");
        (_from, _format) = (DateOption("--from", "The first day of the changes. Default: the day after the as-of date."), ChoiceOption<ReportFormat>("--format", "Default: table."));
    }

    protected override async Task<int> RunAsync(Depot depot, CancellationToken cancel)
    {
        var (format, changes) = (_format(), _changes().Select(Parse).ToList());
        var result = Scenarios.Run(await new Forecaster(depot).PrepareAsync(Request(), cancel, needsLevers: true), changes);
        if (format == ReportFormat.Json)
        {
            Output.WriteJson(result);
        }
        else
        {
            Output.WriteTable(
                ["location", "date", "unchanged", "scenario", "difference"],
                result.Differences.Select(row => new[] { row.Location, row.TargetEndDate.Iso(), Text.Readable(row.Unchanged), Text.Readable(row.Scenario), Text.Readable(row.Difference) }));
            result.Warnings.ToList().ForEach(Output.WriteLine);
        }

        Terminal.Warn([.. result.Unchanged.Warnings, .. result.Unchanged.Withheld.Select(withheld => $"{withheld.Location} is withheld. {withheld.Reason}")]);
        return result.Differences.Count > 0 ? CommandLine.Done : CommandLine.Failed;
    }

    private CovariateChange Parse(string change) =>
        change.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var amount] && double.TryParse(amount.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? amount.EndsWith('%') ? new(name, _from(), Scale: (100 + number) / 100) : new(name, _from(), Value: number)
            : throw BellwetherException.WrongCall("change", $"--change is written like mobility=-20% or policy-school-closing=3, not '{change}'.");
}
