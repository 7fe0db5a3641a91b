using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Pathogens;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Ingesting;

/// <summary>A file that was read, how many of its releases the store did not have, and how many it had lost.</summary>
internal sealed record Ingested(FileContents File, int NewReleases, int Repaired = 0);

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

        var newest = (await archives.Datasets.CatalogueAsync(name, cancel))
            .Releases.Where(entry => entry.Source == Sources.Table)
            .GroupBy(entry => entry.Subject, (_, entries) => entries.MaxBy(entry => entry.Vintage.Date)!)
            .ToList();
        return new(dataset, archives.Clock.Today())
        {
            Locations = newest.SelectMany(LocationsIn).Union(await RecentLocationsAsync(name, cancel)).ToHashSet(),
            Signals = await archives.Datasets.SignalsAsync(name, cancel),
            Steps = newest
                .Where(entry => entry.Kind == ReleaseKind.Series)
                .Select(entry => entry.Stream())
                .GroupBy(stream => stream.Signal)
                .Where(streams => streams.Count() == 1)
                .ToDictionary(streams => streams.Key, streams => streams.Single().Step),
            Readings = await archives.Readings.ListAsync(name, cancel),
            IsWeekEndOpen = stored is null && weekEnd is null && name != UsRespiratory.Dataset,
        };
    }

    public async Task<IReadOnlyList<Ingested>> StoreAsync(
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        Consent consent,
        CancellationToken cancel
    )
    {
        var name = options.Dataset.Name;
        var encoded = Encode(files);
        var repaired = await RepairAsync(name, encoded, cancel);

        // If another ingest gets in first, these files are held against what it stored.
        while (true)
        {
            var catalogue = await archives.Datasets.CatalogueAsync(name, cancel);
            var comparison = new Comparison(archives.Datasets, catalogue, options, consent);
            var results = Compare(comparison, files, encoded);
            var dataset = await WithProfileAsync(options, files, cancel);
            await DescribeAsync(name, files, cancel);
            if (
                comparison.Added is []
                || await archives.Datasets.TryAddAsync(dataset, catalogue, comparison.Added, cancel)
            )
            {
                foreach (var file in files.Where(file => file.Reading is not null))
                {
                    await archives.Readings.RememberAsync(
                        name,
                        file.Reading!.Shape,
                        file.Reading.Mapping,
                        afresh: options.Readings is null,
                        cancel
                    );
                }

                return [.. results.Zip(repaired, (result, count) => result with { Repaired = count })];
            }
        }
    }

    /// <summary>
    /// What storing would do, and the files' own values as they would then be read. Nothing is stored.
    /// </summary>
    public async Task<(IReadOnlyList<Ingested> Results, Snapshot Values)> RehearseAsync(
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        Consent consent,
        CancellationToken cancel
    )
    {
        var catalogue = await archives.Datasets.CatalogueAsync(options.Dataset.Name, cancel);
        var results = Compare(new(archives.Datasets, catalogue, options, consent), files, Encode(files));
        return (results, ValuesOf(options, await WithProfileAsync(options, files, cancel), files));
    }

    /// <summary>Some files' own values, as a dataset would read them.</summary>
    public static Snapshot ValuesOf(ReadOptions options, Dataset dataset, IReadOnlyList<FileContents> files)
    {
        var described = new DescribedDataset(
            dataset,
            BuiltInProfiles.For(dataset),
            [.. Merged(dataset.Name, options.Signals, files).Values]
        );
        return History.Of(described, files.SelectMany(file => file.Releases)).AsOf(options.Today);
    }

    private static List<List<EncodedRelease>> Encode(IReadOnlyList<FileContents> files) =>
        [.. files.Select(file => file.Releases.Select(EncodedRelease.Of).ToList())];

    private static List<Ingested> Compare(
        Comparison comparison,
        IReadOnlyList<FileContents> files,
        List<List<EncodedRelease>> encoded
    ) =>
        [
            .. files.Zip(encoded, (file, releases) =>
                new Ingested(file, releases.Count(release => comparison.Admit(file, release)))
            ),
        ];

    // For each file, how many of the dataset's lost releases it held.
    private async Task<List<int>> RepairAsync(
        DatasetName dataset,
        List<List<EncodedRelease>> files,
        CancellationToken cancel
    )
    {
        var catalogue = await archives.Datasets.CatalogueAsync(dataset, cancel);
        var stored = catalogue
            .Releases.Concat(catalogue.Retracted.Select(retracted => retracted.Entry))
            .Select(entry => entry.Hash)
            .ToHashSet();
        List<int> repaired = [];
        foreach (var releases in files)
        {
            var known = releases.Where(release => stored.Remove(release.Entry.Hash)).ToAsyncEnumerable();
            repaired.Add(
                await known.CountAsync(
                    async (release, token) => await archives.Datasets.Contents.RepairAsync(release, token),
                    cancel
                )
            );
        }

        return repaired;
    }

    // A week's file may lack a place that earlier ones had. One signal's history has nearly all of them.
    private async Task<IEnumerable<string>> RecentLocationsAsync(DatasetName dataset, CancellationToken cancel)
    {
        var streams = archives.Datasets.StreamsIn(dataset, await archives.Datasets.CatalogueAsync(dataset, cancel));
        try
        {
            return streams
                .Where(stream => stream.Key.Source == Sources.Table)
                .MaxBy(stream => stream.Dates.Count)
                ?.Overlay.Series.Keys
                ?? [];
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            return [];
        }
    }

    private IEnumerable<string> LocationsIn(ReleaseEntry entry)
    {
        try
        {
            return archives.Datasets.Contents.Read(entry) switch
            {
                SeriesRelease series => series.Series.Keys,
                PlacesRelease places => places.Places.Select(place => place.Code),
                _ => [],
            };
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            // The file that is about to be read may be its repair.
            return [];
        }
    }

    // A signal is guessed at once. A later file can only settle what earlier ones gave no sign of.
    private static Dictionary<string, Signal> Merged(
        DatasetName dataset,
        IReadOnlyList<Signal> known,
        IReadOnlyList<FileContents> files
    )
    {
        var signals = known.ToDictionary(signal => signal.Name);
        foreach (var found in files.SelectMany(file => SignalsOf(file, dataset)))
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
                LateDays = signal.LateDays ?? found.LateDays,
            };
        }

        return signals;
    }

    // Plain "cases" are those of the disease that the dataset, or else the file, is named for.
    private static IEnumerable<Signal> SignalsOf(FileContents file, DatasetName dataset)
    {
        var disease = KnownDiseases.In(dataset) ?? KnownDiseases.In(Text.Hyphenated(Path.GetFileName(file.Name)));
        var isOfOne =
            file.Signals.All(signal => signal.Disease is null)
            && file.Signals.Count(signal => signal.Role == Role.Cases) <= 1;
        return file.Signals.Select(signal =>
            isOfOne && signal.Role is Role.Cases or Role.Deaths or Role.Admissions
                ? signal with
                {
                    Disease = disease,
                }
                : signal
        );
    }

    private async Task DescribeAsync(DatasetName dataset, IReadOnlyList<FileContents> files, CancellationToken cancel)
    {
        var known = await archives.Datasets.SignalsAsync(dataset, cancel);
        await archives.Datasets.DescribeAsync(dataset, [.. Merged(dataset, known, files).Values.Except(known)], cancel);
    }

    // The stored dataset may have changed since these files were first read, as it does between a night's feeds.
    private async Task<Dataset> WithProfileAsync(
        ReadOptions options,
        IReadOnlyList<FileContents> files,
        CancellationToken cancel
    )
    {
        var dataset = options.Dataset;
        var stored = await archives.Datasets.FindAsync(dataset.Name, cancel);
        var current = dataset.IsProfileChosen ? dataset : stored ?? dataset;
        return options.Mapping.Places == PlaceCodes.Own && current.Profile == Profile.None.Name
            ? current with
            {
                IsProfileChosen = true,
            }
            : BuiltInProfiles.WithEvidence(current, files.Select(file => file.Profile));
    }
}
