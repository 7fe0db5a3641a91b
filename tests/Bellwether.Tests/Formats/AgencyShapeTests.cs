using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Tests.Formats;

/// <summary>Invented values under the headings of files that agencies publish.</summary>
public class AgencyShapeTests
{
    [Fact]
    public void Italys_civil_protection_has_totals_that_only_their_values_show()
    {
        var snapshot = Read(
            "data,stato,codice_regione,denominazione_regione,lat,long,terapia_intensiva,"
                + "nuovi_positivi,deceduti,totale_casi,note",
            day =>
                [
                    $"{Iso(day)}T17:00:00,ITA,01,Piemonte,45.07,7.68,"
                        + $"{50 + day},{New(day)},{Total(day)},{9 * Total(day)},",
                    $"{Iso(day)}T17:00:00,ITA,03,Lombardia,45.46,9.19,9,{New(day + 1)},{Total(day)},{7 * Total(day)},",
                ]
        );

        Assert.Equal(
            ["cumulative-casi", "cumulative-deceduti", "nuovi-positivi", "terapia-intensiva"],
            snapshot.Signals
        );
        Assert.Equal(New(20), ValueOf(snapshot, "deceduti", "Piemonte", 20));
        Assert.Equal(Measure.Census, snapshot.Catalog["terapia-intensiva"].Measure);
    }

    [Fact]
    public void Malaysias_ministry_has_a_count_beside_its_total()
    {
        var snapshot = Read("date,cases_imported,imported_cases_total", day => [$"{Iso(day)},{New(day)},{Total(day)}"]);

        Assert.Equal(New(9), ValueOf(snapshot, "cases-imported", "all", 9));
        Assert.Equal(New(9), ValueOf(snapshot, "imported-cases", "all", 9));
    }

    [Fact]
    public void The_Robert_Koch_Institute_has_moving_sums_by_age_with_00_plus_for_all()
    {
        var snapshot = Read("Datum,Bundesland,Bundesland_Id,Altersgruppe,7T_Hospitalisierung_Faelle", day =>
            from land in new[] { "Hamburg,02", "Bremen,04" }
            from age in new[] { "00-04,10", "00+,70", "05-14,20" }
            select $"{Iso(day)},{land},{age}"
        );

        Assert.Equal(70, snapshot.Published("7t-hospitalisierung-faelle", Step.Week)["Bremen"][On("2026-01-17")]);
    }

    [Fact]
    public void The_Dutch_RIVM_has_daily_counts_named_total_and_an_export_date()
    {
        var snapshot = Read(
            "Version;Date_of_report;Date_of_publication;Municipality_code;Municipality_name;Province;Total_reported",
            day =>
                [
                    $"2;2026-03-01 10:00:00;{Iso(day)};GM0014;Groningen;Groningen;{New(day)}",
                    $"2;2026-03-01 10:00:00;{Iso(day)};GM0047;Veendam;Groningen;3",
                ]
        );

        Assert.Equal(["total-reported"], snapshot.Signals);
        Assert.Equal(New(9), ValueOf(snapshot, "total-reported", "GM0014", 9));
    }

    [Fact]
    public void Sante_publique_France_has_a_sex_of_0_for_both()
    {
        var snapshot = Read("dep;sexe;jour;hosp", day =>
            from dep in new[] { "01", "02", "2A" }
            from sex in new[] { (0, New(day) + 4), (1, New(day)), (2, 4) }
            select $"{dep};{sex.Item1};{Iso(day)};{sex.Item2}"
        );

        Assert.Equal(New(9) + 4, ValueOf(snapshot, "hosp", "01", 9));
        Assert.Null(snapshot.PlaceOf("01").Name);
    }

    [Fact]
    public void Singapores_bulletin_has_epidemiological_weeks_in_ISOs_notation()
    {
        var file = ReadText(
            "epi_week,disease,no._of_cases\n2025-W01,Cholera,0\n2025-W01,HFMD,99\n"
                + "2025-W02,Cholera,1\n2025-W02,HFMD,80\n"
        );

        Assert.Equal(99, file.SeriesIn("hfmd")["all"][On("2025-01-04")]);
    }

    [Fact]
    public void The_WHO_has_Namibia_as_NA()
    {
        var snapshot = Read("Date_reported,Country_code,Country,WHO_region,New_cases,Cumulative_cases", day =>
            new[] { "NA,Namibia,AFR", "AL,Albania,EUR", "DE,Germany,EUR" }.Select(place =>
                $"{Iso(day)},{place},{New(day)},{Total(day)}"
            )
        );

        Assert.Equal(3, snapshot.Published("new-cases", Step.Day).Count);
        Assert.All(snapshot.Published("new-cases", Step.Day), place => Assert.Equal(New(9), place.Value[On(Iso(9))]));
        Assert.Null(snapshot.PlaceOf("01").Name);
    }

    [Fact]
    public void The_UKs_dashboard_has_headings_in_camel_case()
    {
        var snapshot = Read("areaCode,areaName,areaType,date,cumDeathsByDeathDate,newCasesBySpecimenDate", day =>
            [
                $"E06000003,Redcar,ltla,{Iso(day)},{Total(day)},{New(day)}",
                $"E06000014,York,ltla,{Iso(day)},{Total(day)},5",
            ]
        );

        Assert.Equal(New(9), ValueOf(snapshot, snapshot.Catalog.Find(Role.Deaths)!.Name, "E06000003", 9));
        Assert.Equal(5, ValueOf(snapshot, snapshot.Catalog.Find(Role.Cases)!.Name, "E06000014", 9));
    }

    [Fact]
    public void The_ECDC_has_a_geoId_that_is_no_US_code_and_a_cumulative_rate_that_is_no_total()
    {
        var snapshot = Read(
            "dateRep,day,month,year,cases,countriesAndTerritories,geoId,popData2020,"
                + "Cumulative_number_for_14_days_per_100000",
            day =>
                from place in new[] { "Albania,AL,2800000", "Germany,DE,83000000" }
                let date = On(Iso(day))
                select $"{date.Day}/{date.Month}/2026,{date.Day},{date.Month},2026,{New(day)},{place},12.5"
        );

        Assert.Equal(New(9), ValueOf(snapshot, "cases", "DE", 9));
        Assert.Equal(83e6, snapshot.PlaceOf("DE").Population);
        Assert.DoesNotContain(snapshot.Catalog.Published, signal => signal.Measure == Measure.Total);
    }

    [Fact]
    public void New_York_City_has_averages_beside_its_counts()
    {
        var snapshot = Read("date_of_interest,CASE_COUNT,CASE_COUNT_7DAY_AVG", day => [$"{Iso(day)},10,10"]);

        Assert.Equal(
            [70, 10],
            snapshot.Signals.Select(signal => snapshot.Published(signal, Step.Week)["all"][On("2026-01-17")])
        );
    }

    [Fact]
    public void Ontario_has_a_row_for_each_case()
    {
        var snapshot = Read(
            "Row_ID,Accurate_Episode_Date,Case_Reported_Date,Test_Reported_Date,Age_Group,Client_Gender,Outcome1,"
                + "Reporting_PHU,Reporting_PHU_Address,Reporting_PHU_Latitude",
            day =>
                Enumerable
                    .Range(0, 3)
                    .Select(each =>
                        $"{3 * day + each},{Iso(day)},{Iso(day + each)},{Iso(day + 1)},"
                        + $"20s,MALE,Resolved,{(each == 0 ? "Peel" : "York")},1 Main St,43.6"
                    )
        );

        Assert.Equal(2, ValueOf(snapshot, "cases", "York", 9));
        Assert.Equal(1, ValueOf(snapshot.Earlier(On(Iso(10))), "cases", "York", 9));
    }

    private static string Iso(int day) => On("2026-01-01").AddDays(day).Iso();

    private static int New(int day) => 20 + day * day % 11;

    private static int Total(int day) => 3000 + Enumerable.Range(0, day + 1).Sum(New);

    private static double ValueOf(Snapshot snapshot, string signal, string location, int day) =>
        snapshot.Published(signal, Step.Day)[location][On(Iso(day))];

    private static Snapshot Read(string header, Func<int, IEnumerable<string>> rowsOn) =>
        SnapshotOf(string.Join('\n', [header, .. Enumerable.Range(0, 30).SelectMany(rowsOn)]));
}
