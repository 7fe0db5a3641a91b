using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Publishers;
using Bellwether.Formats.Tables;
using Bellwether.Formats.UserTables;

namespace Bellwether.Formats.Reading;

/// <summary>What one file held, and what was skipped or settled on the way.</summary>
internal sealed record FileContents(string Name, string Format, IReadOnlyList<Release> Releases, IReadOnlyList<string> Notes);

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
        new EpidataReader(),
        new HubverseReader(),
        new ExclusionsReader(),
        new FlowsReader(),
        new CellActivityReader(),
        new SeriesTableReader(),
        new UndatedTableReader(),
    ];

    /// <summary>Reads a whole file or nothing: any fault is an error that names the file.</summary>
    public static FileContents Read(string name, Stream file, ReadOptions options)
    {
        try
        {
            using var table = TableFile.Open(name, file);
            var reader = All.FirstOrDefault(candidate => candidate.Recognises(table))
                ?? throw table.FileError(
                    $"its columns ({string.Join(", ", table.Keys.Take(8))}) match no known format; "
                        + "a table of your own needs the columns location, date and a value"
                );
            var intake = new Intake(table, reader.Source, options);
            reader.Read(table, intake);
            var releases = intake.Releases();
            return releases.Any(release => release is not SeriesRelease { Newest: null })
                ? new(name, reader.Format, releases, [.. intake.Notes])
                : throw table.FileError($"it reads as {reader.Format} but holds no values to store{string.Concat(intake.Notes.Select(note => $". {note}"))}");
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or JsonException or NotSupportedException)
        {
            throw BellwetherException.BadData($"{name}: it is damaged or cut short; save or download it again. ({fault.Message})");
        }
    }
}
