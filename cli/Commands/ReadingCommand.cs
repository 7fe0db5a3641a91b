using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Dhis2;
using Bellwether.Pipeline.Fetching;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Maps;
using Bellwether.Storage.Releases;

namespace Bellwether.Cli.Commands;

/// <summary>A command that reads files or feeds into a dataset.</summary>
internal abstract class ReadingCommand : MappingCommand
{
    private const int UsualUnitLevel = 2;

    private readonly Func<DateOnly?> _asOf;
    private readonly Func<int?> _backdate;
    private readonly Func<Level?> _level;
    private readonly Func<DayOfWeek?> _weekEnd;
    private readonly Func<Consent> _consent;
    private readonly Func<string?> _profile;
    private readonly Func<bool> _afresh;
    private readonly Func<string[]> _elements;
    private readonly Func<int?> _unitLevel;
    private readonly Func<string?> _populationElement;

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
        _profile = TextOption(
            "--profile",
            $"The dataset's local knowledge: {string.Join(", ", BuiltInProfiles.Names)}, or a JSON file of your own. "
                + "Default: what its files show."
        );
        _elements = RepeatedOption(
            "--dhis2",
            $"The name or id of a data element to fetch from ${Dhis2Server.UrlVariable}, now and every night."
        );
        _unitLevel = WholeOption(
            "--dhis2-level",
            $"The lowest level of organisation units to read. Default: {UsualUnitLevel}.",
            1,
            10
        );
        _populationElement = TextOption(
            "--dhis2-population",
            "The name or id of the yearly data element that holds populations."
        );
        _afresh = Flag("--afresh", "Forget how the dataset's earlier files with these headings were read.");
        var supersede = Flag(
            "--supersede",
            "Accept a file that corrects a stored release of the same day, or restores a retracted one."
        );
        var force = Flag("--force", "Accept values that are far out of scale with the stored ones.");
        _consent = () => new(supersede(), force());
    }

    protected bool NamesDhis2 => _elements().Length > 0;

    protected static bool IsAddress(string source) =>
        source.StartsWith("http://", StringComparison.Ordinal)
        || source.StartsWith("https://", StringComparison.Ordinal);

    protected async Task<ReadOptions> OptionsAsync(Archives archives, DatasetName dataset, CancellationToken cancel)
    {
        if (_asOf() is not null && _backdate() is not null)
        {
            throw BellwetherException.WrongCall("backdate", "Give --as-of or --backdate, not both.");
        }

        archives.RefuseFuture(_asOf());
        var mapping = ReadMapping();
        var options = await new Ingestion(archives).OptionsAsync(dataset, _level(), _weekEnd(), cancel);
        return options with
        {
            Dataset = WithProfile(options.Dataset),
            Given = new(_asOf(), _backdate()),
            Mapping = mapping,
            Readings = _afresh() ? null : options.Readings,
        };
    }

    /// <summary>Gives a stored dataset the profile that was asked for, even if no release was new.</summary>
    private async Task SaveProfileAsync(Archives archives, string name, CancellationToken cancel)
    {
        if (_profile() is not null && await archives.Datasets.FindAsync(name, cancel) is { } stored)
        {
            await archives.Datasets.SaveAsync(WithProfile(stored), cancel);
        }
    }

    private Dataset WithProfile(Dataset dataset) =>
        _profile() switch
        {
            null => dataset,
            var name when BuiltInProfiles.Names.Contains(name) => dataset with
            {
                Profile = name,
                IsProfileChosen = true,
                Knowledge = null,
            },
            var path when path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) => dataset with
            {
                Knowledge = ProfileFile.Read(path, UserFile.Text(path)),
            },
            var other => throw BellwetherException.Unknown(
                Fault.WrongCall,
                "profile",
                other,
                BuiltInProfiles.Names,
                "Or name a .json file."
            ),
        };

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
        Archives archives,
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        CancellationToken cancel
    )
    {
        Output.WriteIngested(await new Ingestion(archives).StoreAsync(options, files, _consent(), cancel));
        await SaveProfileAsync(archives, options.Dataset.Name, cancel);
        SaveMapping(files[0].Mapping);
        if (files.Any(file => file.Releases is [OutlinesRelease]))
        {
            var snapshot = await archives.SnapshotAsync(options.Dataset.Name, null, cancel);
            Output.WriteIndented(snapshot.Signals.Any() ? OutlineMatch.Of(snapshot).InWords(snapshot) : []);
        }

        await Output.FlushAsync(cancel);
    }

    protected async Task RehearseAsync(
        Archives archives,
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        CancellationToken cancel
    )
    {
        var (results, values) = await new Ingestion(archives).RehearseAsync(options, files, _consent(), cancel);
        Output.WriteIngested(results);
        Output.WriteLastValues(values);
        SaveMapping(files[0].Mapping);
        Output.WriteLine("Nothing was stored.");
    }

    /// <summary>
    /// Fetches the given addresses and makes them feeds; with none, fetches the dataset's feeds. Returns how each
    /// fared.
    /// </summary>
    protected async Task<IReadOnlyList<Fetched>> FetchAsync(
        Archives archives,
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

        var added = await FeedsToAddAsync(addresses, options.Mapping, cancel);
        if (added.Count == 0 && options.Mapping != Mapping.None)
        {
            Terminal.Warn([
                "Options on how to read a file have no effect here: each feed is read as when it was added.",
            ]);
        }

        using var fetcher = new Fetcher(archives, Sources);
        Terminal.Remark($"Fetching the sources of {options.Dataset.Name}");
        List<Fetched> fetched =
            added.Count > 0 ? [] : [.. await fetcher.FetchAllAsync(options.Dataset, addBuiltIn: true, cancel)];
        foreach (var feed in added)
        {
            fetched.Add(await fetcher.AddAsync(options, feed, cancel));
            options = options with
            {
                Dataset = await archives.Datasets.FindAsync(options.Dataset.Name, cancel) ?? options.Dataset,
                IsWeekEndOpen = false,
            };
        }

        foreach (var feed in fetched)
        {
            (feed.Status == FetchStatus.Failed ? Terminal.Error : Output).WriteLine(
                $"{feed.Feed}: {feed.Status.Name()}. {feed.Detail}"
            );
            Output.WriteIndented(added.Count > 0 ? feed.File?.Understood ?? [] : []);
        }

        await SaveProfileAsync(archives, options.Dataset.Name, cancel);
        SaveMapping(fetched.FirstOrDefault()?.File?.Mapping ?? options.Mapping);
        return fetched.Count > 0
            ? fetched
            : throw BellwetherException.WrongCall(
                "file",
                $"'{options.Dataset.Name}' has no sources to fetch. Name a file, "
                    + $"or an address to fetch nightly; only '{UsRespiratory.Dataset}' has its sources built in, "
                    + $"and '{UsRespiratory.Dataset}-counties' with --level county."
            );
    }

    private async Task<List<Feed>> FeedsToAddAsync(string[] addresses, Mapping mapping, CancellationToken cancel)
    {
        List<Feed> feeds =
        [
            .. addresses.Select(address =>
                Uri.TryCreate(address, UriKind.Absolute, out var url)
                    ? Fetcher.FeedAt(url, mapping)
                    : throw BellwetherException.WrongCall("file", $"'{address}' is not an address.")
            ),
        ];
        foreach (var element in _elements())
        {
            using var client = new Dhis2Client(Sources.Dhis2);
            var signal = _elements().Length == 1 ? mapping.Signal : null;
            feeds.Add(
                await new Dhis2Feed(client).FindAsync(
                    element,
                    _unitLevel() ?? UsualUnitLevel,
                    _populationElement(),
                    signal,
                    cancel
                )
            );
        }

        return feeds;
    }
}
