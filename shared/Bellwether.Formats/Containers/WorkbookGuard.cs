using System.IO.Compression;

namespace Bellwether.Formats.Containers;

/// <summary>
/// Refuses a workbook that would not fit in memory. Sheets are read a row at a time, but one cell's text is held whole,
/// and so is every other part, such as the table of all its texts.
/// </summary>
internal static class WorkbookGuard
{
    private const long MostHeldBytes = 128 << 20;

    // Excel's own limit is 32,767 characters.
    private const int LongestCellBytes = 1 << 20;

    public static void Check(string name, IReadOnlyCollection<ZipArchiveEntry> parts)
    {
        Limits.Check(name, parts.Sum(SizeOf), Limits.UnpackedBytes, "bytes once unpacked");
        var bySheet = parts.ToLookup(part =>
            part.FullName.Contains("worksheets/sheet", StringComparison.OrdinalIgnoreCase)
        );
        var held = bySheet[false]
            .Where(part =>
                part.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) || part.Name.Contains("Strings")
            );
        Limits.Check(name, held.Sum(SizeOf), MostHeldBytes, "bytes of texts and styles once unpacked");
        foreach (
            var sheet in bySheet[true]
                .Where(sheet => sheet.Length > MostHeldBytes && sheet.Name.EndsWith(".xml", StringComparison.Ordinal))
        )
        {
            Limits.Check(name, Decoder.Run(() => LongestCellIn(sheet)), LongestCellBytes, "bytes of text in one cell");
        }
    }

    private static long SizeOf(ZipArchiveEntry part) => Math.Clamp(part.Length, 0, uint.MaxValue);

    // To within a buffer: the longest stretch with no tag in it.
    private static long LongestCellIn(ZipArchiveEntry sheet)
    {
        using var xml = sheet.Open();
        var (buffer, stretch) = (new byte[1 << 16], 0L);
        while (stretch <= LongestCellBytes && xml.Read(buffer) is var read and > 0)
        {
            stretch = buffer.AsSpan(0, read).Contains((byte)'<') ? 0 : stretch + read;
        }

        return stretch;
    }
}
