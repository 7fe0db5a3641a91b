using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Parquet.Serialization;

namespace Bellwether.Tests.Formats;

public class PublisherTests
{
    private const string JhuDeaths = """
        UID,FIPS,Admin2,Province_State,Combined_Key,Population,3/1/20,3/2/20
        1,1001.0,Autauga,Alabama,"Autauga, Alabama, US",500,1,2
        2,90001.0,Unassigned,Alabama,"Unassigned, Alabama, US",0,10,20
        3,,Kansas City,Missouri,"Kansas City, Missouri, US",400,100,200
        4,66.0,,Guam,"Guam, US",100,1000,2000
        """;

    private const string JhuGlobal = """
        Province/State,Country/Region,Lat,Long,3/1/20
        Alberta,Canada,0,0,1
        Grand Princess,Canada,0,0,10
        ,"Korea, South",0,0,100
        Bermuda,United Kingdom,0,0,5
        ,US,0,0,7
        """;

    [Fact]
    public void Jhu_state_totals_include_rows_that_have_no_county()
    {
        var deaths = ReadText(JhuDeaths).SeriesIn("cumulative-deaths");

        Assert.Equal(
            ["01=22", "29=200", "US=2222"],
            deaths.Select(pair => $"{pair.Key}={pair.Value[On("2020-03-02")]}").Order()
        );
    }

    [Fact]
    public void Jhu_counties_get_their_zero_back_and_their_population()
    {
        var file = ReadText(JhuDeaths, options: new(new("test", Level: Level.County), On("2020-03-02")));

        Assert.Equal(["01001"], file.SeriesIn("cumulative-deaths").Keys);
        Assert.Equal(
            new("01001", "Autauga, Alabama", 500),
            Assert.Single(file.Releases.OfType<PlacesRelease>().Single().Places)
        );
        Assert.Contains("not forecast: 3", Assert.Single(file.Notes));
    }

    [Fact]
    public void Jhu_global_gives_countries_and_Canadas_provinces() =>
        Assert.Equal(
            ["CA=11", "CA-AB=1", "KR=100", "US=7"],
            ReadText(JhuGlobal, "time_series_covid19_confirmed_global.csv")
                .SeriesIn("cumulative-cases")
                .OrderBy(pair => pair.Key)
                .Select(pair => $"{pair.Key}={pair.Value.Values[0]}")
        );

    [Fact]
    public void A_shared_header_is_settled_by_the_signal_or_refused()
    {
        Assert.Contains("--signal", Assert.Throws<BellwetherException>(() => ReadText(JhuGlobal)).Message);
        Assert.NotEmpty(
            ReadText(JhuGlobal, options: new(new("test"), On("2020-03-02")) { Mapping = new() { Signal = "deaths" } })
                .SeriesIn("cumulative-deaths")
        );
    }

    [Theory]
    [InlineData(
        "us-states.csv",
        "date,state,fips,cases,deaths\n2020-03-01,Ohio,39,12,3\n2020-03-01,Guam,66,1,0",
        "cumulative-deaths",
        "39",
        "2020-03-01",
        3
    )]
    [InlineData(
        "history.csv",
        "date,state,hospitalizedCurrently,hospitalizedIncrease\n\"2020-03-01\",\"OH\",41,0",
        "hospitalized",
        "39",
        "2020-03-01",
        41
    )]
    [InlineData(
        "c1m_school_closing.csv",
        "country_code,region_code,jurisdiction,01Mar2020\nUSA,US_OH,STATE_TOTAL,3",
        "policy-school-closing",
        "39",
        "2020-03-01",
        3
    )]
    [InlineData(
        "h6m_facial_coverings.csv",
        "country_code,region_code,jurisdiction,01Mar2020\nCAN,NA,NAT_TOTAL,2",
        "policy-facial-coverings",
        "CA",
        "2020-03-01",
        2
    )]
    [InlineData(
        "DL-us-m50_index.csv",
        "country_code,admin_level,fips,2020-03-01\nUS,1,39,88\nUS,2,39001,70",
        "mobility",
        "39",
        "2020-03-01",
        88
    )]
    [InlineData(
        "nssp.csv",
        "week_end,geography,county,percent_visits_influenza\n2026-01-03,Ohio,All,1.26\n2026-01-03,Ohio,Adams,9",
        "flu-ed-share",
        "39",
        "2026-01-03",
        0.0126
    )]
    [InlineData(
        "ILINet.csv",
        "A title\nREGION TYPE,REGION,YEAR,WEEK,%UNWEIGHTED ILI,TOTAL "
            + "PATIENTS\nStates,Ohio,2025,53,4.5,90\nStates,Ohio,2026,1,0,0",
        "ili",
        "39",
        "2026-01-03",
        4.5
    )]
    [InlineData(
        "epidata",
        "signal,report_time,geo_value,reference_time,value\nili,2026-01-09,oh,2026-01-03,"
            + "4.5\nili,2026-01-09,nyc,2026-01-03,3",
        "ili",
        "39",
        "2026-01-03",
        4.5
    )]
    [InlineData(
        "nhsn.csv",
        "weekendingdate,jurisdiction,totalconfflunewadm\n2026-01-03,D.C.,4",
        "flu-admissions",
        "11",
        "2026-01-03",
        4
    )]
    [InlineData(
        "time-series.csv",
        "date,location,target,observation\n2026-01-03,6,wk inc rsv hosp,12",
        "rsv-admissions",
        "06",
        "2026-01-03",
        12
    )]
    public void Each_publishers_layout_gives_its_one_value(
        string name,
        string text,
        string signal,
        string location,
        string date,
        double value
    )
    {
        var (code, series) = Assert.Single(ReadText(text, name).SeriesIn(signal));

        Assert.Equal((location, (On(date), value)), (code, Assert.Single(series.Known)));
    }

    [Fact]
    public void Nhsn_regions_and_territories_are_skipped_and_counted()
    {
        var file = ReadText(
            "weekendingdate,jurisdiction,totalconfflunewadm\n2026-01-03,MA,40\n2026-01-03,Region "
                + "1,90\n2026-01-03,USA,900\n2026-01-03,GU,1"
        );

        Assert.Equal(
            ["25=40", "US=900"],
            file.SeriesIn("flu-admissions").Select(pair => $"{pair.Key}={pair.Value.Values[0]}")
        );
        Assert.Equal("Rows skipped for places that are not forecast: 2 (such as Region 1)", Assert.Single(file.Notes));
    }

    [Fact]
    public void A_Socrata_row_without_its_count_is_missing_and_a_zero_is_a_zero()
    {
        var series = ReadText(
                """
                [{"weekendingdate":"2026-01-03T00:00:00.000","jurisdiction":"OH","totalconfflunewadm":"44"},
                 {"weekendingdate":"2026-01-10T00:00:00.000","jurisdiction":"OH"},
                 {"weekendingdate":"2026-01-10T00:00:00.000","jurisdiction":"VT","totalconfflunewadm":"0"}]
                """
            )
            .SeriesIn("flu-admissions");

        Assert.Equal([44, Missing], series["39"].Values.ToArray());
        Assert.Equal([0], series["50"].Values.ToArray());
    }

    [Theory]
    [InlineData(500, 620)]
    [InlineData(620, 500)]
    public void Two_values_under_one_key_in_a_feed_are_reported_and_never_added(int first, int second)
    {
        var file = ReadText(
            "as_of,target,location,target_end_date,observation\n"
                + string.Concat(
                    new[] { first, second, 620 }.Select(value => $"2026-02-04,wk inc flu hosp,06,2026-01-31,{value}\n")
                )
        );

        Assert.Equal([620], file.SeriesIn("flu-admissions")["06"].Values.ToArray());
        Assert.Contains("larger was kept: 1 ", Assert.Single(file.Notes));
    }

    [Fact]
    public void Epidata_rows_published_after_the_date_asked_for_are_rejected()
    {
        const string Answer =
            "signal,report_time,geo_value,reference_time,value\nili,2026-01-14,oh,2026-01-10,"
            + "80\nili,2026-01-21,oh,2026-01-10,100";

        var file = ReadText(Answer, options: new(new("test"), On("2026-06-01"), new(On("2026-01-15"))));

        Assert.Equal([80], file.SeriesIn("ili")["39"].Values.ToArray());
    }

    [Fact]
    public void An_Epidata_archive_is_a_release_for_each_report_and_its_regions_are_no_states()
    {
        var file = ReadText(
            """
            signal,report_time,geo_type,geo_value,fill_method,reference_time,value
            pct_ed_visits_rsv,2026-01-14T17:00:00,state,oh,source,2026-01-10,1.26
            pct_ed_visits_rsv,2026-01-21T17:00:00,state,oh,source,2026-01-10,1.5
            pct_ed_visits_rsv,2026-01-21T17:00:00,hhs,10,source,2026-01-10,9
            """
        );

        Assert.Equal(
            [("2026-01-14", "39", 0.0126), ("2026-01-21", "39", 0.015)],
            from release in file.Releases.Cast<SeriesRelease>()
            from pair in release.Series
            select (release.Vintage.Date!.Value.Iso(), pair.Key, pair.Value.Values[0])
        );
    }

    [Fact]
    public async Task A_hubverse_Parquet_file_reads_as_its_CSV_would()
    {
        using var parquet = new MemoryStream();
        await ParquetSerializer.SerializeAsync(
            [Row("2026-01-03", 12), Row("2026-01-10", null), Row("2026-01-17", 7.5)],
            parquet,
            new() { RowGroupSize = 2 },
            cancellationToken: Cancel
        );

        var file = FileReaders.Read("time-series.parquet", parquet, new(new("test"), On("2026-06-01")));

        Assert.Equal(On("2026-01-21"), Assert.Single(file.Releases).Vintage.Date);
        Assert.Equal([12, Missing, 7.5], file.SeriesIn("covid-admissions")["06"].Values.ToArray());
        parquet.SetLength(parquet.Length - 20);
        Assert.Contains(
            "damaged",
            Assert
                .Throws<BellwetherException>(() =>
                    FileReaders.Read("cut.parquet", parquet, new(new("test"), On("2026-06-01")))
                )
                .Message
        );

        static HubRow Row(string week, double? value) =>
            new()
            {
                as_of = On("2026-01-21"),
                target_end_date = On(week),
                observation = value,
            };
    }

    private sealed class HubRow
    {
        public DateOnly as_of { get; init; }

        public DateOnly target_end_date { get; init; }

        public string location { get; init; } = "06";

        public string target { get; init; } = "wk inc covid hosp";

        public double? observation { get; init; }
    }

    [Fact]
    public void New_York_goes_on_without_its_city_and_a_state_that_ends_is_named()
    {
        (string Place, int Weeks, int Value)[] places =
        [
            ("ny", 2, 3),
            ("ny_minus_nyc", 8, 2),
            ("tx", 8, 4),
            ("vt", 3, 1),
        ];
        var rows =
            from place in places
            from week in Enumerable.Range(0, place.Weeks)
            select $"ili,2025-11-07,state,{place.Place},{On("2025-09-13").AddDays(7 * week).Iso()},{place.Value}\n";

        var file = ReadText("signal,report_time,geo_type,geo_value,reference_time,value\n" + string.Concat(rows));

        Assert.Equal([3, 3, 2, 2, 2, 2, 2, 2], file.SeriesIn("ili")["36"].Values.ToArray());
        Assert.Contains(
            "Weeks in which New York is without New York City, which did not report: 6 (such as 2025-09-27)",
            file.Notes
        );
        Assert.Contains("Vermont", Assert.Single(file.Notes, note => note.Contains("have ended")));
    }
}
