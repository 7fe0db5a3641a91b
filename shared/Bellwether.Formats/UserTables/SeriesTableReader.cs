using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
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
        (!ListsPlaces(table) && RowDates.Find(table) is not null) || SeriesLayout.DatedColumns(table).Count > 1;

    public void Read(Table table, Intake intake)
    {
        var layout = new SeriesLayout(table);
        var (places, names) = (layout.Places, new Dictionary<(string?, int), string>());
        layout.Describe().ToList().ForEach(table.Remarks.Say);
        intake.Understand(
            layout.WeekDates,
            layout.Dates?.SaysWeeks ?? false,
            table.Mapping.Places ?? places.Codes,
            layout.Mapping
        );
        while (table.Read())
        {
            var (code, date) = (layout.RowsAreLocated ? places.Code() : layout.OneLocation, layout.Dates?.Read());
            var label = layout.SignalColumn is { } labels ? table.TextAt(labels) : null;
            foreach (var column in layout.Values)
            {
                var key = (label, layout.ColumnsAreSignals ? column : -1);
                var signal = names.TryGetValue(key, out var known)
                    ? known
                    : names[key] = NameOf(table, layout, label, column);
                var value = table.NumberAt(column);
                value =
                    table[column] is [.., '%'] && SignalGuesser.NamesEdShare(signal)
                        ? Text.Significant(value / 100, 15)
                        : value;
                intake.Add(
                    signal,
                    layout.Dates?.Step,
                    layout.ColumnsAreLocations ? table.Header[column] : code,
                    date ?? layout.ColumnDates[column],
                    value
                );
            }

            if (places.Describes && !layout.ColumnsAreLocations)
            {
                intake.AddPlace(places.Describe(code), date ?? DateOnly.MinValue);
            }
        }
    }

    // With one row for each location, a date such as "first case" or "estimated on" is a fact about the place, unless a
    // flag or a heading dates the rows.
    private static bool ListsPlaces(Table table) =>
        table.Mapping is { DateColumn: null, Step: null }
        && table.Find(Headings.Date) is null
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
