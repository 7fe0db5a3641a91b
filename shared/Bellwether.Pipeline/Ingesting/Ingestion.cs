using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Ingesting;

/// <summary>A file that was read, and how many of its releases the store did not have.</summary>
internal sealed record Ingested(FileContents File, int NewReleases);

/// <summary>Stores what files hold as releases: all of it, or on any fault none.</summary>
internal sealed class Ingestion(Archives archives)
{
    public static FileContents Read(string path, ReadOptions options) =>
        UserFile.Read(path, file => FileReaders.Read(path, file, options));

    /// <summary>
    /// How to read into the dataset of this name, which need not be stored yet. What is asked for must agree with what
    /// is stored.
    /// </summary>
    public async Task<ReadOptions> OptionsAsync(string name, Level? level, DayOfWeek? weekEnd, CancellationToken cancel)
    {
        var stored = await archives.Datasets.FindAsync(name, cancel);
        var dataset = stored
            ?? new Dataset(name, weekEnd ?? DayOfWeek.Saturday, level ?? Level.State)
            {
                Profile = BuiltInProfiles.OfNew(name),
            };
        if ((level ?? dataset.Level) != dataset.Level || (weekEnd ?? dataset.WeekEnd) != dataset.WeekEnd)
        {
            throw BellwetherException.BadData(
                $"'{name}' is at {dataset.Level.Name()} level with weeks ending on {dataset.WeekEnd}. "
                    + "Ingest into another dataset to change either."
            );
        }

        HashSet<string> locations = [];
        foreach (
            var subject in (await archives.Datasets.CatalogueAsync(name, cancel))
                .Where(entry => entry.Source == Sources.Table)
                .GroupBy(entry => entry.Subject)
        )
        {
            var newest = await archives.Datasets.ReadAsync(subject.MaxBy(entry => entry.Vintage.Date)!, cancel);
            locations.UnionWith(
                (newest as SeriesRelease)?.Series.Keys
                    ?? (newest as PlacesRelease)?.Places.Select(place => place.Code)
                    ?? []
            );
        }

        return new(dataset, archives.Clock.Today())
        {
            Locations = locations,
            Signals = await archives.Datasets.SignalsAsync(name, cancel),
            IsWeekEndOpen = stored is null && weekEnd is null && name != UsRespiratory.Dataset,
        };
    }

    /// <param name="supersede">
    /// Whether a release that contradicts a stored one of the same source and day is a correction of it, and not a
    /// mistake.
    /// </param>
    public async Task<IReadOnlyList<Ingested>> StoreAsync(
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        bool supersede,
        CancellationToken cancel
    )
    {
        var (results, added) = await CompareAsync(options, files, supersede, cancel);
        await DescribeAsync(options.Dataset.Name, files, cancel);
        if (added.Count > 0)
        {
            await archives.Datasets.AddAsync(await WithProfileAsync(options, files, cancel), added, cancel);
        }

        return results;
    }

    /// <summary>
    /// What storing would do, and the files' own values as they would then be read. Nothing is stored.
    /// </summary>
    public async Task<(IReadOnlyList<Ingested> Results, Snapshot Values)> RehearseAsync(
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        bool supersede,
        CancellationToken cancel
    )
    {
        var (results, _) = await CompareAsync(options, files, supersede, cancel);
        var dataset = await WithProfileAsync(options, files, cancel);
        var described = new DescribedDataset(
            dataset,
            BuiltInProfiles.For(dataset),
            [.. Merged(options.Signals, files).Values]
        );
        return (results, new History(described, files.SelectMany(file => file.Releases)).AsOf(options.Today));
    }

    private async Task<(List<Ingested> Results, List<Release> Added)> CompareAsync(
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        bool supersede,
        CancellationToken cancel
    )
    {
        var catalogue = (await archives.Datasets.CatalogueAsync(options.Dataset.Name, cancel)).ToList();
        var added = new Dictionary<ReleaseEntry, Release>();
        List<Ingested> results = [];
        foreach (var file in files)
        {
            var before = added.Count;
            foreach (var release in file.Releases)
            {
                var entry = ReleaseCodec.Encode(release).Entry;
                var stream = catalogue
                    .Where(other => other.Source == entry.Source && other.Subject == entry.Subject)
                    .ToList();
                var sameDay = stream.Where(other => other.Vintage == entry.Vintage).ToList();
                var revision = sameDay.Select(other => other.Revision).DefaultIfEmpty().Max();
                if (
                    sameDay.Any(other => other.Hash == entry.Hash && (!supersede || other.Revision == revision))
                    || IsRepeat(entry, stream, options)
                )
                {
                    continue;
                }

                if (await DisagreementAsync(release, sameDay, added, cancel) is { } disagreement)
                {
                    revision = supersede
                        ? revision + 1
                        : throw BellwetherException.BadData(
                            $"{file.Name}: it contradicts another release of {entry.Subject} from the same source "
                                + $"({entry.Vintage}): {disagreement}. "
                                + "A release is never changed. Give this one its own date with --as-of, "
                                + "or pass --supersede if it is a correction."
                        );
                }

                catalogue.Add(entry with { Revision = revision });
                added.Add(catalogue[^1], release with { Revision = revision });
            }

            results.Add(new(file, added.Count - before));
        }

        return (results, [.. added.Values]);
    }

    // A signal is guessed at once. A later file can only settle what earlier ones gave no sign of.
    private static Dictionary<string, Signal> Merged(IReadOnlyList<Signal> known, IReadOnlyList<FileContents> files)
    {
        var signals = known.ToDictionary(signal => signal.Name);
        foreach (var found in files.SelectMany(file => file.Signals))
        {
            var signal = signals.GetValueOrDefault(found.Name, found);
            var isOpen = signal is { Absent: Absent.Missing, IsAbsentChosen: false };
            signal =
                isOpen || found.IsAbsentChosen
                    ? signal with
                    {
                        Absent = found.Absent,
                        IsAbsentChosen = found.IsAbsentChosen,
                    }
                    : signal;
            signals[found.Name] = signal with
            {
                Restarts = signal.Measure == Measure.Total && (signal.Restarts || found.Restarts),
                Heading = signal.Heading ?? found.Heading,
            };
        }

        return signals;
    }

    private async Task DescribeAsync(DatasetName dataset, IReadOnlyList<FileContents> files, CancellationToken cancel)
    {
        var known = await archives.Datasets.SignalsAsync(dataset, cancel);
        await archives.Datasets.DescribeAsync(dataset, [.. Merged(known, files).Values.Except(known)], cancel);
    }

    // The stored dataset may have changed since these files were first read, as it does between a night's feeds.
    private async Task<Dataset> WithProfileAsync(
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        CancellationToken cancel
    )
    {
        var dataset = options.Dataset;
        var current = dataset.IsProfileChosen
            ? dataset
            : await archives.Datasets.FindAsync(dataset.Name, cancel) ?? dataset;
        return options.Mapping.Places == PlaceCodes.Own && current.Profile == Profile.None.Name
            ? current with
            {
                IsProfileChosen = true,
            }
            : BuiltInProfiles.WithEvidence(current, files.Select(file => file.Profile));
    }

    // A file that is dated today only for want of a date, and is the same as the last, is no new release.
    private static bool IsRepeat(ReleaseEntry entry, List<ReleaseEntry> stream, ReadOptions options)
    {
        var earlier = stream
            .Where(other => other.Vintage.Date <= options.Today)
            .GroupBy(other => (other.Vintage.Date, other.Revision))
            .MaxBy(day => day.Key);
        return options.Given == default
            && entry.Vintage.Date == options.Today
            && earlier?.Any(other => other.Hash == entry.Hash) == true;
    }

    private async Task<string?> DisagreementAsync(
        Release release,
        List<ReleaseEntry> others,
        Dictionary<ReleaseEntry, Release> added,
        CancellationToken cancel
    )
    {
        foreach (var other in others)
        {
            if (
                release.FirstDisagreement(
                    added.GetValueOrDefault(other) ?? await archives.Datasets.ReadAsync(other, cancel)
                ) is
                { } disagreement
            )
            {
                return disagreement;
            }
        }

        return null;
    }
}
