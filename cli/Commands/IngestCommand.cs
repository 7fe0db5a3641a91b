using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;

namespace Bellwether.Cli.Commands;

internal sealed class IngestCommand : ReadingCommand
{
    private readonly Func<string> _dataset;
    private readonly Func<string[]> _files;

    public IngestCommand(Terminal terminal)
        : base("ingest", "Store files as releases, or fetch a dataset's sources.", terminal)
    {
        _dataset = DatasetWord();
        _files = Words(
            "file",
            "Files to read, or addresses to fetch now and every night. With none, the dataset's sources are fetched."
        );
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var (files, options) = (_files(), await OptionsAsync(archives, _dataset(), cancel));
        if (files.All(IsAddress))
        {
            return (await FetchAsync(archives, options, files, cancel)).Any(feed => feed.Status == FetchStatus.Failed)
                ? ExitCode.Failed
                : ExitCode.Done;
        }

        (options, var read) = Read(
            files.Any(IsAddress)
                ? throw BellwetherException.WrongCall("file", "Ingest files and addresses in separate calls.")
                : files,
            options
        );
        await StoreAsync(archives, options, read, cancel);
        return ExitCode.Done;
    }
}
