using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Hubverse;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;
using Bellwether.Formats.UserTables;

namespace Bellwether.Formats.Chap;

/// <summary>One location and period that Chap wants forecast, with its own spelling of each.</summary>
internal sealed record ChapRow(string Period, string Location, DateOnly End);

/// <summary>The CSV files that DHIS2's Chap gives a model, and the one that it takes back.</summary>
internal static class ChapFiles
{
    public const string Target = "disease-cases";

    private const string PeriodColumn = "time_period";
    private const string LocationColumn = "location";

    /// <summary>The whole file as one release, made on the day after its last count.</summary>
    public static Snapshot ReadHistory(string path)
    {
        var mapping = new Mapping
        {
            DateColumn = PeriodColumn,
            LocationColumns = [LocationColumn],
            Places = PlaceCodes.Own,
            Decimal = DecimalMark.Point,
            Absent = Absent.Missing,
        };
        var options = new ReadOptions(new("chap") { Profile = Profile.None.Name }, new(2199, 1, 1))
        {
            IsWeekEndOpen = true,
        };
        mapping = mapping with
        {
            ValueColumns = UserFile.Read(path, file => Table.Open(path, file, Mapping.None, ValueColumnsOf)),
        };
        (options, var files) = (options with { Mapping = mapping }).Settle(settled =>
            [UserFile.Read(path, file => FileReaders.Read(path, file, settled))]
        );
        var counts = files[0].Releases.OfType<SeriesRelease>().FirstOrDefault(release => release.Signal == Target);
        var released = counts?.Newest?.AddDays(1)
            ?? throw BellwetherException.BadData($"{path}: it has no count in a column disease_cases.");
        var releases = files[0]
            .Releases.Select(release => release with { Vintage = release is SeriesRelease ? new(released) : default });
        return History.Of(new(options.Dataset, Profile.None, files[0].Signals), releases).AsOf(released);
    }

    public static List<ChapRow> ReadFuture(string path, Step step, DayOfWeek weekEnd) =>
        UserFile.Read(path, file => Table.Open(path, file, new() { DateColumn = PeriodColumn }, table =>
            {
                var (period, location) = (table.Column(PeriodColumn), table.Column(LocationColumn));
                var dates = RowDates.Find(table)!;
                List<ChapRow> rows = [];
                while (table.Read())
                {
                    rows.Add(
                        new(
                            table[period].ToString(),
                            table[location].ToString(),
                            step.EndOf(dates.Read() ?? throw table.Error("its period is no date"), weekEnd)
                        )
                    );
                }

                return rows.Count > 0 ? rows : throw table.FileError("it has no period to forecast");
            }));

    public static void Write(TextWriter output, IReadOnlyList<(ChapRow Row, double[] Samples)> forecasts)
    {
        var names = forecasts[0].Samples.Select((_, sample) => $"sample_{sample}");
        output.Write($"{PeriodColumn},{LocationColumn},{string.Join(',', names)}\n");
        foreach (var (row, samples) in forecasts)
        {
            var values = samples.Select(sample => Text.Exact(Math.Round(sample)));
            output.Write($"{HubRow.Quoted(row.Period)},{HubRow.Quoted(row.Location)},{string.Join(',', values)}\n");
        }
    }

    // Chap adds an unnamed column of row numbers.
    private static List<string> ValueColumnsOf(Table table) =>
        [
            .. table
                .Columns.Skip(table.Keys[0] is "time-period" or "location" or Target ? 0 : 1)
                .Where(column =>
                    table.Survey[column].IsNumeric
                    && table.Keys[column] is not ("time-period" or "location" or "parent" or "population")
                )
                .Select(column => table.Header[column]),
        ];
}
