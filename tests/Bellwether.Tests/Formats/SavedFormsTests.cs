using Bellwether.Core.Signals;
using Bellwether.Formats.Writing;
using CsCheck;

namespace Bellwether.Tests.Formats;

/// <summary>
/// However a table is saved, it gives the same observations; however it is mangled, it gives a message or a whole
/// result.
/// </summary>
public class SavedFormsTests
{
    // Invented values, in each layout that is read. The name is the file's.
    private static readonly Dictionary<string, string> Samples = new()
    {
        ["long"] =
            "County,Week Ending,Cases,Rate\nAdams,2026-01-10,1200,12.5\nAdams,2026-01-17,,\nDoña "
            + "Ana,2026-01-10,7,0.25\nDoña Ana,2026-01-17,0,1.125",
        ["signals in rows"] =
            "fips,date,target,value\n01001,2026-01-13,mumps,3\n01001,2026-01-14,mumps,2\n35013,"
            + "2026-01-14,measles,5\n35013,2026-01-15,measles,4",
        ["a column for each date"] = "Region,2026-01-03,2026-01-10,2026-01-17\nNorth,5,3,4\nSouth,1,,2",
        ["a column for each place"] = "Date,Ohio,Texas\n2026-01-10,5,30\n2026-01-17,4,20",
        ["one place"] = "Week ending,Cases\n2026-01-10,5\n2026-01-17,4",
        ["numbered weeks"] = "MMWR Year,MMWR Week,State,Cases\n2025,53,OH,5\n2026,1,OH,4",
        ["nhsn"] = "weekendingdate,jurisdiction,totalconfflunewadm\n2026-01-10,MA,40.0\n2026-01-17,USA,900.0",
        ["nssp"] =
            "week_end,geography,county,percent_visits_influenza\n2026-01-10,Ohio,All,1.26\n2026-01-17,Ohio,All,2.5",
        ["fluview"] =
            "REGION TYPE,REGION,YEAR,WEEK,%UNWEIGHTED ILI,TOTAL "
            + "PATIENTS\nStates,Ohio,2025,53,4.5,90\nStates,Ohio,2026,1,3.125,80",
        ["epidata"] =
            "signal,report_time,geo_value,reference_time,value\nili,2026-01-23,oh,2026-01-10,"
            + "4.5\nili,2026-01-23,oh,2026-01-17,3",
        ["hubverse"] =
            "as_of,target,location,target_end_date,observation\n2026-01-21,wk inc flu "
            + "hosp,06,2026-01-10,12\n2026-01-21,wk inc flu hosp,06,2026-01-17,9",
        ["nyt"] = "date,state,fips,cases,deaths\n2020-03-13,Alabama,01,12,3\n2020-03-14,Alabama,01,15,4",
        ["covid-tracking"] = "date,state,hospitalizedCurrently\n2020-03-13,OH,41\n2020-03-14,OH,44",
        ["jhu_confirmed"] =
            "UID,FIPS,Admin2,Province_State,2020-03-13,2020-03-14\n1,1001.0,Autauga,Alabama,"
            + "1,2\n2,1003.0,Baldwin,Alabama,10,20",
        ["jhu_global_deaths"] =
            "Province/State,Country/Region,Lat,Long,2020-03-13,2020-03-14\nAlberta,Canada,"
            + "53.9,-116.5,1,2\n,France,46.2,2.2,10,20",
        ["c1m_school_closing"] =
            "country_code,region_code,jurisdiction,2020-03-13,2020-03-14\nUSA,US_OH,"
            + "STATE_TOTAL,0,3\nCAN,,NAT_TOTAL,1,2",
        ["DL-us-m50_index"] = "country_code,admin_level,fips,2020-03-13,2020-03-14\nUS,1,01,88,70\nUS,1,39,90,75",
    };

    private static readonly Gen<string[][]> Tables =
        from step in Gen.OneOf(1, 7)
        from places in Gen.OneOf("Adams", "Doña Ana", "St. Mary's", "North-East 2", "Côte").ArrayUnique[1, 4]
        from count in Gen.Int[14, 20]
        from values in Gen.Frequency(
            (5, Gen.Int[0, 5_000_000].Select(n => Text.Exact(n))),
            (3, Gen.Int[0, 99_999].Select(n => Text.Exact(n / 100.0))),
            (1, Gen.Const(""))
        ).Array[80]
        select (string[][])
            [
                ["location", "date", "value"],
                .. places.SelectMany(
                    (place, p) =>
                        Enumerable
                            .Range(0, count)
                            .Select(i =>
                                new[]
                                {
                                    place,
                                    On("2026-01-03").AddDays(step * i).Iso(),
                                    i < 3 ? "0.5" : values[20 * p + i],
                                }
                            )
                ),
            ];

    public static TheoryData<string> SampleNames { get; } = [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(SampleNames))]
    public void Every_way_of_saving_gives_the_clean_files_observations(string name)
    {
        var rows = Saving.RowsOf(Samples[name]);
        var clean = Saving.Read(Saving.Ways["clean"](rows), name);

        Assert.InRange(clean.Observations().Length, 2, 8);
        Assert.All(Saving.Ways, way =>
            Assert.Equal(
                [clean.Format, .. clean.Observations()],
                Saving.Read(way.Value(rows), name) is var saved
                    ? [saved.Format, .. saved.Observations()]
                    : Array.Empty<string>()
            )
        );
    }

    [Fact]
    public void What_is_written_is_read_back_in_any_form_and_any_order_of_rows() =>
        Gen.Select(
                Tables.SelectMany(rows => Gen.Shuffle(rows[1..]).Select(shuffled => (rows, shuffled))),
                Gen.OneOf<string>([.. Saving.Ways.Keys])
            )
            .Holds(cases: 200, (table, way) =>
            {
                var step = On(table.rows[2][1]).DaysSince(On(table.rows[1][1])) == 1 ? "day" : "week";
                var written = table
                    .rows.Skip(1)
                    .Where(row => row[2] != "")
                    .Select(row => $"value {step} {string.Join(' ', row)}");
                Assert.Equal(
                    written.Order(StringComparer.Ordinal),
                    Saving.Read(Saving.Ways[way]([table.rows[0], .. table.shuffled])).Observations()
                );
            });

    [Fact]
    public void Exported_observations_read_back_exactly() =>
        Gen.Double[0, 1e9]
            .Array[2, 30]
            .Holds(cases: 100, values =>
            {
                using var csv = new StringWriter();
                Csv.WriteObservations(
                    csv,
                    new Series(On("2025-01-04"), Step.Week, values).Known.Select(point => new Observation(
                        "A, \"B\"",
                        point.Date,
                        point.Value
                    ))
                );
                Assert.Equal(values, ReadText(csv.ToString()).SeriesIn("value")["A, \"B\""].Values.ToArray());
            });

    [Fact]
    public void A_mangled_file_is_read_or_refused_by_name_and_never_crashes() =>
        Gen.Select(Gen.OneOf<string>([.. Samples.Keys]), Gen.OneOf<string>([.. Saving.Ways.Keys]), Gen.Int)
            .Holds(cases: 2500, (name, way, seed) =>
            {
                var fault = Record.Exception(() =>
                    Saving.Read(Mangled(Saving.Ways[way](Saving.RowsOf(Samples[name])), new(seed)), name)
                );
                Assert.True(
                    fault is null
                        || (fault is BellwetherException && fault.Message.StartsWith(name, StringComparison.Ordinal)),
                    $"{name}, {way}: {fault}"
                );
            });

    // 0x15 announces a number, and the footer of one byte ends there.
    [Fact]
    public Task A_Parquet_footer_that_ends_within_a_number_is_refused() =>
        AssertDamagedAsync([.. "PAR1"u8, 0x15, 1, 0, 0, 0, .. "PAR1"u8]);

    [Fact]
    public Task A_Parquet_page_header_that_runs_to_the_end_of_the_file_is_refused()
    {
        // The first page's header now skips a text (type 8, field 0) that reaches to the file's last byte, which
        // announces a number.
        var content = Saving.Ways["Parquet"](Saving.RowsOf(Samples["long"]));
        var length = content.Length - 9;
        byte[] header = [8, 0, (byte)(length | 0x80), (byte)(length >> 7)];
        header.CopyTo(content, 4);

        return AssertDamagedAsync(content);
    }

    [Fact]
    public async Task A_mangled_file_stores_everything_in_the_call_or_nothing()
    {
        var (random, exits) = (new Random(1), new HashSet<int>());
        foreach (var way in Saving.Ways.Values)
        {
            using var sandbox = new Sandbox();
            sandbox.Write("good.csv", Samples["nhsn"]);
            await File.WriteAllBytesAsync(
                sandbox.PathOf("mangled"),
                Mangled(way(Saving.RowsOf(Samples["long"])), random),
                Cancel
            );

            var outcome = await sandbox.TryAsync("ingest d @good.csv @mangled");

            using var archives = sandbox.OpenArchives();
            var sources = (await archives.Datasets.CatalogueAsync("d", Cancel)).Releases.DistinctBy(entry =>
                entry.Source
            );
            Assert.Equal(outcome.Exit == 0 ? 2 : 0, sources.Count());
            exits.Add(outcome.Exit);
        }

        Assert.Equal([0, 1], exits.Order());
    }

    // The wait only turns a reader that never returns into a failure.
    private static async Task AssertDamagedAsync(byte[] content)
    {
        var fault = await Assert.ThrowsAsync<BellwetherException>(() =>
            Task.Run(() => Saving.Read(content), Cancel).WaitAsync(TimeSpan.FromMinutes(1), Cancel)
        );
        Assert.StartsWith("file: it is damaged or cut short", fault.Message);
    }

    private static byte[] Mangled(byte[] content, Random random)
    {
        var punctuation = "\",;\t\n\r.-/0199<%[{"u8.ToArray();
        for (var edits = random.Next(1, 4); edits > 0 && content.Length > 0; edits--)
        {
            var (at, other) = (random.Next(content.Length), random.Next(content.Length));
            content = random.Next(5) switch
            {
                0 => content[..at],
                1 => [.. content[..at], .. content[Math.Min(content.Length, at + random.Next(1, 12))..]],
                2 => [.. content[..at], (byte)random.Next(256), .. content[(at + 1)..]],
                3 => [.. content[..at], punctuation[random.Next(punctuation.Length)], .. content[at..]],
                _ => [.. content[..at], .. content[other..]],
            };
        }

        return content;
    }
}
