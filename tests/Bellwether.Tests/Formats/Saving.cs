using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Bellwether.Formats.Reading;
using ClosedXML.Excel;
using Parquet;
using Parquet.Schema;

namespace Bellwether.Tests.Formats;

/// <summary>The ordinary ways of saving a table, each from its clean rows.</summary>
internal static class Saving
{
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    public static IReadOnlyDictionary<string, Func<string[][], byte[]>> Ways { get; } =
        new Dictionary<string, Func<string[][], byte[]>>
        {
            ["clean"] = rows => Utf8(Delimited(rows)),
            ["byte-order mark"] = rows => Utf8('\ufeff' + Delimited(rows)),
            ["UTF-16 with tabs"] = rows => Encoding.Unicode.GetBytes('\ufeff' + Delimited(rows, '\t')),
            ["UTF-16 with no mark"] = rows => Encoding.BigEndianUnicode.GetBytes(Delimited(rows)),
            ["Windows-1252"] = rows => Encoding.Latin1.GetBytes(Delimited(rows).Replace("\n", "\r\n")),
            ["old Mac line ends"] = rows => Utf8(Delimited(rows).Replace('\n', '\r')),
            ["separate accents"] = rows => Utf8(Delimited(rows).Replace("ñ", "n\u0303")),
            ["bars"] = rows => Utf8(Delimited(rows, '|')),
            ["Excel's separator line"] = rows => Utf8("sep=;\n" + Delimited(rows, ';')),
            ["decimal commas"] = rows =>
                Utf8(Delimited(Change(rows, @"^\d+\.\d+$", cell => cell.Replace('.', ',')), ';')),
            ["quotes and spaces"] = rows =>
                Utf8(string.Concat(rows.Select(row => string.Join(", ", row.Select(cell => $"\" {cell} \"")) + "\n"))),
            ["capitals in the header"] = rows =>
                Utf8(
                    Delimited([
                        [.. rows[0].Select(cell => cell.ToUpperInvariant())],
                        .. rows[1..],
                    ])
                ),
            ["titles"] = rows => Utf8("Weekly report\nExported:,2026-01-21\n\n" + Delimited(rows)),
            ["footnotes"] = rows =>
                Utf8(
                    Delimited(rows) + "\nSource: the registry, 2026\n* Provisional\nCounts may change as reports arrive"
                ),
            ["empty rows and columns"] = rows =>
                Utf8(Delimited(rows.SelectMany(row => new string[][] { [.. row, ""], [.. row.Select(_ => ""), ""] }))),
            ["header repeated"] = rows => Utf8(Delimited([rows[0], rows[1], rows[0], .. rows[2..]])),
            ["columns and rows reversed"] = rows =>
                Utf8(Delimited(rows.Take(1).Concat(rows.Skip(1).Reverse()).Select(row => row.Reverse().ToArray()))),
            ["one more column"] = rows =>
                Utf8(Delimited(rows.Select((row, i) => row.Append(i == 0 ? "Comment" : "checked").ToArray()))),
            ["month first"] = Dates("M/d/yyyy"),
            ["day first"] = Dates("dd.MM.yy"),
            ["month names"] = Dates("MMMM d, yyyy"),
            ["short month names"] = Dates("d-MMM-yy"),
            ["times of day"] = Dates("yyyy/MM/dd hh:mm:ss tt"),
            ["gzip"] = rows => Zipped(Utf8(Delimited(rows))),
            ["JSON"] = rows => JsonSerializer.SerializeToUtf8Bytes(Objects(rows)),
            ["JSON lines"] = rows =>
                Utf8(string.Join('\n', Objects(rows).Select(row => JsonSerializer.Serialize(row)))),
            ["JSON in a wrapper"] = rows =>
                JsonSerializer.SerializeToUtf8Bytes(
                    new { count = 1, features = Objects(rows).Select(attributes => new { attributes }) }
                ),
            ["JSON by column"] = rows =>
                JsonSerializer.SerializeToUtf8Bytes(
                    rows[0].Index().ToDictionary(name => name.Item, name => rows.Skip(1).Select(row => row[name.Index]))
                ),
            ["xlsx"] = rows => Workbook(book => Fill(book.AddWorksheet("Data"), rows)),
            ["xlsx with notes and a title"] = rows =>
                Workbook(book =>
                {
                    book.AddWorksheet("About").Cell(1, 1).Value = "Read this first";
                    Fill(book.AddWorksheet("Data"), rows, top: 4, left: 2).Cell(1, 1).Value = "Weekly report";
                }),
            ["Parquet"] = rows => ParquetAsync(rows).GetAwaiter().GetResult(),
        };

    public static string[][] RowsOf(string csv) =>
        [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];

    public static FileContents Read(byte[] content, string name = "file", Mapping? mapping = null) =>
        new ReadOptions(new("test"), On("2026-06-01")) { Mapping = mapping ?? Mapping.None, IsWeekEndOpen = true }
            .Settle(options => [FileReaders.Read(name, new MemoryStream(content), options)])
            .Files[0];

    /// <summary>Every value in a file, as "signal step location date value", in order.</summary>
    public static string[] Observations(this FileContents file) =>
        [
            .. (
                from release in file.Releases.OfType<SeriesRelease>()
                from series in release.Series
                from point in series.Value.Known
                select $"{release.Signal} {release.Step.Name()} {series.Key} "
                    + $"{point.Date.Iso()} {Text.Exact(point.Value)}"
            ).Order(StringComparer.Ordinal),
        ];

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Zipped(byte[] content)
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionLevel.Optimal))
        {
            zip.Write(content);
        }

        return zipped.ToArray();
    }

    public static byte[] Workbook(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        using var saved = new MemoryStream();
        fill(book);
        book.SaveAs(saved);
        return Repeatable(saved);
    }

    /// <summary>Types each cell as Excel would: a date, a number (which loses a leading zero), or text.</summary>
    public static IXLWorksheet Fill(IXLWorksheet sheet, string[][] rows, int top = 1, int left = 1)
    {
        foreach (
            var (row, column, cell) in rows.SelectMany(
                    (cells, row) => cells.Select((cell, column) => (row, column, cell))
                )
                .Where(each => each.cell != "")
        )
        {
            sheet.Cell(top + row, left + column).Value =
                DateTime.TryParseExact(cell, "yyyy-MM-dd", Plain, default, out var date) ? date
                : double.TryParse(cell, NumberStyles.Float, Plain, out var number) ? number
                : (XLCellValue)cell;
        }

        return sheet;
    }

    // Saving stamps a workbook with the time and with random names. Without them, the same edits mangle it the same way
    // in every run.
    private static byte[] Repeatable(Stream workbook)
    {
        using var original = new ZipArchive(workbook);
        using var saved = new MemoryStream();
        using (var copy = new ZipArchive(saved, ZipArchiveMode.Create))
        {
            foreach (
                var part in original.Entries.Where(part => !part.Name.EndsWith(".psmdcp", StringComparison.Ordinal))
            )
            {
                var entry = copy.CreateEntry(part.FullName);
                entry.LastWriteTime = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var reader = new StreamReader(part.Open());
                using var writer = new StreamWriter(entry.Open());
                var xml = Regex.Replace(reader.ReadToEnd(), "<Relationship [^>]*psmdcp[^>]*>", "");
                writer.Write(Regex.Replace(xml, "Id=\"R[0-9a-f]{16}\"", "Id=\"book\""));
            }
        }

        return saved.ToArray();
    }

    private static string Delimited(IEnumerable<string[]> rows, char separator = ',') =>
        string.Concat(
            rows.Select(row =>
                string.Join(separator, row.Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell)) + "\n"
            )
        );

    private static string[][] Change(string[][] rows, string pattern, Func<string, string> change) =>
        [.. rows.Select(row => row.Select(cell => Regex.IsMatch(cell, pattern) ? change(cell) : cell).ToArray())];

    private static Func<string[][], byte[]> Dates(string format) =>
        rows =>
            Utf8(
                Delimited(
                    Change(rows, @"^\d{4}-\d\d-\d\d$", cell => DateTime.Parse(cell, Plain).ToString(format, Plain))
                )
            );

    private static IEnumerable<Dictionary<string, string>> Objects(string[][] rows) =>
        rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary());

    // Columns of numbers are doubles, as pandas leaves any that has a gap.
    private static async Task<byte[]> ParquetAsync(string[][] rows)
    {
        List<string[]> columns = [.. rows[0].Select((_, column) => rows.Skip(1).Select(row => row[column]).ToArray())];
        List<DataField> fields =
        [
            .. rows[0]
                .Zip(columns, DataField (name, cells) =>
                    cells.All(cell => cell == "" || double.TryParse(cell, Plain, out _))
                        ? new DataField<double?>(name)
                        : new DataField<string>(name)
                ),
        ];
        using var saved = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), saved))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (field, cells) in fields.Zip(columns))
            {
                await (
                    field.ClrType == typeof(double)
                        ? group.WriteAsync<double>(
                            field,
                            cells
                                .Select(cell => cell == "" ? (double?)null : double.Parse(cell, Plain))
                                .ToArray()
                                .AsMemory()
                        )
                        : group.WriteAsync(field, cells)
                );
            }
        }

        return saved.ToArray();
    }
}
