using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// A user's series, long or wide. Each value has a date, a location and a signal, and each of the three comes either from its row or from its
/// column's heading. A table with neither for its location is all about one.
/// </summary>
internal sealed class SeriesTableReader : IFileReader
{
    /// <summary>The code of the location in a table that names none.</summary>
    public const string OnlyLocation = "all";

    public string Format => "a table of series";

    public string Source => Sources.Table;

    public bool Recognises(Table table) => RowDates.Find(table) is not null || DatedColumns(table).Count > 1;

    public void Read(Table table, Intake intake)
    {
        var mapping = table.Mapping;
        var dates = RowDates.Find(table);
        var dated = dates is null ? DatedColumns(table) : [];
        var target = mapping.SignalColumn is { } heading
            ? table.Named(heading, "--signal-column")
            : table.Find(Headings.Signal)
                ?? table
                    .Columns.Where(column => Headings.SignalLike.IsMatch(table.Keys[column]) && table.Survey[column] is { IsNumeric: false, Varies: true })
                    .Cast<int?>()
                    .FirstOrDefault();
        List<int> taken = [.. new[] { dates?.Column, target }.OfType<int>(), .. dated.Keys];
        var places = new RowPlaces(table, taken);
        var columns = dates is null ? [.. dated.Keys] : ValuesIn(table, [.. taken, .. places.Taken], target, keepEmpty: places.Columns.Count == 0);
        var areLocations = dates is not null && places.Columns.Count == 0 && (mapping.Columns ?? Guess(table, columns)) == ColumnsAre.Locations;
        var namesSignals = dates is not null && !areLocations;
        columns = namesSignals && columns.Count > 1 ? [.. columns.Where(column => table.Survey[column].Filled > 0)] : columns;
        if (namesSignals && columns.CountBy(column => table.Keys[column]).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw table.FileError($"two of its columns are named '{twice}'; rename one");
        }

        var only = mapping.Location ?? OnlyLocation;
        table.Remarks.Say(
            areLocations ? $"Locations: a column for each, from '{table.Header[columns[0]]}' on (--columns signals changes that)"
            : places.Columns.Count > 0 ? places.Description
            : $"One location, named '{only}' (--location names it{(columns.Count > 1 && namesSignals ? "; if the columns are places, pass --columns locations" : "")})"
        );
        table.Remarks.Say(
            (
                namesSignals ? $"Values: {table.List(columns.Take(8))}{(columns.Count > 8 ? $" and {columns.Count - 8} more" : "")}"
                : dates is null ? "Values: a column for each date"
                : "Values: those columns"
            )
                + (
                    target is { } named ? $"; signals: '{table.Header[named]}'"
                    : namesSignals || mapping.Signal is not null ? ""
                    : $", named '{SignalNaming.Unnamed}' (--signal names them)"
                )
        );
        intake.Understand(
            dates?.WeekDates ?? mapping.WeekDates ?? (dates is null && DateText.WeekOf(table.Header[columns[0]]) is not null ? WeekDates.End : null),
            dates?.SaysWeeks ?? false,
            mapping.Places ?? places.Codes,
            mapping with
            {
                DateColumn = dates is not null && table.Keys[dates.Column] is not ("" or "day") ? table.Header[dates.Column] : null,
                LocationColumns = places.Columns.Count > 0 ? [.. places.Columns.Select(column => table.Header[column])] : null,
                Columns =
                    places.Columns.Count > 0 || dates is null ? null
                    : areLocations ? ColumnsAre.Locations
                    : ColumnsAre.Signals,
                ValueColumns = namesSignals ? [.. columns.Select(column => table.Header[column])] : mapping.ValueColumns,
                SignalColumn = target is { } signals ? table.Header[signals] : null,
            }
        );

        var (names, anyPercent) = (new Dictionary<(string?, int), string>(), columns.Any(column => table.Survey[column].HasPercentSigns));
        while (table.Read())
        {
            var (code, date, label) = (places.Columns.Count > 0 ? places.Code() : only, dates?.Read(), target is { } column ? table.TextAt(column) : null);
            foreach (var each in columns)
            {
                var key = (label, namesSignals ? each : -1);
                var signal = names.TryGetValue(key, out var known) ? known : names[key] = NameOf(label, each);
                var value = table.NumberAt(each);
                value = table[each] is [.., '%'] && SignalNames.IsShare(signal) ? Text.Significant(value / 100, 15) : value;
                intake.Add(signal, step: null, areLocations ? table.Header[each] : code, date ?? dated[each], value);
            }

            if (places.Describes && !areLocations)
            {
                intake.AddPlace(places.Describe(code), date ?? DateOnly.MinValue);
            }
        }

        // A label names the signal alone if there is one column of values, and otherwise with the column: measles-deaths.
        string NameOf(string? label, int column)
        {
            var isOne = !namesSignals || columns.Count == 1;
            var name = isOne ? label ?? mapping.Signal ?? (namesSignals ? table.Header[column] : SignalNaming.Unnamed) : $"{label} {table.Header[column]}";
            return SignalNaming.Of(table, name, label is null && (namesSignals ? table.Survey[column].HasPercentSigns : anyPercent));
        }
    }

    private static Dictionary<int, DateOnly> DatedColumns(Table table) =>
        table.DateColumns() is [_, ..] dated
            ? dated.ToDictionary()
            : (
                from column in table.Columns
                let week = DateText.WeekOf(table.Header[column])
                where week is not null && (table.Header[column].Any(char.IsLetter) || table.Mapping.Weeks is not null)
                select (column, RowDates.EndOfWeek(table, table.Header[column], week.Value.Year, week.Value.Week, week.Value.IsIso))
            ).ToDictionary();

    private static IReadOnlyList<int> ValuesIn(Table table, List<int> taken, int? target, bool keepEmpty)
    {
        if (table.Mapping.ValueColumns is null && target is not null && table.Find(Headings.Value) is { } value)
        {
            return [value];
        }

        var bookkeeping = table
            .Columns.Except(taken)
            .Where(column => table.Survey[column].IsNumeric && (Headings.Bookkeeping.IsMatch(table.Keys[column]) || Headings.Year.IsMatch(table.Keys[column])))
            .ToList();
        var values = ValueColumns.Of(table, [.. taken, .. bookkeeping], keepEmpty);
        bookkeeping.Except(values).ToList().ForEach(column => table.Remarks.Tally("Columns of codes and calendar numbers passed over", table.Header[column]));
        return values;
    }

    private static ColumnsAre Guess(Table table, IReadOnlyList<int> columns)
    {
        var places = columns.Count(column =>
            table.Header[column] is var name && (UsStates.CodeOf(Fips.Normalise(name) ?? name) ?? Fips.Normalise(name)) is not null
        );
        var quantities = columns.Count(column => Headings.Quantity.IsMatch(table.Keys[column]));
        return
            table.Mapping.Location is null
            && columns.Count > 0
            && (
                2 * places > columns.Count
                || (columns.Count(column => table.Survey[column].Filled > 0) > 1 && (table.Mapping.Signal is not null || 4 * quantities < columns.Count))
            )
            ? ColumnsAre.Locations
            : ColumnsAre.Signals;
    }
}
