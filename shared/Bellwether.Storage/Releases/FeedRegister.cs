using Bellwether.Core;
using Bellwether.Core.Releases;

namespace Bellwether.Storage.Releases;

/// <summary>How a feed's address is read.</summary>
internal enum FeedProtocol
{
    /// <summary>One request gives one file.</summary>
    File,

    /// <summary>A Socrata resource, read in ordered pages.</summary>
    Socrata,

    /// <summary>A query of Delphi's Epidata.</summary>
    Epidata,

    /// <summary>One data element of a DHIS2 server, which takes several requests.</summary>
    Dhis2,
}

/// <summary>An address that the nightly refresh fetches.</summary>
/// <param name="Signal">The signal of a file that does not name its own.</param>
/// <param name="Source">
/// A name that it shares with other feeds of the same source, which must be fetched in the order of their names.
/// </param>
internal sealed record Feed(
    string Name,
    Uri Url,
    FeedProtocol Protocol = FeedProtocol.File,
    string? Signal = null,
    string? Source = null
)
{
    /// <summary>How its file is read, where the user has said.</summary>
    public Mapping? Mapping { get; init; }

    public Dhis2Query? Dhis2 { get; init; }

    public string SourceName() => Source ?? Name;
}

/// <param name="Element">The id of a data element.</param>
/// <param name="Level">The lowest level of organisation units that is read. The root's is 1.</param>
/// <param name="Population">The id of a yearly data element that holds populations.</param>
internal sealed record Dhis2Query(string Element, int Level, string? Population);

/// <summary>A feed and how its last fetch went.</summary>
/// <param name="ETag">
/// With <paramref name="LastModified"/>, the validators of the last download that was accepted.
/// </param>
/// <param name="RawBlob">The blob that holds the last download as it arrived, accepted or not.</param>
/// <param name="AcceptedBlob">The same for the last download that was accepted.</param>
/// <param name="Subjects">What that download held; a later one that lacks any of it has changed shape.</param>
/// <param name="Values">How many values it held; a later one with far fewer was cut short.</param>
internal sealed record FeedState(
    Feed Feed,
    string? ETag = null,
    DateTimeOffset? LastModified = null,
    string? RawBlob = null,
    string? AcceptedBlob = null,
    IReadOnlyList<string>? Subjects = null,
    int Values = 0,
    DateTimeOffset? LastAttempt = null,
    DateTimeOffset? LastSuccess = null,
    string? Error = null
)
{
    /// <summary>Whether its rows are people, so that its downloads are never kept.</summary>
    public bool IsLineList { get; init; }
}

/// <summary>Each dataset's feeds, and the raw files they delivered.</summary>
internal sealed class FeedRegister(IStore store)
{
    private readonly Documents<FeedState> _feeds = new(store, StoreTable.Feeds);

    // Apart from the feed's state, which a fetch that is under way will write over.
    private readonly Documents<string> _retired = new(store, StoreTable.Feeds);

    public static Key RetiredOf(DatasetName dataset) => new("retired", dataset);

    public static string FolderOf(DatasetName dataset) => $"{Blobs.Raw}{new Key(dataset).Encoded}/";

    /// <summary>The feeds that are fetched.</summary>
    public async Task<IReadOnlyList<FeedState>> ListAsync(DatasetName dataset, CancellationToken cancel)
    {
        var retired = await RetiredAsync(dataset, cancel);
        return [.. (await ListWithRetiredAsync(dataset, cancel)).Where(state => !retired.Contains(state.Feed.Name))];
    }

    public Task<IReadOnlyList<FeedState>> ListWithRetiredAsync(DatasetName dataset, CancellationToken cancel) =>
        _feeds.ListAsync(new(dataset), cancel);

    public Task<IReadOnlyList<string>> RetiredAsync(DatasetName dataset, CancellationToken cancel) =>
        _retired.ListAsync(RetiredOf(dataset), cancel);

    public Task SetRetiredAsync(DatasetName dataset, string feed, bool isRetired, CancellationToken cancel) =>
        isRetired
            ? _retired.PutAsync(RetiredOf(dataset), new(feed), feed, cancel)
            : _retired.DeleteAsync(RetiredOf(dataset), [new(feed)], cancel);

    public Task SaveAsync(DatasetName dataset, FeedState state, CancellationToken cancel) =>
        _feeds.PutAsync(new(dataset), new(state.Feed.Name), state, cancel);

    public static string RawNameOf(DatasetName dataset, Feed feed, byte[] content) =>
        $"{FolderOf(dataset)}{new Key(feed.Name).Encoded}/{Text.Sha256(content)}";

    /// <summary>Keeps a download byte for byte, and returns its blob's name.</summary>
    public async Task<string> KeepRawAsync(DatasetName dataset, Feed feed, byte[] content, CancellationToken cancel)
    {
        var name = RawNameOf(dataset, feed, content);
        await store.WriteBlobAsync(name, content, cancel);
        return name;
    }
}
