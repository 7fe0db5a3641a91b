using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Hubverse;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Submitting;

namespace Bellwether.Cli.Commands;

internal sealed class SubmitCommand : StoreCommand
{
    private const string SchemaFile = "model-metadata-schema.json";

    private readonly Func<SubmissionRequest> _request;
    private readonly Func<string> _tasks;
    private readonly Func<string?> _metadata;
    private readonly Func<string?> _out;
    private readonly Func<string?> _check;

    public SubmitCommand(Terminal terminal)
        : base(
            "submit",
            "Write a forecast file and its metadata for one of CDC's hubs, once they pass its rules. Nothing is sent.",
            terminal
        )
    {
        var dataset = Words("dataset", $"Default: {Core.Releases.Dataset.Respiratory}.");
        var (hub, model) = (
            ChoiceOption<Hub>("--hub", "The hub."),
            TextOption("--model", "Default: the best that has been trained.")
        );
        var reference = DateOption("--reference-date", "The round. Default: the Saturday after the as-of date.");
        var asOf = DateOption(
            "--as-of",
            "Use only what had been released by this date. Default: today, or for an old round the day before it."
        );
        _tasks = RequiredOption("--tasks", $"The hub's tasks.json. The {SchemaFile} beside it is used too.");
        _metadata = TextOption(
            "--metadata",
            "Your team's part of the metadata, as YAML: team_name, team_abbr, model_contributors, website_url, license."
        );
        _out = TextOption(
            "--out",
            "The folder that gets model-output and model-metadata, such as a clone of the hub. Default: this one."
        );
        _check = TextOption("--check", "Check this forecast file against --tasks, and write nothing.");
        _request = () =>
            dataset() is { Length: <= 1 } named
                ? new(
                    named.FirstOrDefault(Core.Releases.Dataset.Respiratory),
                    hub() ?? throw Lacks("--hub"),
                    model(),
                    reference(),
                    asOf()
                )
                : throw BellwetherException.WrongCall("dataset", "Name one dataset.");
    }

    protected override async Task<int> RunAsync(Depot depot, CancellationToken cancel)
    {
        var config = UserFile.Read(_tasks(), file => HubConfig.Read(_tasks(), file));
        if (_check() is { } path)
        {
            var rows = UserFile.Read(path, file => HubRow.Read(path, file, strict: true));
            new HubChecker(config).Check(path, rows);
            Output.WriteLine($"{path}: its {Text.Count(rows.Count, "row")} pass {config.Name}.");
            return CommandLine.Done;
        }

        var (request, team) = (_request(), _metadata() ?? throw Lacks("--metadata"));
        var teamText = UserFile.Text(team);
        var submission = await new Submitter(depot, config).PrepareAsync(request, cancel);
        submission.Runs.ToList().ForEach(Terminal.WarnOf);
        Terminal.Warn(submission.Warnings);

        var metadata = new HubMetadata(team, teamText, submission.Description());
        var schema = Path.Combine(Path.GetDirectoryName(_tasks()) ?? "", SchemaFile);
        if (File.Exists(schema))
        {
            await metadata.CheckAsync(schema, UserFile.Text(schema), cancel);
        }
        else
        {
            Terminal.Warn([
                $"There is no {schema}, so the metadata were checked only for the fields that every hub needs.",
            ]);
        }

        var forecasts = Path.Combine(
            _out() ?? "",
            "model-output",
            metadata.ModelId,
            $"{submission.ReferenceDate.Iso()}-{metadata.ModelId}.csv"
        );
        new HubChecker(config).Check(forecasts, submission.Rows);
        Write(forecasts, file => HubRow.Write(file, submission.Rows));
        Write(Path.Combine(_out() ?? "", "model-metadata", $"{metadata.ModelId}.yml"), file =>
            file.Write(metadata.ToYaml())
        );
        foreach (var run in submission.Runs.Select(run => run.Header))
        {
            Terminal.Remark(
                $"{run.Target}: {run.Model} version {run.ModelVersion}, as of {run.AsOf.Iso()}; stored as run {run.Id}."
            );
        }

        return CommandLine.Done;
    }

    private static BellwetherException Lacks(string option) =>
        BellwetherException.WrongCall(option, $"Option '{option}' is required, unless a file is given to --check.");

    private void Write(string path, Action<TextWriter> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file = new StreamWriter(path);
        write(file);
        Output.WriteLine(path);
    }
}
