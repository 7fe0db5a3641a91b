using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Hubverse;
using Bellwether.Formats.Profiles;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Submitting;

namespace Bellwether.Cli.Commands;

internal sealed class SubmitCommand : StoreCommand
{
    private const string SchemaFile = "model-metadata-schema.json";

    private readonly Func<string?> _dataset;
    private readonly Func<Hub?> _hub;
    private readonly Func<string?> _mapping;
    private readonly Func<string?> _model;
    private readonly Func<DateOnly?> _roundDate;
    private readonly Func<DateOnly?> _asOf;
    private readonly Func<string> _tasks;
    private readonly Func<string?> _metadata;
    private readonly Func<string?> _out;
    private readonly Func<string[]> _check;
    private readonly Func<HubFileFormat?> _format;

    public SubmitCommand(Terminal terminal)
        : base(
            "submit",
            "Write a forecast file and its metadata for a hub, once they pass its rules. Nothing is sent.",
            terminal
        )
    {
        _dataset = OptionalDatasetWord($"Default: {UsRespiratory.Dataset}.");
        _hub = ChoiceOption<Hub>("--hub", "One of CDC's hubs.");
        _mapping = TextOption("--mapping", "For any other hub: YAML that gives each target's signal and unit.");
        _model = TextOption("--model", "Default: the best that has been trained.");
        _roundDate = DateOption("--reference-date", "The round. Default: the one under way on the as-of date.");
        _asOf = DateOption(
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
        _format = ChoiceOption<HubFileFormat>(
            "--format",
            "Default: csv, unless the admin.json beside --tasks takes only parquet."
        );
        _check = ListOption("--check", "Check these forecast files against --tasks, and write nothing.");
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var config = UserFile.Read(_tasks(), file => HubConfig.Read(_tasks(), file));
        if (_check() is [_, ..] paths)
        {
            return Check(paths, config, ReadMapping() ?? CdcHubs.All);
        }

        await WriteAsync(archives, config, ReadMapping() ?? throw Lacks("--hub", " or '--mapping'"), cancel);
        return ExitCode.Done;
    }

    private static BellwetherException Lacks(string option, string otherwise = "") =>
        BellwetherException.WrongCall(
            option,
            $"Option '{option}'{otherwise} is required, unless a file is given to --check."
        );

    private HubMapping? ReadMapping() =>
        (_hub(), _mapping()) switch
        {
            (null, null) => null,
            ({ } hub, null) => CdcHubs.MappingOf(hub),
            (null, { } path) => HubMappingFile.Read(path, UserFile.Text(path)),
            _ => throw BellwetherException.WrongCall("mapping", "Give --hub or --mapping, not both."),
        };

    /// <summary>Checks every file, whatever became of those before it.</summary>
    private int Check(string[] paths, HubConfig config, HubMapping mapping)
    {
        if (_dataset() is { } stray)
        {
            Terminal.Warn([$"'{stray}' was not checked: files go after --check."]);
        }

        if (config.Rounds.Any(round => round.Tasks.Any(rules => mapping.HorizonZeroEndsIn(round, rules) is null)))
        {
            Terminal.Warn(["End dates are checked only against each other. Pass a --mapping with horizon_zero_ends."]);
        }

        var checker = new HubChecker(config, mapping);
        var exit = ExitCode.Done;
        foreach (var path in paths)
        {
            try
            {
                var isParquet = path.EndsWith(".parquet", StringComparison.Ordinal);
                HubAdmin.Beside(_tasks()).Choose(isParquet ? HubFileFormat.Parquet : HubFileFormat.Csv);
                var rows = UserFile.Read(path, file =>
                {
                    var read = HubRow.ReadExactly(path, file, checker.RoundOf(path).Columns);
                    if (isParquet)
                    {
                        HubParquet.CheckTypes(path, file, config);
                    }

                    return read;
                });
                checker.Check(path, rows);
                Output.WriteLine($"{path}: its {Text.Count(rows.Count, "row")} pass {config.Name}.");
            }
            catch (BellwetherException fault) when (fault.Fault == Fault.BadData)
            {
                var named = fault.Message.StartsWith(path, StringComparison.Ordinal) ? "" : $"{path}: ";
                Terminal.Error.WriteLine($"error: {named}{fault.Message}");
                exit = ExitCode.Failed;
            }
        }

        return exit;
    }

    private async Task WriteAsync(Archives archives, HubConfig config, HubMapping mapping, CancellationToken cancel)
    {
        var request = new SubmissionRequest(_dataset() ?? UsRespiratory.Dataset, _model(), _roundDate(), _asOf());
        var format = HubAdmin.Beside(_tasks()).Choose(_format());
        var teamPath = _metadata() ?? throw Lacks("--metadata");
        var team = HubMetadata.ReadTeam(teamPath, UserFile.Text(teamPath), mapping.TeamFields);
        var schemaPath = Path.Combine(Path.GetDirectoryName(_tasks()) ?? "", SchemaFile);
        var schema = File.Exists(schemaPath)
            ? await HubMetadata.ReadSchemaAsync(schemaPath, UserFile.Text(schemaPath), cancel)
            : null;

        var submission = await new Submitter(archives, config, mapping).PrepareAsync(request, cancel);
        submission.Runs.ToList().ForEach(Terminal.WarnOf);
        Terminal.Warn(submission.Warnings);

        var metadata = HubMetadata.Of(teamPath, team, submission.Description(), schema);
        Terminal.Warn(metadata.Check(schemaPath, schema, config));
        var (folder, id) = (_out() ?? "", metadata.ModelId);
        var forecastPath = Path.Combine(
            folder,
            "model-output",
            id,
            $"{submission.RoundDate.Iso()}-{id}.{format.Name()}"
        );
        new HubChecker(config, mapping).Check(forecastPath, submission.Rows);

        await using (var file = Create(forecastPath))
        {
            if (format == HubFileFormat.Parquet)
            {
                await HubParquet.WriteAsync(file, submission.Rows, config, cancel);
            }
            else
            {
                await using var text = new StreamWriter(file);
                HubRow.Write(text, submission.Rows);
            }
        }

        await using (var yaml = new StreamWriter(Create(Path.Combine(folder, "model-metadata", $"{id}.yml"))))
        {
            await yaml.WriteAsync(metadata.ToYaml());
        }

        foreach (var run in submission.Runs.Select(run => run.Header))
        {
            Terminal.Remark(
                $"{run.Target}: {run.Model} version {run.ModelVersion}, as of {run.AsOf.Iso()}; stored as run {run.Id}."
            );
        }
    }

    private FileStream Create(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        Output.WriteLine(path);
        return File.Create(path);
    }
}
