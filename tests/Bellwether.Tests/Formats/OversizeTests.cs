using System.IO.Compression;
using Bellwether.Formats;
using Bellwether.Formats.Writing;

namespace Bellwether.Tests.Formats;

public class OversizeTests
{
    [Theory]
    [InlineData("xl/sharedStrings.xml", "bytes of texts and styles once unpacked")]
    [InlineData("xl/worksheets/sheet1.xml", "bytes of text in one cell")]
    public void A_small_workbook_that_unpacks_to_too_much_text_is_refused_for_that_and_not_held(
        string part,
        string cause
    )
    {
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            Fill(zip.CreateEntry(part, CompressionLevel.Fastest).Open(), "<t>", megabytes: 130);
        }

        AssertRefused(file, cause);
    }

    [Fact]
    public void So_are_zipped_outlines()
    {
        using var file = new MemoryStream();
        Fill(
            new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true),
            """{"type": "FeatureCollection", "name": " """,
            megabytes: 260
        );

        AssertRefused(file, "bytes of outlines");
    }

    [Theory]
    [InlineData("a;=1+1")]
    [InlineData("a\t@SUM(1)")]
    [InlineData("=1;\"-2")]
    public void No_way_of_splitting_a_row_makes_a_name_a_formula(string name)
    {
        var row = $"2026-01-03,{Csv.Cell(name)},5";

        Assert.StartsWith("\"", Csv.Cell(name));
        Assert.All(row.Split(',', ';', '\t'), cell => Assert.DoesNotMatch("^\"*[=+@-]", cell));
    }

    private static void Fill(Stream stream, string start, int megabytes)
    {
        using var writer = new StreamWriter(stream);
        writer.Write(start);
        var megabyte = new string('a', 1 << 20);
        Enumerable.Repeat(megabyte, megabytes).ToList().ForEach(writer.Write);
    }

    private static void AssertRefused(MemoryStream file, string cause)
    {
        file.Position = 0;
        var before = GC.GetAllocatedBytesForCurrentThread();

        var refusal = Assert.Throws<BellwetherException>(() =>
            FileReaders.Read("big", file, new(new("test"), On("2026-06-01")))
        );

        Assert.Contains(cause, refusal.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 << 20);
    }
}
