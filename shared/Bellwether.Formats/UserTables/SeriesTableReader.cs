using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>A user's dated values, in any <see cref="SeriesLayout"/>.</summary>
internal sealed class SeriesTableReader : IFileReader
{
    public string Format => "a table of series";

    public string Source => Sources.Table;

    public bool Recognises(Table table) =>
        (!ListsPlaces(table) && RowDates.Find(table) is not null)
        || SeriesLayout.DatedColumns(table).Count > 1
        || TitleDate.Of(table) is not null;

    public void Read(Table table, Intake intake)
    {
        var layout = new SeriesLayout(table, intake.Options.Locations);
        var continuations = new Continuations(table, intake.Options);
        var descriptions = new DescribingCells(table, layout);
        var (places, names) = (layout.Places, new Dictionary<(string?, int), string>());
        layout.Describe().ToList().ForEach(table.Remarks.Tell);
        intake.Understand(
            layout.WeekDates,
            layout.Dates?.SaysWeeks ?? false,
            table.Mapping.Places ?? places.Codes,
            layout.Mapping
        );
        HashSet<string> passedOver = [],
            read = [],
            ratios = [];
        while (table.Read())
        {
            var code = layout.RowsAreLocated ? places.Code() : layout.OneLocation;
            if (!layout.Strata.WantsRow)
            {
                passedOver.Add(code);
                continue;
            }

            var (date, group) = (layout.Dates?.Read(), layout.Strata.GroupOfRow);
            if (
                (date is null && layout.Dates is not null)
                || (code == "" && table.Survey[places.Columns[0]].IsMostlyFilled)
            )
            {
                table.Remarks.Tally(
                    $"Rows left out for an odd or missing {(code == "" ? "location" : "date")}",
                    $"line {table.Line}"
                );
                continue;
            }

            read.Add(code);
            var label = layout.SignalColumns switch
            {
                [] => null,
                [var only] => table.TextAt(only),
                var several => string.Join(' ', several.Select(table.TextAt)),
            };
            foreach (var column in layout.Values)
            {
                var signal = SignalOf(label ?? layout.SignalIn(column), column);
                var value = table.ValueAt(column);
                value =
                    table[column] is [.., '%'] && SignalGuesser.NamesEdShare(signal)
                        ? Text.Significant(value / 100, 15)
                        : value;
                var (location, day) = (
                    layout.ColumnsAreLocations ? layout.LocationOf(column) : code,
                    date ?? layout.ColumnDates[column]
                );
                intake.Add(
                    signal,
                    layout.Dates?.Step,
                    group is null ? location : intake.GroupOf(location, group),
                    day,
                    value
                );
                if (group is not null && layout.Strata.AddsGroups && !ratios.Contains(signal))
                {
                    intake.AddToSum(signal, layout.Dates?.Step, location, day, value);
                }
            }

            if (places.Describes && !layout.ColumnsAreLocations)
            {
                var place = places.Describe(code);
                place = group is null
                    ? place
                    : new(
                        intake.GroupOf(code, group),
                        place.Name is { } name ? $"{name}, {group}" : null,
                        table.Mapping.Population is null ? place.Population : null
                    );
                intake.AddPlace(
                    layout.Strata.AddsRows && table.Mapping.Population is null
                        ? place with
                        {
                            Population = null,
                        }
                        : place,
                    date ?? DateOnly.MinValue
                );
            }
        }

        foreach (var code in passedOver.Except(read))
        {
            table.Remarks.Tally("Locations left out for having groups but no total", code);
        }

        string SignalOf(string? label, int column)
        {
            var key = (label, layout.ColumnsAreSignals ? column : -1);
            if (!names.TryGetValue(key, out var signal))
            {
                names[key] = signal = continuations.OfSignal(NameOf(table, layout, label, column));
                intake.Descriptions[signal] = descriptions.OfRow();
                var isRatio = SignalGuesser.NamesRatio(signal) && table.Mapping.Values != ValuesAre.New;
                ratios.UnionWith(isRatio ? [signal] : []);
                if (isRatio && table.Mapping.Duplicates == Duplicates.Sum && layout.Strata.AddsRows)
                {
                    throw table.FileError(
                        $"'{signal}' is a rate, and rates cannot be added; choose the counts with "
                            + "--value-column, or one group with --where"
                    );
                }
            }

            return signal;
        }
    }

    // With one row for each location, a date such as "first case" or "estimated on" is a fact about the place, unless a
    // flag or a heading dates the rows.
    private static bool ListsPlaces(Table table) =>
        table.Mapping is { DateColumn: null, Step: null }
        && table.Find([.. Headings.Date, .. Headings.Value]) is null
        && !table.Keys.Any(Headings.Week.IsMatch)
        && table.Find(Headings.Location) is { } locations
        && !table.Repeats(locations);

    // A label names the signal alone if there is one column of values, and otherwise with the column: measles-deaths.
    private static string NameOf(Table table, SeriesLayout layout, string? label, int column)
    {
        var (heading, columns) = layout.ColumnsAreSignals
            ? (table.Header[column], [column])
            : (SignalNaming.Unnamed, layout.Values);
        var name =
            layout.ColumnsAreSignals && layout.Values.Count > 1
                ? $"{label} {heading}"
                : label ?? table.Mapping.Signal ?? heading;
        return SignalNaming.Of(table, name, label is null && columns.Any(each => table.Survey[each].HasPercentSigns));
    }
}
