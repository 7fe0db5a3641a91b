using System.IO.Compression;
using System.Text.Json;
using Bellwether.Core.Calendar;
using ClosedXML.Excel;
using Parquet.Serialization;

namespace Bellwether.Benchmarks;

/// <summary>
/// Writes the real admissions several times over. The publisher's file is repeated under later release dates; a user's,
/// which has the newest release alone, for other places.
/// </summary>
internal static class RepeatedFile
{
    public static async Task WriteAsync(string data, string path, int times)
    {
        using var text = new StreamReader(
            new GZipStream(
                File.OpenRead(Path.Combine(data, "respiratory", "admissions.csv.gz")),
                CompressionMode.Decompress
            )
        );
        var lines = (await text.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        if (Path.GetFileName(path) == "publisher.csv")
        {
            var repeated = Enumerable
                .Range(0, times)
                .SelectMany(copy =>
                    lines.Skip(1).Select(line => Dates.Parse(line[..10], "as_of").AddYears(3 * copy).Iso() + line[10..])
                );
            await File.WriteAllLinesAsync(path, repeated.Prepend(lines[0]));
            return;
        }

        var newest = lines.Skip(1).Max(line => line[..10])!;
        List<Row> rows =
        [
            .. from copy in Enumerable.Range(0, times)
            from cells in lines
                .Where(line => line.StartsWith(newest, StringComparison.Ordinal))
                .Select(line => line.Split(','))
            select new Row
            {
                Region = $"Region {copy}-{cells[2]}",
                Disease = cells[1],
                Date = cells[3],
                Cases = double.TryParse(cells[4], provider: null, out var cases) ? cases : null,
            },
        ];
        await using var file = File.Create(path);
        switch (Path.GetExtension(path))
        {
            case ".json":
                await JsonSerializer.SerializeAsync(file, rows);
                break;
            case ".parquet":
                await ParquetSerializer.SerializeAsync(rows, file);
                break;
            case ".xlsx":
                using (var book = new XLWorkbook())
                {
                    book.AddWorksheet().Cell(1, 1).InsertTable(rows, createTable: false);
                    book.SaveAs(file);
                }

                break;
            default:
                await using (var csv = new StreamWriter(file))
                {
                    await csv.WriteAsync(
                        "Region,Disease,Date,Cases\n"
                            + string.Concat(rows.Select(row => $"{row.Region},{row.Disease},{row.Date},{row.Cases}\n"))
                    );
                }

                break;
        }
    }

    private sealed class Row
    {
        public string Region { get; init; } = "";

        public string Disease { get; init; } = "";

        public string Date { get; init; } = "";

        public double? Cases { get; init; }
    }
}
