using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Reading;

namespace Bellwether.Tests.Formats;

/// <summary>
/// What a user's own table is taken to mean. In the cases, a bar ends a line, and a mapping is JSON without its braces.
/// </summary>
public class AgencyFileTests
{
    [Theory]
    [InlineData("Date,Cases|45661,3|45668,2", "cases week all 2025-01-04 3")]
    [InlineData("Date,Cases|20250104,3|20250105,2", "cases day all 2025-01-04 3")]
    [InlineData("When,Cases|Sat 4th Jan 2025,3|Sat 11th Jan 2025,2", "cases week all 2025-01-04 3")]
    [InlineData("Week,Cases|12/29/2024 - 01/04/2025,3|01/12/2025 - 01/18/2025,2", "cases week all 2025-01-04 3")]
    [InlineData("Year,Month,Day,Cases|2025,1,4,3|2025,1,5,2", "cases day all 2025-01-04 3")]
    [InlineData("Week,Cases|2026-W01,3|2026-W02,2", "cases week all 2026-01-04 3")]
    [InlineData("Epiweek,Cases|202553,3|202601,2", "cases week all 2026-01-03 3")]
    [InlineData("Jahr;KW;Landkreis;Fälle|2025;1;Köln;1.234|2025;2;Köln;2,5", "fälle week Köln 2025-01-05 1234")]
    [InlineData("Week starting,Cases|2025-01-06,3|2025-01-13,2", "cases week all 2025-01-12 3")]
    [InlineData(
        "Week start,Week end,Updated,Cases|2025-01-02,2025-01-08,2025-02-01,3|2025-01-09,2025-01-15,2025-02-01,2",
        "cases week all 2025-01-08 3"
    )]
    [InlineData("Week ending,Cases|2025-01-04,3|2025-01-10,2|2025-01-18,2|2025-01-25,1", "cases week all 2025-01-04 3")]
    [InlineData("Place,2025-W01,2025-W02|A,3,2", "value week A 2025-01-05 3")]
    [InlineData("Place,45661,45668,Total|A,3,2,5|Total,3,2,5", "value week A 2025-01-04 3")]
    [InlineData(
        "Clinic,2025-01-04,2025-01-11|Adams County,3,2|Brown County,2,1",
        "value week Adams County 2025-01-04 3"
    )]
    [InlineData("Date,North,South|2025-01-04,3,9|2025-01-11,2,8", "value week North 2025-01-04 3")]
    [InlineData("Date,Cases,Deaths|2025-01-04,3,9|2025-01-11,2,8", "cases week all 2025-01-04 3")]
    [InlineData("Date,State,Cases|2025-01-04,california,3|2025-01-11,CA,2", "cases week 06 2025-01-04 3")]
    [InlineData("Date,Location,Cases|2025-01-04,CA,3|2025-01-11,DE,2", "cases week CA 2025-01-04 3")]
    [InlineData("Date,County,Cases|2025-01-04,Delaware,3|2025-01-11,Washington,2", "cases week Delaware 2025-01-04 3")]
    [InlineData("Date,District,Cases|2025-01-04,1,3|2025-01-11,2,2", "cases week 1 2025-01-04 3")]
    [InlineData(
        "Date,State,County,Cases|2025-01-04,Iowa,Adams,3|2025-01-11,Ohio,Adams,2",
        "cases week Adams, Iowa 2025-01-04 3"
    )]
    [InlineData(
        "Date,County FIPS,County,Cases|2025-01-04,1001,Autauga,3|2025-01-11,1003,Baldwin,2",
        "cases week 01001 2025-01-04 3"
    )]
    [InlineData(
        "Date,Clinic,Cases|2025-01-04,EAST  SIDE,3|2025-01-11,East Side,2",
        "cases week East Side 2025-01-04 3"
    )]
    [InlineData(
        "Date,Disease,Cases|2025-01-04,Measles,3|2025-01-11,Measles,3|2025-01-04,Mumps,2|2025-01-11,Mumps,2",
        "measles week all 2025-01-04 3"
    )]
    [InlineData("Date,Cases (cumulative)|2025-01-04,3|2025-01-11,5", "cumulative-cases week all 2025-01-04 3")]
    [InlineData("Date,Positive|2025-01-04,3.5%|2025-01-11,2%", "positive-percent week all 2025-01-04 3.5")]
    [InlineData("Date,Cases|2025-01-04,\"1,234\"|2025-01-11,980", "cases week all 2025-01-04 1234")]
    [InlineData("Date;Cases|2025-01-04;1\u202f234,5|2025-01-11;980", "cases week all 2025-01-04 1234.5")]
    [InlineData(
        "Date,Cases|2025-01-04,<5|2025-01-11,*|2025-01-18,NA|2025-01-25,X|2025-02-01,#N/A|2025-02-08,7*",
        "cases week all 2025-02-08 7"
    )]
    [InlineData(
        ",,Counts|Date,Place,Cases|(day),,(n)|2025-01-04,A,3|2025-01-11,A,2|Total,,5",
        "cases week A 2025-01-04 3"
    )]
    public void A_table_is_understood_from_its_headings_and_its_cells(string lines, string first) =>
        Assert.Equal(first, Read(lines).Observations()[0]);

    [Theory]
    [InlineData(
        "date,flu|03/04/2025,3|03/05/2025,2",
        "--date-order",
        "'dateOrder':'month-first'",
        "flu day all 2025-03-04 3"
    )]
    [InlineData(
        "place,03/04/2025,04/04/2025|A,3,2",
        "--date-order",
        "'dateOrder':'day-first'",
        "value day A 2025-04-03 3"
    )]
    [InlineData(
        "date;flu|2025-01-04;1.234|2025-01-11;980",
        "--decimal",
        "'decimal':'comma'",
        "flu week all 2025-01-04 1234"
    )]
    [InlineData("year,week,flu|2026,1,3|2026,2,2", "--weeks", "'weeks':'mmwr'", "flu week all 2026-01-10 3")]
    [InlineData("year,week,flu|2026,1,3|2026,2,2", "--weeks", "'weeks':'iso'", "flu week all 2026-01-04 3")]
    [InlineData(
        "onset,report,flu|2025-01-04,2025-01-06,3|2025-01-05,2025-01-07,2",
        "--date-column",
        "'dateColumn':'onset'",
        "flu day all 2025-01-04 3"
    )]
    [InlineData(
        "date,crew,team,flu|2025-01-04,A,C,3|2025-01-11,B,D,2",
        "--location-column",
        "'locationColumns':['team']",
        "flu week C 2025-01-04 3"
    )]
    [InlineData(
        "location,date,age,flu|A,2025-01-04,child,3|A,2025-01-04,adult,2|A,2025-01-11,adult,1",
        "--group-column",
        "'duplicates':'sum'",
        "flu week A 2025-01-04 5"
    )]
    [InlineData(
        "location,date,age,flu|A,2025-01-04,child,3|A,2025-01-04,adult,2|A,2025-01-11,adult,1",
        "--where",
        "'where':['Age=Adult']",
        "flu week A 2025-01-04 2"
    )]
    [InlineData(
        "date,flu|2025-01-04,3|2025-01-10,2|2025-01-18,2|2025-01-25,1",
        "--step",
        "'step':'week'",
        "flu week all 2025-01-04 3"
    )]
    public void An_ambiguous_table_is_refused_with_the_flag_that_settles_it(
        string lines,
        string flag,
        string mapping,
        string first
    )
    {
        Assert.Contains(flag, Assert.Throws<BellwetherException>(() => Read(lines)).Message);
        Assert.Equal(first, Read(lines, mapping).Observations()[0]);
    }

    [Theory]
    [InlineData("date,flu|2025-01-01,3|2025-04-01,2|2025-07-02,2", "a month or more apart")]
    [InlineData("month,flu|1,3|2,2", "by month")]
    [InlineData("iso week,flu|2025-53,3|2026-01,2", "line 2: 2025 has no week 53 in the ISO calendar")]
    [InlineData(
        "date,flu|13/01/2025,3|01/14/2025,2|01/02/2025,1",
        "line 4: '01/02/2025' in column 'date' is ambiguous"
    )]
    [InlineData("date,flu,Flu|2025-01-04,3,4|2025-01-11,2,3", "two of its columns are named 'flu'")]
    [InlineData("date,flu|2025-01-04,3,5|2025-01-11,2", "line 2: the row has 3 cells")]
    [InlineData("<!DOCTYPE html><html>Sign in</html>", "a web page")]
    public void What_cannot_be_read_is_refused_with_its_cause(string lines, string cause) =>
        Assert.Contains(cause, Assert.Throws<BellwetherException>(() => Read(lines)).Message);

    [Theory]
    [InlineData("Total cases", "cumulative-cases", "read as a running total")]
    [InlineData("Confirmed", "confirmed", "pass --values cumulative")]
    public void Values_that_never_fall_are_remarked_on(string heading, string signal, string remark)
    {
        var file = Read(
            $"date,{heading}" + string.Concat(Enumerable.Range(1, 12).Select(day => $"|2025-01-{day:00},{day * day}"))
        );

        Assert.NotEmpty(file.SeriesIn(signal));
        Assert.Contains(file.Understood, line => line.Contains(remark));
    }

    [Fact]
    public void A_week_that_ends_on_Sunday_goes_to_the_Saturday_week_that_it_shares_six_days_with() =>
        Assert.Equal(
            "flu week all 2025-01-04 3",
            ReadText("week ending,flu\n2025-01-05,3\n2025-01-12,2").Observations()[0]
        );

    [Fact]
    public void A_population_that_changes_is_the_newest_whatever_the_order_of_rows() =>
        Assert.All(["A,2025-01-04,1,500|A,2026-01-03,2,510", "A,2026-01-03,2,510|A,2025-01-04,1,500"], rows =>
            Assert.Equal(
                510,
                Read($"town,date,flu,Pop. 2020|{rows}")
                    .Releases.OfType<PlacesRelease>()
                    .Single()
                    .Places.Single()
                    .Population
            )
        );

    [Fact]
    public void Another_scripts_code_page_is_asked_for_and_not_guessed()
    {
        var content = CodePagesEncodingProvider
            .Instance.GetEncoding(1251)!
            .GetBytes("location,date,flu\nКиїв,2025-01-04,3\nКиїв,2025-01-11,2");

        Assert.Contains("--encoding", Assert.Throws<BellwetherException>(() => Saving.Read(content)).Message);
        Assert.Equal(["Київ"], Saving.Read(content, mapping: new() { Encoding = "windows-1251" }).SeriesIn("flu").Keys);
    }

    [Fact]
    public void A_workbooks_merged_cells_and_percentages_read_as_they_show_and_a_second_table_needs_its_sheet_named()
    {
        var rows = Saving.RowsOf("County,Date,Positive\nAdams,2025-01-04,0.035\n,2025-01-11,0.02");
        var content = Saving.Workbook(book =>
        {
            var sheet = Saving.Fill(book.AddWorksheet("Flu"), rows);
            sheet.Range("A2:A3").Merge().Worksheet.Column(3).Style.NumberFormat.Format = "0.0%";
            Saving.Fill(book.AddWorksheet("RSV"), rows);
        });

        Assert.Contains(
            "--sheet Flu or --sheet RSV",
            Assert.Throws<BellwetherException>(() => Saving.Read(content)).Message
        );
        Assert.Equal(
            ["positive-percent week Adams 2025-01-04 3.5", "positive-percent week Adams 2025-01-11 2"],
            Saving.Read(content, mapping: new() { Sheet = "flu" }).Observations()
        );
    }

    [Fact]
    public void A_file_beyond_a_limit_is_refused_with_the_limit()
    {
        using var sandbox = new Sandbox();
        using var sparse = File.Create(sandbox.PathOf("huge.csv"));
        sparse.SetLength(Limits.FileBytes + 1);
        var (block, blocks) = (Saving.Zipped(new byte[1 << 24]), (int)(Limits.UnpackedBytes >> 24) + 1);

        AssertRefused("1,073,741,824 bytes", () =>
            FileReaders.Read("huge.csv", sparse, new(new("test"), On("2026-06-01")))
        );
        AssertRefused("2,147,483,648 bytes once unpacked", () =>
            Saving.Read([.. Enumerable.Repeat(block, blocks).SelectMany(part => part)])
        );
        AssertRefused("2,147,483,648 bytes once unpacked", () => Saving.Read(ClaimingFourGigabytes()));
        AssertRefused("10,000 columns", () =>
            Read(string.Join(',', Enumerable.Range(0, Limits.Columns + 1).Select(i => $"c{i}")))
        );
        AssertRefused("100,000 locations", () =>
            Read(
                "location,date,flu"
                    + string.Concat(Enumerable.Range(0, Limits.Locations + 1).Select(i => $"|p{i},2025-01-04,1"))
            )
        );
        AssertRefused("counting the gaps", () =>
            Read(
                "location,date,flu"
                    + string.Concat(Enumerable.Range(0, 900).Select(i => $"|p{i},1900-01-01,1|p{i},2026-01-02,1")),
                "'step':'day'"
            )
        );

        static void AssertRefused(string limit, Func<FileContents> read) =>
            Assert.Contains(limit, Assert.Throws<BellwetherException>(read).Message);

        static byte[] ClaimingFourGigabytes()
        {
            using var saved = new MemoryStream();
            using (var archive = new ZipArchive(saved, ZipArchiveMode.Create))
            {
                archive.CreateEntry("xl/workbook.xml");
            }

            // The top byte of the unpacked size, in the archive's directory.
            var content = saved.ToArray();
            content[content.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0xf0;
            return content;
        }
    }

    private static FileContents Read(string lines, string mapping = "") =>
        Saving.Read(
            Saving.Utf8(lines.Replace('|', '\n')),
            mapping: JsonSerializer.Deserialize<Mapping>($"{{{mapping.Replace('\'', '"')}}}", Json.Options)
        );
}
