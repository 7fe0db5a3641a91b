using System.IO.Compression;
using System.Text;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Writing;

namespace Bellwether.Tests.Formats;

public class UserTableTests
{
    [Fact]
    public void A_signal_is_named_by_its_column_or_by_the_target_column()
    {
        Assert.NotEmpty(
            ReadText("Location,Date,Measles Cases,Note\nA,2026-01-01,3,fine\nA,2026-01-02,4,").SeriesIn("measles-cases")
        );
        Assert.NotEmpty(
            ReadText("location,date,target,value\nA,2026-01-01,Mumps,3\nA,2026-01-02,Mumps,4").SeriesIn("mumps")
        );
    }

    [Fact]
    public void Six_and_zero_six_are_one_location() =>
        Assert.Equal(
            ["06", "US"],
            ReadText("location,date,flu\n6,2026-01-03,1\n06,2026-01-10,2\nUS,2026-01-10,9").SeriesIn("flu").Keys
        );

    [Fact]
    public void Numbers_that_are_not_all_FIPS_codes_stay_the_users_own() =>
        Assert.Equal(["1", "3"], ReadText("location,date,flu\n1,2026-01-03,1\n3,2026-01-10,2").SeriesIn("flu").Keys);

    [Fact]
    public void A_weeks_first_day_and_its_last_name_the_same_week()
    {
        var sundays = ReadText("location,date,flu\nA,2025-12-28,1\nA,2026-01-04,2");

        Assert.Equal([(On("2026-01-03"), 1), (On("2026-01-10"), 2)], sundays.SeriesIn("flu")["A"].Known);
        Assert.Contains("moved to the Saturday", Assert.Single(sundays.Notes));
    }

    [Theory]
    [InlineData("first_case", "2020-03-04")]
    [InlineData("estimate_date", "2020-03-01")]
    public void A_date_beside_each_locations_one_row_does_not_make_series_of_its_static_values(
        string heading,
        string second
    )
    {
        var file = ReadText($"fips,population,beds,{heading}\n01,5000,3,2020-03-01\n02,700,4,{second}");

        Assert.Equal(
            [typeof(PlacesRelease), typeof(StaticRelease)],
            file.Releases.Select(release => release.GetType()).OrderBy(type => type.Name)
        );
        Assert.Contains(file.Understood, line => line.Contains("--date-column"));
    }

    [Fact]
    public void An_undated_table_gives_places_and_static_values_without_the_missing_ones()
    {
        var releases = ReadText("FIPS,Name,Population,Income\n01000,Alabama,5000,-999\n1001,Autauga,50,29372").Releases;

        Assert.Equal(
            [new("01", "Alabama", 5000), new("01001", "Autauga", 50)],
            releases.OfType<PlacesRelease>().Single().Places
        );
        Assert.Equal([new("income", "01001", 29372)], releases.OfType<StaticRelease>().Single().Values);
        Assert.All(releases, release => Assert.Equal(default, release.Vintage));
    }

    [Theory]
    [InlineData("location,date,flu\nA,03/04/2025,1", "line 2: '03/04/2025' in column 'date' is ambiguous")]
    [InlineData("location,date,flu\nA,0026-01-03,1", "line 2: '0026-01-03'")]
    [InlineData("location,date,flu\nA,2026-01-03,1\nA,2026-01-10", "line 3: the row has 2 cells")]
    [InlineData(
        "location,date,flu\nA,2026-01-03,1\nA,2026-01-10,2\nA,2026-01-03,5",
        "line 4: flu of A on 2026-01-03 already has another value on line 2, and no column"
    )]
    [InlineData("location,date,flu\n,2026-01-03,1\nA,2026-01-10,2", "line 2: a location must be")]
    [InlineData("location,date,flu\nA,2026-01-03,1", "--step")]
    [InlineData("signal,location,date,reason\nflu,A,2026-01-03,", "line 2: an exclusion needs a reason")]
    [InlineData("location,date,flu\n", "holds no values")]
    [InlineData("a,b\n1,2", "match no known format")]
    [InlineData("", "no header row")]
    [InlineData("[{\"location\":", "damaged or cut short")]
    public void A_fault_is_named_with_its_file_and_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BellwetherException>(() => ReadText(text)).Message);

    [Theory]
    [InlineData("ten")]
    [InlineData("1e999")]
    public void A_cell_that_is_no_number_is_missing_and_is_named(string cell)
    {
        var read = ReadText($"location,date,flu\nA,2026-01-03,1\nA,2026-01-10,{cell}\nA,2026-01-17,3");

        Assert.Equal([1, Missing, 3], read.SeriesIn("flu")["A"].Values.ToArray());
        Assert.Contains($"'{cell}' in 'flu' on line 3", string.Join(' ', read.Notes));
    }

    [Fact]
    public void A_place_outside_the_respiratory_dataset_is_an_error_that_names_the_remedy() =>
        Assert.Contains(
            "line 3: 'Atlantis' is not one of the 53 locations of 'respiratory'; remove its rows",
            Assert
                .Throws<BellwetherException>(() =>
                    ReadText(
                        "location,date,flu\nOH,2026-01-03,1\nAtlantis,2026-01-10,1",
                        options: new(new("respiratory"), On("2026-06-01"))
                    )
                )
                .Message
        );

    [Fact]
    public void A_zipped_file_is_read_unless_it_was_cut_short()
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionLevel.Optimal, leaveOpen: true))
        {
            zip.Write(Encoding.UTF8.GetBytes("location,date,flu\nA,2026-01-03,1\nA,2026-01-10,2\n"));
        }

        Assert.Equal(2, Read().SeriesIn("flu")["A"].Count);
        zipped.SetLength(zipped.Length - 9);
        Assert.Contains("cut short", Assert.Throws<BellwetherException>(Read).Message);

        FileContents Read() => FileReaders.Read("flu.csv.gz", zipped, new(new("test"), On("2026-06-01")));
    }

    [Fact]
    public void Written_text_stays_text()
    {
        using var csv = new StringWriter();

        Csv.WriteObservations(
            csv,
            [new("=SUM(A1)", On("2026-01-03"), -1.5), new("Korea, \"South\"", On("2026-01-03"), 2)]
        );

        Assert.Equal(
            "location,date,value\n'=SUM(A1),2026-01-03,-1.5\n\"Korea, \"\"South\"\"\",2026-01-03,2\n",
            csv.ToString()
        );
    }
}
