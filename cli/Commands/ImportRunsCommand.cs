using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Ingesting;

namespace Bellwether.Cli.Commands;

internal sealed class ImportRunsCommand : StoreCommand
{
    private readonly Func<string[]> _files;
    private readonly Func<RunImport> _import;

    public ImportRunsCommand(Terminal terminal)
        : base("import", "Store hubverse files as the forecasts of a model that is run elsewhere.", terminal)
    {
        var dataset = DatasetWord();
        _files = Words("file", "Hubverse files, with any quantile levels, or folders of them.");
        var name = RequiredOption("--name", "The model's name.");
        var target = TextOption("--target", "The signal, if the files call it something else.");
        var asSubmitted = Flag(
            "--as-submitted",
            "Count each as known from the day before its reference date, and not from today."
        );
        var supersede = Flag("--supersede", "Correct forecasts that are stored already.");
        _import = () => new(dataset(), name(), target(), asSubmitted(), supersede());
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var import = _import();
        var result = await new RunImporter(archives, import).ImportAsync(
            _files().SelectMany(ScoreCommand.FilesIn),
            cancel
        );
        Terminal.Warn(result.Remarks.Distinct());
        Output.WriteLine($"{import.Name}: {Text.Count(result.Rounds, "round")} read, of which {result.NewRounds} new.");
        return ExitCode.Done;
    }
}
