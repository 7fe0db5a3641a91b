using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Ingesting;

namespace Bellwether.Cli.Commands;

/// <summary>A command that reads files or feeds into a dataset.</summary>
internal abstract class ReadingCommand : MappingCommand
{
    private readonly Func<DateOnly?> _asOf;
    private readonly Func<int?> _backdate;
    private readonly Func<Level?> _level;
    private readonly Func<DayOfWeek?> _weekEnd;
    private readonly Func<bool> _supersede;

    protected ReadingCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        _asOf = DateOption("--as-of", "The release date of files with no as_of column. Default: today.");
        _backdate = WholeOption(
            "--backdate",
            "Count each value as released this many days after its date. Results then say \"revised data\".",
            0,
            3650
        );
        _level = ChoiceOption<Level>(
            "--level",
            "Which rows of a publisher's file a new dataset takes. Default: state."
        );
        _weekEnd = ChoiceOption<DayOfWeek>(
            "--week-end",
            "The day on which a new dataset's weeks end. Default: that of the file, else saturday."
        );
        _supersede = Flag("--supersede", "Accept a file that corrects a stored release of the same day.");
    }

    protected static bool IsAddress(string source) =>
        source.StartsWith("http://", StringComparison.Ordinal)
        || source.StartsWith("https://", StringComparison.Ordinal);

    protected async Task<ReadOptions> OptionsAsync(Depot depot, string dataset, CancellationToken cancel)
    {
        if (_asOf() is not null && _backdate() is not null)
        {
            throw BellwetherException.WrongCall("backdate", "Give --as-of or --backdate, not both.");
        }

        var mapping = ReadMapping();
        return await new Ingestion(depot).OptionsAsync(dataset, _level(), _weekEnd(), cancel) with
        {
            Given = new(_asOf(), _backdate()),
            Mapping = mapping,
        };
    }

    protected (ReadOptions Options, IReadOnlyList<FileContents> Files) Read(string[] paths, ReadOptions options) =>
        Terminal.WithProgress("Reading", progress => options.Settle(settled =>
            {
                List<FileContents> files = [];
                foreach (var path in paths)
                {
                    files.Add(Ingestion.Read(path, settled));
                    progress.Report((double)files.Count / paths.Length);
                }

                return files;
            }));

    protected async Task StoreAsync(
        Depot depot,
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        CancellationToken cancel
    )
    {
        Output.WriteIngested(await new Ingestion(depot).StoreAsync(options, files, _supersede(), cancel));
        SaveMapping(files[0].Mapping);
        await Output.FlushAsync(cancel);
    }

    /// <summary>
    /// Fetches the given addresses and makes them feeds; with none, fetches the dataset's feeds. Returns how each
    /// fared.
    /// </summary>
    protected async Task<IReadOnlyList<Fetched>> FetchAsync(
        Depot depot,
        ReadOptions options,
        string[] addresses,
        CancellationToken cancel
    )
    {
        if (options.Given != default)
        {
            throw BellwetherException.WrongCall(
                "as-of",
                "A download is released on the day it is fetched; --as-of and --backdate are for files."
            );
        }

        if (addresses.Length == 0 && options.Mapping != Mapping.None)
        {
            Terminal.Warn([
                "Options on how to read a file have no effect here: each feed is read as when it was added.",
            ]);
        }

        using var fetcher = new Fetcher(depot, Sources);
        Terminal.Remark($"Fetching the sources of {options.Dataset.Name}");
        List<Fetched> fetched =
            addresses.Length > 0 ? [] : [.. await fetcher.FetchAllAsync(options.Dataset, addBuiltIn: true, cancel)];
        foreach (var address in addresses)
        {
            var url = Uri.TryCreate(address, UriKind.Absolute, out var parsed)
                ? parsed
                : throw BellwetherException.WrongCall("file", $"'{address}' is not an address.");
            fetched.Add(await fetcher.AddAsync(options, Fetcher.FeedAt(url, options.Mapping), cancel));
            options = options with
            {
                Dataset = await depot.Datasets.FindAsync(options.Dataset.Name, cancel) ?? options.Dataset,
                IsWeekEndOpen = false,
            };
        }

        foreach (var feed in fetched)
        {
            (feed.Status == FetchStatus.Failed ? Terminal.Error : Output).WriteLine(
                $"{feed.Feed}: {feed.Status.Name()}. {feed.Detail}"
            );
            Output.WriteIndented(addresses.Length > 0 ? feed.File?.Understood ?? [] : []);
        }

        SaveMapping(fetched.FirstOrDefault()?.File?.Mapping ?? options.Mapping);
        return fetched.Count > 0
            ? fetched
            : throw BellwetherException.WrongCall(
                "file",
                $"'{options.Dataset.Name}' has no sources to fetch. Name a file, "
                    + $"or an address to fetch nightly; only '{Dataset.Respiratory}' has its sources built in."
            );
    }
}
