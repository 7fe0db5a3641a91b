using System.Text;
using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Publishers;
using Bellwether.Formats.Tables;
using Bellwether.Formats.UserTables;

namespace Bellwether.Formats.Reading;

/// <summary>What one file held, and what was skipped or settled on the way.</summary>
/// <param name="Understood">How it was read, in words.</param>
/// <param name="Mapping">The same, as a mapping.</param>
/// <param name="WeekEnd">The day on which its weeks end, if it says.</param>
internal sealed record FileContents(
    string Name,
    string Format,
    IReadOnlyList<Release> Releases,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Understood,
    Mapping Mapping,
    DayOfWeek? WeekEnd
);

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
        new ExclusionsReader(),
        new FlowsReader(),
        new CellActivityReader(),
        new SeriesTableReader(),
        new UndatedTableReader(),
    ];

    /// <summary>Reads a whole file or nothing: any fault is an error that names the file.</summary>
    public static FileContents Read(string name, Stream file, ReadOptions options) =>
        Open(name, file, options.Mapping, table =>
        {
            // Someone who names the columns means a table of their own, whatever its header looks like.
            var isMapped = options.Mapping is not { DateColumn: null, LocationColumns: null, ValueColumns: null };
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
                : throw table.FileError(
                    $"it reads as {reader.Format} but holds no values to "
                        + $"store{string.Concat(remarks.Notes.Select(note => $". {note}"))}"
                );
        });

    /// <summary>Reads a table, and puts in plain words whatever its decoders throw.</summary>
    public static T Open<T>(string name, Stream file, Mapping mapping, Func<Table, T> read)
    {
        try
        {
            using var table = new Table(name, file, mapping);
            return read(table);
        }
        catch (DecoderFallbackException)
        {
            throw BellwetherException.BadData(
                $"{name}: it is not UTF-8 text. If it is a table, save it as CSV UTF-8, "
                    + "or pass --encoding with its code page, such as windows-1251 or shift_jis."
            );
        }
        catch (Exception fault)
            when (fault is InvalidDataException or IOException or JsonException or NotSupportedException)
        {
            var place = fault is JsonException { LineNumber: { } number }
                ? $"{name}, line {number + 1}: it is not valid JSON, so"
                : $"{name}:";
            throw BellwetherException.BadData(
                $"{place} it is damaged or cut short; save or download it again. ({fault.Message})"
            );
        }
    }
}
