using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;

namespace Bellwether.Tests.Formats;

/// <summary>Tables whose headings say little, or mislead, and whose values decide.</summary>
public class EvidenceTests
{
    [Theory]
    [InlineData("Year,Jan,Feb,Mar,Total\n2023,5,6,7,18\n2024,8,9,10,27\nMean,6,7,8,22", "all", "2024-02-29", 9)]
    [InlineData("Temporada,Nov,Dic,Ene\n2022/23,5,6,7\n2023/24,8,9,10", "all", "2024-01-31", 10)]
    [InlineData("Mois,2022,2023\njanvier,5,6\nfévrier,7,8\nmars,9,10", "all", "2023-02-28", 8)]
    [InlineData("epi week,2023,2024\n1,5,6\n2,7,8\n3,9,10", "all", "2024-01-13", 8)]
    [InlineData("ISO weeks of the 2023/24 season\nzone,W51,W52,W01\nEast,1,2,3\nWest,4,5,6", "West", "2024-01-06", 6)]
    [InlineData(
        "Dengue 2022\narea,Jan,Feb,Mar\nEast,21,22,23\nWest,24,25,26\n\nDengue 2023\narea,Jan,Feb,Mar\nEast,7,8,9\n"
            + "West,33,32,31",
        "East",
        "2023-02-28",
        8
    )]
    [InlineData(
        "Zone: East\ndate,n,m\n2025-01-04,1,\n2025-01-11,2,\n\nZone: West\ndate,n,m\n2025-01-04,3,\n2025-01-11,4,",
        "West",
        "2025-01-11",
        4
    )]
    [InlineData("epi year,epi week,cases\n2025,1,5\n2025,2,6\n2025,99,40\n2025,3,7", "all", "2025-01-18", 7)]
    [InlineData("mwaka,mwezi,cases\n2024,Jan,5\n2024,Feb,6\n2024,Mar,7", "all", "2024-02-29", 6)]
    [InlineData(
        "date,cases,population\n2025-01-04,5 (r),0\n2025-01-11,pending,0\n2025-01-18,7,0",
        "all",
        "2025-01-04",
        5
    )]
    [InlineData(
        "date,cases\n1900-01-01,3\n2025-01-04,5\n2025-01-11,6\n2025-01-18,7\n2025-01-25,4\n2025-02-01,2",
        "all",
        "2025-01-11",
        6
    )]
    public void It_is_read_with_no_flag(string csv, string location, string date, double value)
    {
        var release = ReadText(csv).Releases.OfType<SeriesRelease>().Single(each => each.Newest is not null);

        Assert.Equal(value, release.Series[location][On(date)]);
        Assert.InRange(release.Series[location].Count, 2, 60);
    }

    [Theory]
    [InlineData("Year,Nov,Dec,Jan\n2023,5,6,7\n2024,8,9,10", "does not say which year each of its columns is in")]
    [InlineData("zone,Jan,Feb,Mar\nEast,1,2,3", "pass it with --year")]
    [InlineData("Cases, 2024\nzone,1,2,3,4\nEast,1,2,3,4\nWest,4,5,6,7", "--step week or --step month")]
    public void What_it_leaves_open_is_asked(string csv, string question) =>
        Assert.Contains(question, Assert.Throws<BellwetherException>(() => ReadText(csv)).Message);

    [Fact]
    public void Year_and_week_are_found_under_any_headings_and_a_sort_key_is_no_signal()
    {
        var rows = Enumerable.Range(0, 70).Select(i => $"{2023 + i / 52},{i % 52 + 1},{500 + i},{20 + i * i % 13}\n");

        var snapshot = SnapshotOf("zib,zab,zob,zub\n" + string.Concat(rows), new() { Weeks = WeekNumbers.Mmwr });

        Assert.Equal("zub", Assert.Single(snapshot.Signals));
        Assert.Equal(24, snapshot.Published("zub", Step.Week)["all"][On("2023-01-21")]);
    }

    [Theory]
    [InlineData(1, Measure.Count)]
    [InlineData(8, Measure.Census)]
    public void Patients_who_stay_are_told_from_those_who_arrive(int stay, object measure)
    {
        var random = new Random(1);
        var arrivals = Enumerable
            .Range(0, 90)
            .Select(_ => MathNet.Numerics.Distributions.Poisson.Sample(random, 140.0 / stay))
            .ToList();
        var rows = Enumerable
            .Range(0, 80)
            .Select(day => $"{On("2025-01-01").AddDays(day).Iso()},{arrivals.Skip(day).Take(stay).Sum()}\n");

        Assert.Equal(measure, SnapshotOf("date,wagonjwa\n" + string.Concat(rows)).Catalog["wagonjwa"].Measure);
    }

    [Theory]
    [InlineData("No.,date,district,sex,Jahr,Monat,Tag")]
    [InlineData("No.,remark,district,sex,Jahr,Monat,Tag")]
    public void A_register_whose_rows_are_numbered_is_a_line_list(string header)
    {
        var rows = Enumerable
            .Range(0, 30)
            .Select(i =>
                $"{i + 1},{(header.Contains("date") ? $"2025-03-{i / 3 + 1:D2}" : "")},East,{"FM"[i % 2]},2025,3,{i / 3 + 1}\n"
            );

        var file = ReadText($"{header}\n{string.Concat(rows)}");

        Assert.True(file.IsLineList);
        Assert.Equal(3, file.SeriesIn("cases")["East"][On("2025-03-04")]);
    }

    [Theory]
    [InlineData(
        """{"features": [{"geometry": {"coordinates": [[POINTS]], "type": "Polygon"}, "id": "A", "type": "Feature"}], "type": "FeatureCollection"}"""
    )]
    [InlineData("""{"type": "Feature", "id": "A", "geometry": {"type": "Polygon", "coordinates": [[POINTS]]}}""")]
    public void Outlines_are_known_with_sorted_keys_and_alone(string json)
    {
        var points = Enumerable
            .Range(0, 400)
            .Select(i => $"[{Text.Exact(Math.Cos(i / 64.0))},{Text.Exact(Math.Sin(i / 64.0))}]");

        var release = (OutlinesRelease)ReadText(json.Replace("POINTS", string.Join(',', points))).Releases[0];

        Assert.Equal("A", Assert.Single(release.Outlines).Labels[0]);
    }

    [Theory]
    [InlineData("São Tomé do Vale", "SAO-TOME-DO-VALE", true)]
    [InlineData("Köln", "Koeln", true)]
    [InlineData("Харьков", "Kharkov", true)]
    [InlineData("Ward 1-1", "Ward 11", false)]
    [InlineData("MY", "MI", false)]
    public void Spellings_of_one_name_agree(string one, string other, bool areOne) =>
        Assert.Equal(areOne, Spellings.KeyOf(one) == Spellings.KeyOf(other));
}
