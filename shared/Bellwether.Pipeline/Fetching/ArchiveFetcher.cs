using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Bellwether.Formats.Publishers;
using Bellwether.Formats.Reading;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Fetching;

/// <summary>
/// Gives a new store the past releases that its reporting correction learns from. CDC's service keeps none, and
/// Delphi's archive does. It is no feed: a signal that has a correction is never asked for, and a failure stops
/// nothing.
/// </summary>
internal sealed class ArchiveFetcher(Archives archives, SourceOptions options)
{
    private const int AnonymousPerMinute = 5;

    // Nearly as far back as a nowcast reads.
    private const int DaysAskedFor = 130;

    public async Task<IReadOnlyList<Fetched>> FetchAsync(ReadOptions reading, CancellationToken cancel)
    {
        var limit = string.IsNullOrEmpty(options.EpidataKey)
            ? new RequestLimit(AnonymousPerMinute, archives.Clock)
            : null;
        using var downloader = new Downloader(options, limit);
        var snapshot = await archives.Datasets.SnapshotAsync(reading.Dataset, reading.Today, cancel);
        List<Fetched> results = [];
        foreach (var signal in EpidataSignal.Archived.Where(signal => LacksCorrection(snapshot, signal.Signal)))
        {
            var feed = options.ArchiveOf(signal, reading.Today.AddDays(-DaysAskedFor));
            Download? download = null;
            try
            {
                download = await downloader.GetAsync(new(feed), cancel);
                results.Add(await StoreAsync(reading, feed, download?.Content ?? [], cancel));
            }
            catch (BellwetherException fault)
            {
                results.Add(
                    new(
                        feed.Name,
                        FetchStatus.Skipped,
                        $"{fault.Message} Without Delphi's archive there is no reporting correction until next "
                            + $"week's release; `bellwether ingest {reading.Dataset.Name}` asks again."
                    )
                );

                // A service that does not answer for one signal is not asked for five more.
                if (download is null)
                {
                    break;
                }
            }
        }

        return results;
    }

    private static bool LacksCorrection(Snapshot snapshot, string signal) =>
        snapshot.StepsOf(signal).Count > 0 && snapshot.NowcasterOf(signal, Step.Week) is null;

    private async Task<Fetched> StoreAsync(ReadOptions reading, Feed feed, byte[] content, CancellationToken cancel)
    {
        await archives.Feeds.KeepRawAsync(reading.Dataset.Name, feed, content, cancel);
        var file = FileReaders.Read(feed.Name, new MemoryStream(content), reading);
        var stored = (await new Ingestion(archives).StoreAsync(reading, [file], Consent.OfFeeds, cancel))[
            0
        ].NewReleases;
        var status = stored > 0 ? FetchStatus.Updated : FetchStatus.Unchanged;
        return new(feed.Name, status, $"{Text.Count(stored, "past release")}, for the reporting correction.", file);
    }
}
