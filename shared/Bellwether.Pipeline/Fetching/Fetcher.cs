using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Fetching;

internal enum FetchStatus
{
    Updated,
    Unchanged,
    Failed,
}

internal sealed record Fetched(string Feed, FetchStatus Status, string Detail);

/// <summary>Turns a dataset's feeds into releases. A feed that fails leaves the stored data as they were, and does not stop the others.</summary>
internal sealed class Fetcher(Depot depot, SourceOptions options) : IDisposable
{
    private readonly Downloader _downloader = new(options);

    /// <summary>The feed of an address that a user gave.</summary>
    public static Feed FeedAt(Uri url, string? signal)
    {
        var socrata = url.AbsolutePath.StartsWith("/resource/", StringComparison.Ordinal) && url.AbsolutePath.EndsWith(".json", StringComparison.Ordinal);
        var name = Text.Hyphenated(Path.GetFileNameWithoutExtension(url.AbsolutePath));
        return new(
            $"{name[..Math.Min(name.Length, 40)]}-{Text.Digest(url.AbsoluteUri)[..6]}".TrimStart('-'),
            url,
            socrata ? FeedProtocol.Socrata : FeedProtocol.File,
            signal
        );
    }

    /// <summary>Fetches every feed of a dataset, or one source's. The respiratory dataset is first given CDC's, if <paramref name="addBuiltIn"/>.</summary>
    public async Task<IReadOnlyList<Fetched>> FetchAllAsync(Dataset dataset, bool addBuiltIn, CancellationToken cancel, string? source = null)
    {
        var feeds = (await depot.Feeds.ListAsync(dataset.Name, cancel)).ToList();
        foreach (var feed in addBuiltIn && dataset.Name == Dataset.Respiratory ? options.RespiratoryFeeds : [])
        {
            if (!feeds.Any(state => state.Feed == feed))
            {
                feeds.RemoveAll(state => state.Feed.Name == feed.Name);
                feeds.Add(new(feed));
            }
        }

        List<Fetched> results = [];
        foreach (
            var state in feeds
                .Where(state => (source ?? state.Feed.SourceName()) == state.Feed.SourceName())
                .OrderBy(state => state.Feed.Name, StringComparer.Ordinal)
        )
        {
            results.Add(await FetchAsync(dataset, state, keepFailure: true, cancel));
        }

        return results;
    }

    /// <summary>Fetches an address, and if it can be read makes it a feed. Adding one again accepts its present shape as the new normal.</summary>
    public Task<Fetched> AddAsync(Dataset dataset, Feed feed, CancellationToken cancel) => FetchAsync(dataset, new(feed), keepFailure: false, cancel);

    public void Dispose() => _downloader.Dispose();

    private async Task<Fetched> FetchAsync(Dataset dataset, FeedState last, bool keepFailure, CancellationToken cancel)
    {
        var now = depot.Clock.GetUtcNow();
        var state = last with { LastAttempt = now };
        try
        {
            var (status, detail) = (FetchStatus.Unchanged, "Not modified.");
            if (await _downloader.GetAsync(last, cancel) is { } download)
            {
                state = state with { RawBlob = await depot.Feeds.KeepRawAsync(dataset.Name, last.Feed, download.Content, cancel) };
                if (state.RawBlob != last.AcceptedBlob)
                {
                    (state, status, detail) = await AcceptAsync(dataset, state, download.Content, cancel);
                }

                state = state with { ETag = download.ETag, LastModified = download.LastModified, AcceptedBlob = state.RawBlob };
            }

            await depot.Feeds.SaveAsync(dataset.Name, state with { LastSuccess = now, Error = null }, cancel);
            return new(last.Feed.Name, status, detail);
        }
        catch (BellwetherException fault)
        {
            if (keepFailure)
            {
                await depot.Feeds.SaveAsync(dataset.Name, state with { Error = fault.Message }, cancel);
            }

            return new(last.Feed.Name, FetchStatus.Failed, fault.Message);
        }
    }

    private async Task<(FeedState, FetchStatus, string)> AcceptAsync(Dataset dataset, FeedState state, byte[] content, CancellationToken cancel)
    {
        var reading = new ReadOptions(dataset, depot.Clock.Today(), Signal: state.Feed.Signal);
        var file = FileReaders.Read(Path.GetFileName(state.Feed.Url.AbsolutePath.TrimEnd('/')), new MemoryStream(content), reading);
        var inspection = new Inspection(file, state, await depot.Datasets.SnapshotAsync(dataset, reading.Today, cancel));
        if (state.AcceptedBlob is not null && inspection.Fault is { } fault)
        {
            throw BellwetherException.BadData($"{fault} Nothing was stored. If the change is real, ingest the feed's address again.");
        }

        state = state with { Subjects = inspection.Subjects, Values = inspection.Values };
        if (inspection.Lateness is { } lateness)
        {
            return (state, FetchStatus.Unchanged, lateness);
        }

        var stored = (await new Ingestion(depot).StoreAsync(reading, [file], supersede: true, cancel))[0].NewReleases;
        return (state, stored > 0 ? FetchStatus.Updated : FetchStatus.Unchanged, string.Join(". ", [Text.Count(stored, "new release"), .. file.Notes]) + ".");
    }
}
