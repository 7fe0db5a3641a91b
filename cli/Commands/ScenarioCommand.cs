using System.Globalization;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models.Forecasting;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Cli.Commands;

internal sealed class ScenarioCommand : RunCommand
{
    private readonly Func<string[]> _changes;
    private readonly Func<DateOnly?> _from;
    private readonly Func<ReportFormat?> _format;

    public ScenarioCommand(Terminal terminal)
        : base(
            "scenario",
            "Forecast with covariates changed, beside the unchanged run. Nothing is published.",
            terminal
        )
    {
        _changes = RepeatedOption("--change", "COVARIATE=-20% changes it by a share; COVARIATE=3 holds it at a value.");
        (_from, _format) = (
            DateOption("--from", "The first day of the changes. Default: the day after the as-of date."),
            ChoiceOption<ReportFormat>("--format", "Default: table.")
        );
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var (format, changes) = (_format(), _changes().Select(Parse).ToList());
        var result = Scenarios.Run(
            await new Forecaster(archives).PrepareAsync(Request(), cancel, needsLevers: true),
            changes
        );
        if (format == ReportFormat.Json)
        {
            Output.WriteJson(result);
        }
        else
        {
            Output.WriteTable(
                ["location", "date", "unchanged", "scenario", "difference"],
                result.Differences.Select(row =>
                    new string[]
                    {
                        row.Location,
                        row.TargetEndDate.Iso(),
                        Text.Readable(row.Unchanged),
                        Text.Readable(row.Scenario),
                        Text.Readable(row.Difference),
                    }
                )
            );
            result.Warnings.ToList().ForEach(Output.WriteLine);
        }

        Terminal.Warn([
            .. result.Unchanged.Warnings,
            .. result.Unchanged.Withheld.Select(withheld => $"{withheld.Location} is withheld. {withheld.Reason}"),
        ]);
        return result.Differences.Count > 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private CovariateChange Parse(string change) =>
        change.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var amount]
        && double.TryParse(amount.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? amount.EndsWith('%')
                ? new(name, _from(), Scale: (100 + number) / 100)
                : new(name, _from(), Value: number)
            : throw BellwetherException.WrongCall(
                "change",
                $"--change is written like mobility=-20% or policy-school-closing=3, not '{change}'."
            );
}
