using System.CommandLine;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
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

            var snapshot = await archives.SnapshotAsync(_dataset(), null, cancel);
            Output.WriteTable(
                ["rule", "target", "locations", "condition", "chance"],
                from rule in view.Rules
                select new string[]
                {
                    rule.Name,
                    rule.Target,
                    string.Join(", ", rule.Locations.DefaultIfEmpty("all")),
                    rule.InWords(Language.English, snapshot.StepsOf(rule.Target).Cast<Step?>().FirstOrDefault()),
                    rule.NeedsForecast() ? Text.Percent(rule.Chance) : "",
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
            : base(
                "add",
                "Add a rule. By default it fires at high, or at an even chance of it within three periods.",
                terminal
            )
        {
            _dataset = DatasetWord();
            _target = RequiredOption("--target", "The signal to watch, or all for every disease.");
            _name = TextOption("--name", "Default: the target and the condition.");
            _locations = RepeatedOption("--location", "A location to watch. Default: all.");
            _condition = ChoiceOption<AlertCondition>(
                "--on",
                "A level, growth, beds over the capacity, an unusual value, or any case. Default: level."
            );
            _level = ChoiceOption<ActivityLevel>("--level", "The level to reach. Default: high.");
            _percent = WholeOption(
                "--chance",
                "The chance, in percent, at which it fires. Default: 50; for growth, 75.",
                1,
                100
            );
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

            // A flat series has an even chance of growth, so that rule waits for the label "likely growing".
            var percent = condition switch
            {
                AlertCondition.Unusual or AlertCondition.AnyCase => 100,
                AlertCondition.Growth => _percent() ?? 75,
                _ => _percent() ?? 50,
            };
            var within = level is null ? 0 : _within() ?? 3;
            var rule = new AlertRule(name, _target(), _locations(), condition, level, percent / 100.0, within);
            var obstacles = await new Alerter(archives).AddAsync(_dataset(), rule, cancel);
            var snapshot = await archives.SnapshotAsync(_dataset(), null, cancel);
            var chance = rule.NeedsForecast() ? $"a chance of {Text.Percent(rule.Chance)} of " : "";
            var present = level is null ? "" : ", or that level now";
            var step = snapshot.StepsOf(rule.Target).Cast<Step?>().FirstOrDefault();
            var words = rule.InWords(Language.English, step);
            Output.WriteLine($"Added '{name}': {chance}{words}{present}. It is applied from the next refresh.");
            Terminal.Warn(obstacles);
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
