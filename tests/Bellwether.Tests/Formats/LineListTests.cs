using System.Text;
using Bellwether.Storage;

namespace Bellwether.Tests.Formats;

public class LineListTests
{
    private const string Secret = "Quillfeather";

    [Fact]
    public async Task Late_reports_are_corrected_from_the_releases_that_the_list_gives()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("d", TenCasesADay());

        var forecast = (await sandbox.RunAsync("forecast d --target cases --format json")).Json.At("forecasts.0");

        Assert.Equal(2, forecast.NumberAt("newestValue"));
        Assert.Equal(10, forecast.ItemsAt("nowcast")[^1].NumberAt("expected"), 1);
        Assert.Equal(10, forecast.NumberAt("horizons.3.median"), 0);
    }

    [Fact]
    public void Rows_with_no_date_are_counted_and_reported()
    {
        var file = ReadText($"case_id,onset,name\n1,2026-01-01,{Secret}\n2,,B\n3,{Secret},C\n4,2026-01-03,D\n");

        Assert.Contains("Rows with no date, which are not in the counts: 2 (such as line 3)", file.Notes);
        Assert.Equal([1, 0, 1], file.SeriesIn("cases")["all"].Values.ToArray());
        Assert.DoesNotContain(Secret, JsonOf((file.Notes, file.Understood).ToTuple()));
    }

    [Theory]
    [InlineData("1,03/04/2026,A\n2,04/05/2026,B", "--date-order")]
    [InlineData("77123,2026-03-04,A\n77123,2026-03-05,B", "--duplicates")]
    public void A_question_quotes_no_row(string rows, string flag)
    {
        var message = Assert.Throws<BellwetherException>(() => ReadText($"case_id,onset,name\n{rows}")).Message;

        Assert.Contains(flag, message);
        Assert.DoesNotMatch("2026|77123", message);
    }

    [Fact]
    public async Task A_fetched_list_leaves_nothing_in_the_store_but_counts()
    {
        using var sandbox = new Sandbox();
        await using var server = new Loopback(Loopback.File(TenCasesADay()));

        await sandbox.RunAsync($"ingest d {server.Address}cases.csv");
        await sandbox.RunAsync("refresh");

        var blobs = Directory.GetFiles(sandbox.PathOf("store/blobs"), "*", SearchOption.AllDirectories);
        Assert.NotEmpty(blobs);
        Assert.All(blobs, path =>
        {
            Assert.Matches("releases|overlays", path);
            Assert.DoesNotContain(Secret, Encoding.UTF8.GetString(StoredFormat.Unwrap(File.ReadAllBytes(path), path)));
        });
    }

    // Two are reported on each of the five days from their onset.
    private static string TenCasesADay() =>
        "case_id,onset,reported,patient\n"
        + string.Concat(
            from back in Enumerable.Range(0, 60)
            from each in Enumerable.Range(0, 10)
            let onset = On("2026-01-21").AddDays(-back)
            where each / 2 <= back
            select $"{back}x{each},{onset.Iso()},{onset.AddDays(each / 2).Iso()},{Secret} {each}\n"
        );
}
