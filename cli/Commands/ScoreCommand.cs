using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Hubverse;
using Bellwether.Models.Baseline;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Scoring;

namespace Bellwether.Cli.Commands;

internal sealed class ScoreCommand : StoreCommand
{
    private static readonly string[] Extensions = [".csv", ".csv.gz", ".parquet"];

    private readonly Func<ScoreRequest> _request;
    private readonly Func<string[]> _files;
    private readonly Func<ReportFormat?> _format;

    public ScoreCommand(Terminal terminal)
        : base("score", "Score published forecasts, and anyone's hubverse files, against the stored values.", terminal)
    {
        var dataset = DatasetWord();
        _files = Words(
            "file",
            "Hubverse files, or folders of them. A file's name gives its model, as in 2025-01-11-team-model.csv."
        );
        var (target, step) = (
            TextOption("--target", "The signal. It may be left out if there is only one."),
            StepOption()
        );
        var (location, against) = (
            TextOption("--location", "One location. Default: all."),
            TextOption("--against", "The model to compare with. Default: baseline.")
        );
        var asOf = DateOption("--as-of", "Score against the values released by this date. Default: today.");
        _format = ChoiceOption<ReportFormat>(
            "--format",
            "json also compares every pair, and gives each horizon and date. Default: table."
        );
        _request = () => new(dataset(), target(), step(), location(), against() ?? BaselineModel.Id, asOf());
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var (request, format) = (_request(), _format());
        List<TeamForecasts> teams =
        [
            .. _files().SelectMany(FilesIn).Select(path => UserFile.Read(path, file => TeamForecasts.Read(path, file))),
        ];
        Terminal.Warn(
            teams
                .GroupBy(team => team.Model, team => team.Incomplete)
                .Where(model => model.Sum() > 0)
                .Select(model =>
                    $"{model.Key}: {Text.Count(model.Sum(), "forecast")} without all 23 quantiles cannot be scored."
                )
        );
        var record = await new ScoreKeeper(archives).CompareAsync(request, teams, cancel);
        if (format == ReportFormat.Json)
        {
            Output.WriteJson(record);
        }
        else
        {
            Output.WriteTrackRecord(record);
        }

        return ExitCode.Done;
    }

    public static IEnumerable<string> FilesIn(string path) =>
        !Directory.Exists(path) ? [path]
        : Directory
            .EnumerateFiles(path, "*", SearchOption.AllDirectories)
            .Where(file => Extensions.Any(extension => file.EndsWith(extension, StringComparison.OrdinalIgnoreCase)))
            .Order(StringComparer.Ordinal)
            .ToList()
            is [_, ..] files
            ? files
        : throw BellwetherException.BadData($"{path}: the folder has no CSV or Parquet file.");
}
