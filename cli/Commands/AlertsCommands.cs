using System.CommandLine;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Alerting;

namespace Bellwether.Cli.Commands;

internal static class AlertsCommands
{
    public static Command Create(Terminal terminal) =>
        new("alerts", "Keep the rules that the nightly run applies.")
        {
            new List(terminal),
            new AddRule(terminal),
            new Remove(terminal),
        };

    private sealed class List : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<ReportFormat?> _format;

        public List(Terminal terminal)
            : base("list", "List the rules, and the alerts that are open.", terminal)
        {
            _dataset = DatasetWord();
            _format = ReportFormatOption();
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var view = await new Alerter(archives).ViewAsync(_dataset(), cancel);
            if (_format() == ReportFormat.Json)
            {
                Output.WriteJson(view);
                return ExitCode.Done;
            }

            Output.WriteTable(
                ["rule", "target", "locations", "condition", "chance"],
                from rule in view.Rules
                select new string[]
                {
                    rule.Name,
                    rule.Target,
                    string.Join(", ", rule.Locations.DefaultIfEmpty("all")),
                    rule.InWords(),
                    Text.Percent(rule.Chance),
                }
            );
            Output.WriteIndented(
                view.Open.Select(alert => $"{alert.Rule}, open since {alert.AsOf.Iso()}: {alert.Reason}")
            );
            return ExitCode.Done;
        }
    }

    private sealed class AddRule : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<string> _target;
        private readonly Func<string?> _name;
        private readonly Func<string[]> _locations;
        private readonly Func<AlertCondition?> _condition;
        private readonly Func<ActivityLevel?> _level;
        private readonly Func<int?> _percent;
        private readonly Func<int?> _within;

        public AddRule(Terminal terminal)
            : base("add", "Add a rule. By default it fires at an even chance of high within three periods.", terminal)
        {
            _dataset = DatasetWord();
            _target = RequiredOption("--target", "The signal that is forecast.");
            _name = TextOption("--name", "Default: the target and the condition.");
            _locations = RepeatedOption("--location", "A location to watch. Default: all.");
            _condition = ChoiceOption<AlertCondition>(
                "--on",
                "Reaching a level, growth, or beds passing the capacity. Default: level."
            );
            _level = ChoiceOption<ActivityLevel>("--level", "The level to reach. Default: high.");
            _percent = WholeOption("--chance", "The chance, in percent, at which it fires. Default: 50.", 1, 100);
            _within = WholeOption("--within", "For a level, how many periods ahead count. Default: 3.", 1, 90);
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var condition = _condition() ?? AlertCondition.Level;
            ActivityLevel? level = condition == AlertCondition.Level ? _level() ?? ActivityLevel.High : null;
            var name = Text.Hyphenated(_name() ?? $"{_target()} {level?.Name() ?? condition.Name()}");
            if (level == ActivityLevel.VeryLow || name.Length is 0 or > 80)
            {
                throw BellwetherException.WrongCall(
                    "level",
                    "A rule needs a level above very-low, and a name of 1 to 80 letters and digits."
                );
            }

            var rule = new AlertRule(
                name,
                _target(),
                _locations(),
                condition,
                level,
                (_percent() ?? 50) / 100.0,
                level is null ? 0 : _within() ?? 3
            );
            await new Alerter(archives).AddAsync(_dataset(), rule, cancel);
            Output.WriteLine(
                $"Added '{name}': a chance of {Text.Percent(rule.Chance)} of {rule.InWords()}. It is applied from "
                    + $"the next refresh."
            );
            return ExitCode.Done;
        }
    }

    private sealed class Remove : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<string> _rule;

        public Remove(Terminal terminal)
            : base("remove", "Remove a rule. What it has fired stays on record.", terminal)
        {
            _dataset = DatasetWord();
            _rule = Word("rule", "Its name.");
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var rule = await new Alerter(archives).RuleAsync(_dataset(), _rule(), cancel);
            await archives.Alerts.RemoveAsync(_dataset(), rule.Name, cancel);
            await archives.Journal.AddAsync(_dataset(), $"Removed alert rule {rule.Name}", null, cancel);
            Output.WriteLine($"Removed '{rule.Name}'.");
            return ExitCode.Done;
        }
    }
}
