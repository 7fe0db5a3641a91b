using System.Security.Cryptography;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Storage.Releases;

/// <summary>
/// Gives the overlay of a stream's first releases without reading them all. The overlay after every sixteenth is kept
/// as a checkpoint, named for the releases in it, so one that an ingest or a retraction has outdated is never found.
/// </summary>
internal sealed class OverlayArchive(IStore store, ReleaseBlobs releases)
{
    private const int Spacing = 16;
    private const long CachedValues = 3_000_000;

    private readonly BoundedCache<Overlay> _recent = new(CachedValues, overlay =>
        overlay.Releases + overlay.Series.Values.Sum(series => series.Count + 20L)
    );

    public static string FolderOf(DatasetName dataset) => $"{Blobs.Overlays}{new Key(dataset).Encoded}/";

    /// <param name="catalogue">Oldest first.</param>
    public IEnumerable<ReleaseStream> StreamsIn(DatasetName dataset, IEnumerable<ReleaseEntry> catalogue) =>
        from chain in ChainsIn(dataset, catalogue)
        select new ReleaseStream(
            chain.Key,
            [.. chain.Entries.Select(entry => entry.Vintage.Date)],
            index => Read(chain.Entries[index]),
            count => OverlayOf(chain, count)
        );

    /// <summary>Writes the checkpoints that are lacking, and deletes those that are outdated.</summary>
    /// <param name="atHand">Releases that need not be read, by their digests.</param>
    public async Task RenewAsync(
        DatasetName dataset,
        IEnumerable<ReleaseEntry> catalogue,
        IReadOnlyDictionary<string, SeriesRelease> atHand,
        CancellationToken cancel
    )
    {
        var unclaimed = (await store.ListBlobsAsync(FolderOf(dataset), cancel)).ToHashSet();
        foreach (var chain in ChainsIn(dataset, catalogue))
        {
            Overlay? last = null;
            for (var count = Spacing; count <= chain.Entries.Length; count += Spacing)
            {
                if (unclaimed.Remove(chain.NameAfter(count)))
                {
                    last = null;
                    continue;
                }

                var layers = chain
                    .Entries[(count - Spacing)..count]
                    .Select(entry => atHand.GetValueOrDefault(entry.Hash) ?? Read(entry));
                last = (last ?? OverlayOf(chain, count - Spacing)).With(layers);
                await store.WriteBlobAsync(chain.NameAfter(count), Encode(last), cancel);
            }
        }

        foreach (var outdated in unclaimed)
        {
            await store.DeleteBlobAsync(outdated, cancel);
        }
    }

    private static IEnumerable<Chain> ChainsIn(DatasetName dataset, IEnumerable<ReleaseEntry> catalogue) =>
        catalogue
            .Where(entry => entry.Kind == ReleaseKind.Series)
            .GroupBy(entry => entry.Stream())
            .Select(stream => new Chain(FolderOf(dataset), stream.Key, [.. stream]));

    // The series, each one's last release, each release's newest day number or -1, and the SHA-256 of all that.
    private static byte[] Encode(Overlay overlay)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        ReleaseCodec.WriteSeries(writer, overlay.Series);
        foreach (var location in overlay.Series.Keys.Order(StringComparer.Ordinal))
        {
            writer.Write(overlay.LastRelease[location]);
        }

        foreach (var newest in overlay.Newest)
        {
            writer.Write(newest?.DayNumber ?? -1);
        }

        writer.Write(SHA256.HashData(content.ToArray()));
        return StoredFormat.Wrap(content.ToArray());
    }

    private static Overlay? Decode(byte[] content, Step step, int releases)
    {
        var length = content.Length - SHA256.HashSizeInBytes;
        if (length < 0 || !SHA256.HashData(content.AsSpan(0, length)).SequenceEqual(content.AsSpan(length)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(content));
        var series = ReleaseCodec.ReadSeries(reader, step);
        var lastRelease = series.Keys.Order(StringComparer.Ordinal).ToDictionary(code => code, _ => reader.ReadInt32());
        var days = Enumerable.Range(0, releases).Select(_ => reader.ReadInt32());
        return new(
            series,
            lastRelease,
            [.. days.Select(day => day < 0 ? (DateOnly?)null : DateOnly.FromDayNumber(day))]
        );
    }

    private SeriesRelease Read(ReleaseEntry entry) => (SeriesRelease)releases.Read(entry);

    private Overlay OverlayOf(Chain chain, int count)
    {
        var nearest = Enumerable
            .Range(1, count)
            .Reverse()
            .Select(earlier => _recent.Find(chain.NameAfter(earlier)) ?? Checkpoint(chain, earlier))
            .FirstOrDefault(overlay => overlay is not null)
            ?? Overlay.Empty;
        var overlay =
            nearest.Releases == count ? nearest : nearest.With(chain.Entries[nearest.Releases..count].Select(Read));
        return _recent.Add(chain.NameAfter(count), overlay);
    }

    // A damaged one is passed over, since the releases themselves say the same.
    private Overlay? Checkpoint(Chain chain, int count)
    {
        if (count % Spacing != 0 || store.ReadBlob(chain.NameAfter(count)) is not { } stored)
        {
            return null;
        }

        try
        {
            return Decode(StoredFormat.Unwrap(stored, "A checkpoint"), chain.Key.Step, count);
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            return null;
        }
    }

    /// <summary>A stream's entries, with a name for each overlay that depends on all the releases in it.</summary>
    private sealed class Chain(string folder, StreamKey key, ReleaseEntry[] entries)
    {
        private List<string>? _digests;

        public StreamKey Key => key;

        public ReleaseEntry[] Entries => entries;

        public string NameAfter(int count) => folder + (_digests ??= Digests())[count];

        private List<string> Digests()
        {
            List<string> digests = [Text.Digest(key.ToString())];
            foreach (var entry in entries)
            {
                digests.Add(Text.Digest(digests[^1], entry.Hash));
            }

            return digests;
        }
    }
}
