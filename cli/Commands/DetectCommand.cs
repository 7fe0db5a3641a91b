using System.Globalization;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Detecting;

namespace Bellwether.Cli.Commands;

internal sealed class DetectCommand : StoreCommand
{
    private const string NoRanges = "none";

    private readonly Func<string> _dataset;
    private readonly Func<UnusualQuery> _query;
    private readonly Func<DateOnly?> _asOf;
    private readonly Func<string?> _falseAlarms;
    private readonly Func<int?> _leastCases;
    private readonly Func<string[]> _leaveOut;
    private readonly Func<bool> _save;
    private readonly Func<OutputFormat?> _format;

    public DetectCommand(Terminal terminal)
        : base("detect", "Hold the newest values against what was expected, and say which are unusual.", terminal)
    {
        _dataset = DatasetWord();
        var target = TextOption("--target", "Default: every signal that measures disease.");
        _asOf = AsOfOption();
        var from = DateOption("--from", "With --to, judge each period of a range as on its first release.");
        var to = DateOption("--to", "The last day of that range.");
        _query = () => new(target(), from(), to());
        _falseAlarms = TextOption("--false-alarms", "The percent of ordinary values that may be flagged. Default: 1.");
        _leastCases = WholeOption("--least-cases", "A smaller count is never unusual. Default: 1.", 1, int.MaxValue);
        _leaveOut = RepeatedOption(
            "--leave-out",
            $"Dates that set no expectation, as FROM..TO[:SIGNAL[:LOCATION]]; or {NoRanges}. They replace those saved."
        );
        _save = Flag("--save", "Keep these three settings for the dataset's nightly run, alerts, outlooks and API.");
        _format = ChoiceOption<OutputFormat>("--format", "Default: table. The others list ordinary values too.");
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        archives.RefuseFuture(_asOf());
        var today = await archives.SnapshotAsync(_dataset(), null, cancel);
        var dataset = today.Dataset with { Detection = SettingsFor(today) };
        var snapshot = await archives.Datasets.SnapshotAsync(dataset, _asOf() ?? today.AsOf, cancel);
        var view = await new UnusualQueries(archives).ViewAsync(snapshot, _query(), cancel);
        if (_save())
        {
            await archives.Datasets.SaveAsync(dataset, cancel);
            await archives.Journal.AddAsync(dataset.Name, $"Set detection: {InWords(view.Settings)}", null, cancel);
            Terminal.Remark($"Saved for '{dataset.Name}'. Forecasts and alerts follow from the next refresh.");
        }

        Terminal.Warn(view.Simulated ? ["Simulated data."] : []);
        switch (format)
        {
            case OutputFormat.Json:
                Output.WriteJson(view);
                break;
            case OutputFormat.Csv:
                FindingsCsv.Write(Output, view.Findings);
                break;
            default:
                WriteTable(view);
                break;
        }

        Terminal.Warn(
            from finding in view.Findings
            where finding.Surprise == Surprise.MissedReport
            select $"{finding.Signal} in {finding.Name}. {finding.Sentence(Language.English)}"
        );
        return ExitCode.Done;
    }

    private static string InWords(DetectionSettings settings) =>
        $"false alarms at most {Text.Readable(100 * settings.FalseAlarms)}%; at least "
        + Text.Count(settings.LeastCases, "case")
        + string.Concat(settings.LeftOut.Select(range => $"; without {range.InWords()}"));

    private static double ShareOf(string percent) =>
        double.TryParse(percent.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && value is >= 0.0001 and <= 25
            ? value / 100
            : throw BellwetherException.WrongCall(
                "false-alarms",
                $"--false-alarms is a percent from 0.0001 to 25, such as 0.5, not '{percent}'."
            );

    // Null, as it is stored, if nothing has ever been set.
    private DetectionSettings? SettingsFor(Snapshot snapshot)
    {
        var saved = snapshot.Dataset.DetectionOrUsual();
        var given = saved with
        {
            FalseAlarms = _falseAlarms() is { } percent ? ShareOf(percent) : saved.FalseAlarms,
            LeastCases = _leastCases() ?? saved.LeastCases,
        };
        if (_leaveOut() is [_, ..] texts)
        {
            var ranges = texts.Where(text => text != NoRanges).Select(text => LeftOutRange.Parse(text, "--leave-out"));
            given = UnusualQueries.Checked(given with { LeftOut = [.. ranges] }, snapshot);
        }

        return given == saved ? snapshot.Dataset.Detection : given;
    }

    private void WriteTable(UnusualView view)
    {
        Output.WriteLine(view.Sentences[0]);
        if (view.Unusual > 0)
        {
            Output.WriteTable(
                ["signal", "location", "chance", "reported"],
                from finding in view.Findings
                where finding.Unusual
                let odds = finding.Chance < 1e-6
                    ? "under 1 in a million"
                    : $"1 in {Text.Readable(Text.Significant(1 / finding.Chance, 2))}"
                select new[] { finding.Signal, finding.Name, odds, finding.Comparison }
            );
        }

        foreach (var caveat in view.Sentences.Skip(1))
        {
            Output.WriteLine(caveat);
        }

        Output.WriteLine($"Settings: {InWords(view.Settings)}.");
    }
}
