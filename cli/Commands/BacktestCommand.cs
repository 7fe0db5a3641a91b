using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Alerting;
using Bellwether.Training.Backtesting;

namespace Bellwether.Cli.Commands;

internal sealed class BacktestCommand : RecipeCommand
{
    private readonly Func<string> _from;
    private readonly Func<string> _to;
    private readonly Func<string> _out;
    private readonly Func<int?> _every;
    private readonly Func<int?> _retrainEvery;
    private readonly Func<Extras> _extras;
    private readonly Func<string?> _alert;
    private readonly Func<DayOfWeek?> _deadline;

    public BacktestCommand(Terminal terminal)
        : base(
            "backtest",
            "Forecast past dates from the data as they stood, and score the result beside the baseline.",
            terminal
        )
    {
        (_from, _to) = (
            RequiredOption("--from", "The first reference date."),
            RequiredOption("--to", "The last reference date.")
        );
        _out = RequiredOption("--out", "The folder that gets a CSV file for each reference date.");
        _every = WholeOption(
            "--every",
            "Days between reference dates; by month, months. Default: a week, or a month.",
            1,
            3650
        );
        _retrainEvery = WholeOption("--retrain-every", "Rounds between trainings. Default: 1.", 1, 10_000);
        _extras = ExtrasOptions();
        _deadline = ChoiceOption<DayOfWeek>(
            "--deadline",
            "The weekday on which each round closes. Default: the day before its reference date."
        );
        _alert = TextOption(
            "--alert",
            "An alert rule of the dataset, to see how often it would have been right, and how early."
        );
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var plan = new BacktestPlan(
            await ReadRecipeAsync(archives, cancel),
            Dates.Parse(_from(), "--from"),
            Dates.Parse(_to(), "--to"),
            _every(),
            _retrainEvery() ?? 1
        )
        {
            WithOutlooks = _extras().Rows.Count > 0 || _alert() is not null,
            PeakWindow = _extras().Window,
            Deadline = _deadline(),
        };
        var history = await archives.Datasets.HistoryAsync(await archives.Datasets.GetAsync(Dataset(), cancel), cancel);
        var truth = history.AsOf(archives.Clock.Today());
        var trial = _alert() is { } name
            ? new AlertTrial(await new Alerter(archives).RuleAsync(Dataset(), name, cancel), plan.Recipe.Target)
            : null;
        var result = Terminal.WithProgress($"Backtesting {plan.Recipe.Model}", progress =>
            Backtest.Run(history, truth, plan, run => Keep(run, trial), progress, cancel)
        );
        Output.WriteLine($"{Text.Count(result.Rounds, "round")} written to {_out()}.");
        foreach (var warning in result.Warnings)
        {
            Output.WriteLine(warning);
        }

        if (result.Scores is var (ours, baseline))
        {
            Output.WriteLine(
                "Scored against the newest values stored, "
                    + $"on the {Text.Count(ours.Tasks, "task")} that both models forecast:"
            );
            Output.WriteScores([(plan.Recipe.Model, ours), ("baseline", baseline)], baseline);
        }
        else if (result.Classes.Count > 0)
        {
            Output.WriteClassScores(result.Classes);
        }
        else
        {
            Output.WriteLine("Nothing could be scored: the store has no values for the dates that were forecast.");
        }

        Output.WriteOutlookScores(result.Outlooks);
        Output.WriteIndented(trial?.Verdict(truth) ?? []);
        return ExitCode.Done;
    }

    private void Keep(Run run, AlertTrial? trial)
    {
        trial?.Add(run);
        Directory.CreateDirectory(_out());
        using var file = new StreamWriter(
            Path.Combine(_out(), $"{run.Header.ReferenceDate.Iso()}-{run.Header.Model}.csv")
        );
        Csv.WriteForecasts(file, run.Header, run.Forecasts, _extras().Rows);
    }
}
