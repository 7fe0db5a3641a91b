using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Bellwether.Formats.Reading;
using Bellwether.Pipeline.Dhis2;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Fetching;

internal enum FetchStatus
{
    Updated,
    Unchanged,
    Failed,

    /// <summary>Something that the dataset can do without was not to be had.</summary>
    Skipped,
}

/// <param name="File">What was read, if anything new came.</param>
internal sealed record Fetched(string Feed, FetchStatus Status, string Detail, FileContents? File = null);

/// <summary>
/// Turns a dataset's feeds into releases. A feed that fails leaves the stored data as they were, and does not stop the
/// others.
/// </summary>
internal sealed class Fetcher(Archives archives, SourceOptions options) : IDisposable
{
    private readonly Downloader _downloader = new(options);

    /// <summary>The feed of an address that a user gave.</summary>
    public static Feed FeedAt(Uri url, Mapping mapping)
    {
        var socrata =
            url.AbsolutePath.StartsWith("/resource/", StringComparison.Ordinal)
            && url.AbsolutePath.EndsWith(".json", StringComparison.Ordinal);
        var name = Text.Hyphenated(Path.GetFileNameWithoutExtension(url.AbsolutePath));
        return new(
            $"{name[..Math.Min(name.Length, 40)]}-{Text.Digest(url.AbsoluteUri)[..6]}".TrimStart('-'),
            url,
            socrata ? FeedProtocol.Socrata : FeedProtocol.File,
            mapping.Signal
        )
        {
            Mapping = mapping == Mapping.None ? null : mapping,
        };
    }

    /// <summary>
    /// Fetches every feed of a dataset, or one source's. The respiratory dataset is first given CDC's, and afterwards
    /// their past releases, if <paramref name="addBuiltIn"/>.
    /// </summary>
    public async Task<IReadOnlyList<Fetched>> FetchAllAsync(
        Dataset dataset,
        bool addBuiltIn,
        CancellationToken cancel,
        string? source = null
    )
    {
        var feeds = (await archives.Feeds.ListAsync(dataset.Name, cancel)).ToList();
        var builtIn = addBuiltIn ? options.BuiltInFeedsOf(dataset) : [];
        var retired = await archives.Feeds.RetiredAsync(dataset.Name, cancel);
        foreach (var feed in builtIn)
        {
            if (!retired.Contains(feed.Name) && !feeds.Any(state => state.Feed == feed))
            {
                feeds.RemoveAll(state => state.Feed.Name == feed.Name);
                feeds.Add(new(feed));
            }
        }

        List<Fetched> results = [];
        var reading = await new Ingestion(archives).OptionsAsync(dataset.Name, dataset.Level, dataset.WeekEnd, cancel);
        foreach (
            var state in feeds
                .Where(state => (source ?? state.Feed.SourceName()) == state.Feed.SourceName())
                .OrderBy(state => state.Feed.Name, StringComparer.Ordinal)
        )
        {
            results.Add(await FetchAsync(reading, state, keepFailure: true, cancel));
        }

        if (builtIn.Count > 0 && dataset.Level == Level.State)
        {
            results.AddRange(await new ArchiveFetcher(archives, options).FetchAsync(reading, cancel));
        }

        return results;
    }

    /// <summary>
    /// Fetches an address, and if it can be read makes it a feed. Adding one again accepts its present shape as the new
    /// normal.
    /// </summary>
    public async Task<Fetched> AddAsync(ReadOptions reading, Feed feed, CancellationToken cancel)
    {
        var fetched = await FetchAsync(reading, new(feed), keepFailure: false, cancel);
        if (fetched.Status != FetchStatus.Failed)
        {
            await archives.Feeds.SetRetiredAsync(reading.Dataset.Name, feed.Name, isRetired: false, cancel);
        }

        return fetched;
    }

    public void Dispose() => _downloader.Dispose();

    private async Task<Fetched> FetchAsync(
        ReadOptions reading,
        FeedState last,
        bool keepFailure,
        CancellationToken cancel
    )
    {
        var (now, dataset) = (archives.Clock.GetUtcNow(), reading.Dataset);
        var state = last with { LastAttempt = now };
        try
        {
            var (status, detail) = (FetchStatus.Unchanged, "Not modified.");
            FileContents? file = null;
            if (last.Feed.Protocol == FeedProtocol.Dhis2)
            {
                (state, status, detail, file) = await AcceptDhis2Async(reading, state, cancel);
            }
            else if (await _downloader.GetAsync(last, cancel) is { } download)
            {
                var blob = FeedRegister.RawNameOf(dataset.Name, last.Feed, download.Content);
                var isLineList = last.IsLineList
                    ? true
                    : FileReaders.IsLineList(new MemoryStream(download.Content), last.Feed.Mapping ?? Mapping.None);

                // What cannot be opened is kept only from a feed that is known to hold counts.
                var mayKeep = isLineList == false || (isLineList is null && last.AcceptedBlob is not null);
                state = state with
                {
                    IsLineList = isLineList == true,
                    RawBlob = mayKeep
                        ? await archives.Feeds.KeepRawAsync(dataset.Name, last.Feed, download.Content, cancel)
                        : null,
                };
                if (blob != last.AcceptedBlob)
                {
                    (state, status, detail, file) = await AcceptAsync(reading, state, download.Content, cancel);
                }

                state = state with { ETag = download.ETag, LastModified = download.LastModified, AcceptedBlob = blob };
            }

            await archives.Feeds.SaveAsync(dataset.Name, state with { LastSuccess = now, Error = null }, cancel);
            return new(last.Feed.Name, status, detail, file);
        }
        catch (BellwetherException fault)
        {
            if (keepFailure)
            {
                await archives.Feeds.SaveAsync(dataset.Name, state with { Error = fault.Message }, cancel);
            }

            return new(last.Feed.Name, FetchStatus.Failed, fault.Message);
        }
    }

    private async Task<(FeedState, FetchStatus, string, FileContents)> AcceptAsync(
        ReadOptions reading,
        FeedState state,
        byte[] content,
        CancellationToken cancel
    )
    {
        var (name, mapping) = (
            Path.GetFileName(state.Feed.Url.AbsolutePath.TrimEnd('/')),
            state.Feed.Mapping ?? new() { Signal = state.Feed.Signal }
        );
        FormatVersions.RefuseNewer($"The mapping of {state.Feed.Name}", mapping.FormatVersion, Mapping.CurrentFormat);
        (reading, var files) = (reading with { Mapping = mapping, Readings = [] }).Settle(options =>
            [FileReaders.Read(name, new MemoryStream(content), options)]
        );
        return await StoreAsync(reading, state, files[0] with { Reading = null }, cancel);
    }

    private async Task<(FeedState, FetchStatus, string, FileContents)> AcceptDhis2Async(
        ReadOptions reading,
        FeedState state,
        CancellationToken cancel
    )
    {
        using var client = new Dhis2Client(options.Dhis2);
        var file = await new Dhis2Feed(client).ReadAsync(state.Feed, reading.Today, cancel);
        (reading, _) = reading.Settle(_ => [file]);
        return (file.WeekEnd ?? reading.Dataset.WeekEnd) == reading.Dataset.WeekEnd
            ? await StoreAsync(reading, state, file, cancel)
            : throw BellwetherException.BadData(
                $"Its weeks end on {file.WeekEnd}, and those of '{reading.Dataset.Name}' on "
                    + $"{reading.Dataset.WeekEnd}. Add it to another dataset."
            );
    }

    private async Task<(FeedState, FetchStatus, string, FileContents)> StoreAsync(
        ReadOptions reading,
        FeedState state,
        FileContents file,
        CancellationToken cancel
    )
    {
        var inspection = new Inspection(
            file,
            state,
            await archives.Datasets.SnapshotAsync(reading.Dataset, reading.Today, cancel)
        );
        if (state.LastSuccess is not null && inspection.Fault is { } fault)
        {
            throw BellwetherException.BadData(
                $"{fault} Nothing was stored. If the change is real, ingest the feed's address again."
            );
        }

        state = state with { Subjects = inspection.Subjects, Values = inspection.Values };
        if (inspection.Lateness is { } lateness)
        {
            return (state, FetchStatus.Unchanged, lateness, file);
        }

        var stored = (await new Ingestion(archives).StoreAsync(reading, [file], Consent.OfFeeds, cancel))[
            0
        ].NewReleases;
        return (
            state,
            stored > 0 ? FetchStatus.Updated : FetchStatus.Unchanged,
            string.Join(". ", [Text.Count(stored, "new release"), .. file.Notes]) + ".",
            file
        );
    }
}
