using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Outlines;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Publishers;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;
using Bellwether.Formats.UserTables;

namespace Bellwether.Formats;

internal static class FileReaders
{
    // The first that knows the header reads the file, so the plain tables come last.
    private static readonly IFileReader[] All =
    [
        new JhuLookupReader(),
        new JhuUsReader(),
        new JhuGlobalReader(),
        new NytReader(),
        new CovidTrackingReader(),
        new OxcgrtReader(),
        new DescartesReader(),
        new NhsnReader(),
        new NsspReader(),
        new FluViewReader(),
        EpidataReader.Archived,
        EpidataReader.Ilinet,
        new HubverseReader(),
        new HubTargetFileReader(),
        new CdcThresholdsReader(),
        new ThresholdsReader(),
        new ExclusionsReader(),
        new FlowsReader(),
        new CellActivityReader(),
        new LineListReader(),
        new SeriesTableReader(),
        new UndatedTableReader(),
    ];

    /// <summary>Whether a file's rows are people; null if it cannot be opened as a table.</summary>
    public static bool? IsLineList(Stream file, Mapping mapping)
    {
        try
        {
            return Table.Open("", file, mapping, LineListLayout.Fits);
        }
        catch (BellwetherException)
        {
            return null;
        }
    }

    /// <summary>Reads a whole file or nothing: any fault is an error that names the file.</summary>
    public static FileContents Read(string name, Stream file, ReadOptions options) =>
        GeoJsonReader.Recognises(file) ? new GeoJsonReader(name).Read(file) : ReadAsBefore(name, file, options);

    // A file that no longer fits what is remembered of its kind, such as one with its dates in another order, is read
    // by itself.
    private static FileContents ReadAsBefore(string name, Stream file, ReadOptions options)
    {
        var readings = options.Readings ?? [];
        var names = new Mapping
        {
            SamePlaces = [.. readings.SelectMany(past => past.Mapping.SamePlaces ?? [])],
            SameSignals = [.. readings.SelectMany(past => past.Mapping.SameSignals ?? [])],
        };
        var alone = names is { SamePlaces: [], SameSignals: [] }
            ? options
            : options with
            {
                Mapping = new PastReading("", names, []).Under(options.Mapping),
            };
        foreach (var past in readings)
        {
            try
            {
                if (ReadTable(name, file, options with { Mapping = past.Under(alone.Mapping) }, past.Shape) is { } read)
                {
                    return read with
                    {
                        Understood =
                        [
                            .. read.Understood,
                            "Read as the dataset's earlier files with these headings were (--afresh changes that)",
                        ],
                    };
                }
            }
            catch (BellwetherException fault) when (fault.Answers is not [["--same-place", ..], ..])
            {
                // Reading it by itself gives the better error, or none.
            }
        }

        return ReadTable(name, file, alone, shape: null)!;
    }

    /// <param name="shape">If it is given, a table of another shape gives null.</param>
    private static FileContents? ReadTable(string name, Stream file, ReadOptions options, string? shape) =>
        Table.Open(name, file, options.Mapping, table =>
        {
            if ((shape ?? table.Shape) != table.Shape)
            {
                return null;
            }

            // Someone who names the columns means a table of their own, whatever its header looks like.
            var isMapped =
                options.Mapping is not { Rows: null, DateColumn: null, LocationColumns: null, ValueColumns: null };
            var reader = All.FirstOrDefault(candidate =>
                (!isMapped || candidate.Source == Sources.Table) && candidate.Recognises(table)
            )
                ?? throw table.FileError(
                    $"its columns ({string.Join(", ", table.Keys.Take(8))}) match no known format, "
                        + "and none holds dates; "
                        + "name them with --date-column and --location-column, or their line with --header-line"
                );
            var intake = new Intake(table, reader.Source, options);
            reader.Read(table, intake);
            if (reader.Source != Sources.Table)
            {
                foreach (var flag in options.Mapping.FlagsForOwnTables())
                {
                    table.Remarks.Tally("Options that have no effect on a publisher's file", flag);
                }
            }
            var (releases, remarks) = (intake.Releases(), table.Remarks);
            if (reader.Source != Sources.Table)
            {
                NoteEndedStates(releases, remarks);
            }

            return releases.Any(release => release is not SeriesRelease { Newest: null })
                ? new FileContents(
                    name,
                    reader.Format,
                    releases,
                    [.. remarks.Notes],
                    [$"File: {table.Container.Description}", .. remarks.Understood],
                    intake.Mapping,
                    intake.WeekEnd
                )
                {
                    Signals = intake.Signals,
                    IsLineList = table.IsConfidential,
                    Reading = reader is SeriesTableReader or LineListReader
                        ? new(table.Shape, intake.Remembered, [])
                        : null,
                    Profile = reader.Profile ?? (intake.HasUsPlaces ? BuiltInProfiles.Us : Profile.None.Name),
                }
                : throw table.FileError(
                    $"it reads as {reader.Format} but holds no values to "
                        + $"store{string.Concat(remarks.Notes.Select(note => $". {note}"))}"
                );
        });

    // Nobody reads a publisher's file before it is stored, so a state that has dropped out of it must be named.
    private static void NoteEndedStates(IEnumerable<Release> releases, Remarks remarks)
    {
        const int DaysBehind = 28;
        var ended =
            from release in releases.OfType<SeriesRelease>()
            group release by release.Signal into signal
            let newest = signal.Max(release => release.Newest)
            from state in signal
                .SelectMany(release => release.Series)
                .GroupBy(pair => pair.Key, pair => pair.Value.Newest)
            where UsStates.All.Any(known => known.Code == state.Key) && state.Max()?.AddDays(DaysBehind) <= newest
            select (Signal: signal.Key, State: state.Key, End: state.Max()!.Value);
        foreach (var state in ended.GroupBy(each => each.State))
        {
            var name = UsStates.All.First(known => known.Code == state.Key).Name;
            foreach (var (signal, _, end) in state)
            {
                remarks.Tally(
                    $"Signals that have ended in {name}, though other states' go on",
                    $"{signal}, on {end.Iso()}"
                );
            }
        }
    }
}
