using System.Globalization;
using System.Text.RegularExpressions;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Measures;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Planning;

namespace Bellwether.Cli.Commands;

internal sealed partial class ScenarioCommand : RunCommand
{
    private readonly Func<Scenario> _scenario;
    private readonly Func<SeasonRequest> _request;
    private readonly Func<string?> _save;
    private readonly Func<string?> _forget;
    private readonly Func<ReportFormat?> _format;

    public ScenarioCommand(Terminal terminal)
        : base(
            "scenario",
            "Forecast with measures or covariates changed, beside the unchanged run. Nothing is published.",
            terminal
        )
    {
        var changes = RepeatedOption(
            "--change",
            "LEVER=-20% changes it by a share, LEVER=3 holds it at a value, coverage=-10pt moves it by points, "
                + "and campaign=-14d by days. "
                + "Add @FROM..TO for its own dates, and write coverage:GROUP for one group."
        );
        var from = DateOption(
            "--from",
            "The first day of the changes. Default: the day after the as-of date; for a vaccine, all its campaign."
        );
        var over = ChoiceOption<ScenarioSpan>(
            "--over",
            "Default: the season if a vaccine is changed, and otherwise the short forecast."
        );
        var (since, to) = (
            DateOption("--since", "The season's first day."),
            DateOption("--to", "The season's last day.")
        );
        var assumed = AssumedOptions();
        _scenario = () => new([.. changes().Select(change => Parse(change, from()))], over(), assumed());
        _request = () => new(Request(), since(), to());
        _save = TextOption(
            "--save",
            "Keep it under this name, for the page and the bulletin to show beside the season."
        );
        _forget = TextOption("--forget", "Drop the saved scenario of this name, and run none.");
        _format = ReportFormatOption();
    }

    [GeneratedRegex(
        @"^(?<lever>[^:=]+)(:(?<group>.+))?=\s*(?<number>[-+.\deE]+)\s*(?<unit>%|pt|d)?(@(?<from>[-\d]*)(\.\.(?<to>[-\d]*))?)?$"
    )]
    private static partial Regex Change { get; }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var (saved, request) = (new SavedScenarios(archives), _request());
        if (_forget() is { } name)
        {
            await saved.ForgetAsync(request.Forecast.Dataset, request.Forecast.Target, name, cancel);
            Output.WriteLine($"Dropped the scenario '{name}'.");
            return ExitCode.Done;
        }

        var (format, scenario) = (_format(), _scenario());
        var result = await Scenarios.RunAsync(archives, new(archives), request, scenario, Language.English, cancel);
        if (_save() is { } newName)
        {
            await saved.SaveAsync(request.Forecast.Dataset, new(newName, result.Unchanged.Target, scenario), cancel);
            Terminal.Remark($"Saved as '{newName}'.");
        }

        if (format == ReportFormat.Json)
        {
            Output.WriteJson(result);
        }
        else
        {
            Output.WriteScenario(result);
        }

        Terminal.Warn([
            .. result.Unchanged.Warnings,
            .. result.Unchanged.Withheld.Select(withheld => $"{withheld.Location} is withheld. {withheld.Reason}"),
        ]);
        return result.Differences.Count > 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static CovariateChange Parse(string text, DateOnly? from)
    {
        var parts = Change.Match(text.Trim()).Groups;
        var (lever, unit) = (parts["lever"].Value.Trim(), parts["unit"].Value);
        if (
            !double.TryParse(parts["number"].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || (unit == "d") != (lever == Levers.Campaign)
        )
        {
            throw BellwetherException.WrongCall(
                "change",
                $"--change is written like mobility=-20%, policy-school-closing=3, "
                    + $"coverage=-10pt or campaign=-14d, not '{text}'."
            );
        }

        // With no sign, coverage=60% would otherwise be three fifths more.
        var isLevel =
            unit == ""
            || (
                unit == "%"
                && lever is Levers.Coverage or Levers.Effectiveness
                && parts["number"].Value is not ['+' or '-', ..]
            );
        return new(
            lever,
            DateOf("from") ?? from,
            !isLevel && unit == "%" ? (100 + number) / 100 : null,
            isLevel ? number : null
        )
        {
            Shift = unit is "pt" or "d" ? number : null,
            To = DateOf("to"),
            Group = parts["group"].Success ? parts["group"].Value.Trim() : null,
        };

        DateOnly? DateOf(string end) => parts[end].Length > 0 ? Dates.Parse(parts[end].Value, "change") : null;
    }

    private Func<Assumed> AssumedOptions()
    {
        var coverage = RepeatedOption(
            "--coverage",
            "Vaccination as it is: [GROUP=][DATE=]PERCENT. Default: what was ingested."
        );
        var effectiveness = RepeatedOption(
            "--effectiveness",
            "Against the target: [GROUP=]PERCENT. Default: what was ingested."
        );
        var campaign = DateOption("--campaign", "The campaign's first day. Default: the season's start.");
        var blocking = TextOption(
            "--blocking",
            "The percentage of the vaccine's protection that stops infection. Default: 0% to 70%."
        );
        var generation = TextOption(
            "--generation",
            "The generation interval in days, as MEAN,SD. Default: the disease's."
        );
        return () =>
            new()
            {
                Coverage = coverage(),
                Effectiveness = effectiveness(),
                Campaign = campaign(),
                Blocking = blocking(),
                Generation = generation(),
            };
    }
}
