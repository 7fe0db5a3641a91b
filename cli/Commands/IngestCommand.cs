using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;

namespace Bellwether.Cli.Commands;

internal sealed class IngestCommand : ReadingCommand
{
    private readonly Func<string> _dataset;
    private readonly Func<string[]> _files;
    private readonly Func<bool> _dryRun;

    public IngestCommand(Terminal terminal)
        : base("ingest", "Store files as releases, or fetch a dataset's sources.", terminal)
    {
        _dataset = DatasetWord();
        _dryRun = Flag("--dry-run", "Store nothing. Show what was understood, and each signal's last values.");
        _files = Words(
            "file",
            "Files to read, or addresses to fetch now and every night. With none, the dataset's sources are fetched."
        );
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var (files, options) = (_files(), await OptionsAsync(archives, _dataset(), cancel));
        if (_dryRun() && files.All(IsAddress))
        {
            throw BellwetherException.WrongCall(
                "dry-run",
                "--dry-run takes files. To try an address, save its file first."
            );
        }

        if (files.All(IsAddress))
        {
            return (await FetchAsync(archives, options, files, cancel)).Any(feed => feed.Status == FetchStatus.Failed)
                ? ExitCode.Failed
                : ExitCode.Done;
        }

        (options, var read) = Read(
            files.Any(IsAddress) || NamesDhis2
                ? throw BellwetherException.WrongCall("file", "Ingest files and addresses in separate calls.")
                : files,
            options
        );
        await (
            _dryRun() ? RehearseAsync(archives, options, read, cancel) : StoreAsync(archives, options, read, cancel)
        );
        return ExitCode.Done;
    }
}
