using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// How a user's series lie in a table, long or wide. Each value has a date, a location and a signal, and each of the
/// three comes either from its row or from its column's heading. A table with neither for its location is all about
/// one.
/// </summary>
internal sealed class SeriesLayout
{
    /// <summary>The code of the location in a table that names none.</summary>
    public const string OnlyLocation = "all";

    private const int ColumnsListed = 8;

    private readonly Table _table;
    private readonly Dictionary<int, (string Signal, string Place)>? _pivot;
    private readonly List<int> _codes = [];

    /// <param name="known">The dataset's locations so far.</param>
    public SeriesLayout(Table table, IReadOnlySet<string> known)
    {
        (_table, Dates) = (table, RowDates.Find(table) ?? TitleDate.Of(table));
        ColumnDates = Dates is null ? DatedColumns(table) : [];
        var release = ReleaseColumn.Of(table);
        var group = table.Mapping.GroupColumn is { } heading ? table.Named(heading, "--group-column") : (int?)null;
        SignalColumn = SignalColumnOf(table, group);
        List<int> key = [.. Dates?.Columns ?? [], .. new[] { release, SignalColumn, group }.OfType<int>()];
        List<int> taken = [.. key, .. ColumnDates.Keys];
        var demographic = table.Columns.Except(taken).Where(column => GroupLabels.AreIn(table, column)).ToList();
        var headed = new RowPlaces(table, [.. taken, .. demographic]);
        headed =
            headed.Columns.Count == 0 && ColumnOfKnown(table, taken, known) is { } ofKnown
                ? new(table, taken, [ofKnown])
                : headed;
        var given = table.Mapping.ValueColumns?.Select(name => table.Named(name, "--value-column")) ?? [];
        var division = new RowDivision(
            table,
            key,
            headed,
            [.. table.Columns.Except([.. taken, .. headed.Columns, .. given])]
        );
        taken.AddRange([.. demographic, .. division.Signals, .. division.Strata]);
        Places = division.Places.SequenceEqual(headed.Columns) ? headed : new(table, taken, division.Places);
        SignalColumns = [.. new[] { SignalColumn }.OfType<int>(), .. division.Signals];
        var values = Dates is null
            ? [.. ColumnDates.Keys]
            : ValuesIn(
                [.. taken, .. headed.Taken, .. Places.Taken],
                [.. Places.Columns, .. SignalColumns, .. division.Strata]
            );
        Strata = new(
            table,
            [.. division.Strata, .. new[] { group }.OfType<int>()],
            [.. key.Where(column => column != group), .. Places.Columns, .. division.Signals],
            values
        );
        if (release is { } released && table.Keys[released] != Headings.AsOf)
        {
            table.Remarks.Tell($"Release dates: '{table.Header[released]}' (--release-column none changes that)");
        }
        var split =
            Dates is null || RowsAreLocated || values.Any(column => known.Contains(table.Header[column]))
                ? null
                : PivotHeadings.Split(table, values);
        ColumnsAreLocations =
            Dates is not null
            && !RowsAreLocated
            && (table.Mapping.Columns ?? GuessOfPivot(split) ?? Guess(values)) == ColumnsAre.Locations;
        _pivot = ColumnsAreLocations ? split : null;
        Values =
            ColumnsAreSignals && values.Count > 1
                ? [.. values.Where(column => table.Survey[column].Filled > 0)]
                : values;
        if (
            ColumnsAreSignals
            && Values.CountBy(column => table.Keys[column]).FirstOrDefault(name => name.Value > 1).Key is { } twice
        )
        {
            throw table.FileError($"two of its columns are named '{twice}'; rename one");
        }
    }

    /// <summary>Null if the headings give the dates.</summary>
    public RowDates? Dates { get; }

    public IReadOnlyDictionary<int, DateOnly> ColumnDates { get; }

    public RowPlaces Places { get; }

    public Strata Strata { get; }

    /// <summary>The columns whose labels together name each row's signal.</summary>
    public IReadOnlyList<int> SignalColumns { get; }

    /// <summary>The one of them that a mapping names.</summary>
    private int? SignalColumn { get; }

    public IReadOnlyList<int> Values { get; }

    public bool RowsAreLocated => Places.Columns.Count > 0;

    public bool ColumnsAreLocations { get; }

    public bool ColumnsAreSignals => Dates is not null && !ColumnsAreLocations;

    public string OneLocation => _table.Mapping.Location ?? OnlyLocation;

    public WeekDates? WeekDates =>
        Dates?.WeekDates
        ?? _table.Mapping.WeekDates
        ?? (
            Dates is null && DateText.WeekOf(_table.Header[Values[0]]) is not null ? Core.Releases.WeekDates.End : null
        );

    /// <summary>The mapping that would read the table this way with nothing left to find.</summary>
    public Mapping Mapping =>
        _table.Mapping with
        {
            DateColumn =
                Dates is { Columns: [var dates, ..], IsInParts: false } && _table.Keys[dates] != ""
                    ? _table.Header[dates]
                    : null,
            LocationColumns = RowsAreLocated ? [.. Places.Columns.Select(column => _table.Header[column])] : null,
            Columns =
                RowsAreLocated || Dates is null ? null
                : ColumnsAreLocations ? ColumnsAre.Locations
                : ColumnsAre.Signals,
            ValueColumns = ColumnsAreSignals
                ? [.. Values.Select(column => _table.Header[column])]
                : _table.Mapping.ValueColumns,
            SignalColumn = SignalColumn is { } column ? _table.Header[column] : null,
            SkipColumns = _codes.Count > 0 ? [.. _codes.Select(code => _table.Header[code])] : null,
        };

    /// <summary>The columns that are headed by a date or a week.</summary>
    public static Dictionary<int, DateOnly> DatedColumns(Table table) =>
        table.DateColumns() is [_, ..] dated ? dated.ToDictionary()
        : MonthColumns(table) is { Count: > 1 } months ? months
        : (
            from column in table.Columns
            let week = DateText.WeekOf(table.Header[column])
            where week is not null && (table.Header[column].Any(char.IsLetter) || table.Mapping.Weeks is not null)
            select (column, WeekCalendar.RequiredEndOf(table, table.Header[column], week.Value))
        ).ToDictionary();

    /// <summary>Where the columns are locations, that of one.</summary>
    public string LocationOf(int column) =>
        _pivot?[column].Place ?? LabelText.Shortened(_table.Header[column], LabelText.LongestCode);

    /// <summary>The signal that such a column's heading names beside its location, if it does.</summary>
    public string? SignalIn(int column) => _table.Mapping.Signal is null ? _pivot?[column].Signal : null;

    public IEnumerable<string> Describe()
    {
        var otherwise =
            Values.Count > 1 && ColumnsAreSignals ? "; if the columns are places, pass --columns locations" : "";
        yield return ColumnsAreLocations
            ? $"Locations: a column for each, from '{_table.Header[Values[0]]}' on (--columns signals changes that)"
        : RowsAreLocated ? Places.Description
        : $"One location, named '{OneLocation}' (--location names it{otherwise})";

        var more = Values.Count > ColumnsListed ? $" and {Values.Count - ColumnsListed} more" : "";
        var values =
            ColumnsAreSignals ? _table.List(Values.Take(ColumnsListed)) + more
            : Dates is null ? "a column for each date"
            : "those columns";
        var signals =
            SignalColumns.Count > 0 ? $"; signals: {_table.List(SignalColumns)}"
            : ColumnsAreSignals || _table.Mapping.Signal is not null || _pivot is not null ? ""
            : $", named '{SignalNaming.Unnamed}' (--signal names them)";
        yield return $"Values: {values}{signals}";
    }

    // 2025-03 could be a week, so such headings are months only if every one can be.
    private static Dictionary<int, DateOnly> MonthColumns(Table table) =>
        table.Mapping.Weeks is not null
        || table.Header.Any(heading => DateText.WeekOf(heading) is not null && DateText.EndOfMonth(heading) is null)
            ? []
            : (
                from column in table.Columns
                let month = table.Header[column].All(char.IsAsciiDigit)
                    ? null
                    : DateText.EndOfMonth(table.Header[column])
                where month is not null
                select (column, month.Value)
            ).ToDictionary();

    private static int? SignalColumnOf(Table table, int? group)
    {
        if (table.Mapping.SignalColumn is { } heading)
        {
            return table.Named(heading, "--signal-column");
        }

        var places = table.Mapping.LocationColumns?.Select(name => table.Find(name)).ToList() ?? [];
        return table.Find(Headings.Signal)
            ?? table
                .Columns.Where(column =>
                    column != group && !places.Contains(column) && RowDivision.NamesSignals(table, column)
                )
                .OrderBy(column => !Headings.SignalLike.IsMatch(table.Keys[column]))
                .FirstOrNull();
    }

    private IReadOnlyList<int> ValuesIn(List<int> taken, IReadOnlyList<int> series)
    {
        if (
            _table.Mapping.ValueColumns is null
            && (SignalColumn is not null || _table.IsMelted)
            && _table.Find(Headings.Value) is { } value
        )
        {
            return [value];
        }

        _codes.AddRange(_table.Mapping.SkipColumns?.Select(heading => _table.Named(heading, "--skip-column")) ?? []);
        var bookkeeping = _table
            .Columns.Except(taken)
            .Where(column =>
                _table.Survey[column].IsNumeric
                && _table.Keys[column] is var key
                && (Headings.Bookkeeping.IsMatch(key) || Headings.Year.IsMatch(key))
            )
            .ToList();
        var values = ValueColumns.Of(_table, [.. taken, .. bookkeeping, .. _codes], keepEmpty: !RowsAreLocated);
        if (_table.Mapping.ValueColumns is null)
        {
            _codes.AddRange(CodeColumns.Among(_table, values, Dates!.Columns, series));
            values = [.. values.Except(_codes)];
        }

        foreach (var column in bookkeeping.Concat(_codes).Except(values))
        {
            _table.Remarks.Tally("Columns of codes and calendar numbers passed over", _table.Header[column]);
        }

        return values;
    }

    // "Measles suspected" and "Measles probable" split too. In a pivot from DHIS2, either reading is likely.
    private ColumnsAre? GuessOfPivot(Dictionary<int, (string Signal, string Place)>? split) =>
        split is null || _table.Mapping.Location is not null ? null
        : PivotHeadings.ArePlaces([.. split.Values.Select(heading => heading.Place).Distinct()]) ? ColumnsAre.Locations
        : _table.Find("periodid", "periodname") is not null
        && !split.Values.Any(heading => CodeColumns.IsNamedAsMeasured(Text.Hyphenated(heading.Place)))
            ? throw _table.Question(
                $"its columns differ in words such as '{split.Values.First().Place}', which could name places or "
                    + $"kinds of case",
                "--columns",
                "locations",
                "signals"
            )
        : null;

    // Columns are places if most are named as US ones, or if there are several and few are named as something counted.
    private ColumnsAre Guess(IReadOnlyList<int> columns)
    {
        var places = columns.Count(column =>
            _table.Header[column] is var name
            && (UsStates.CodeOf(Fips.Normalise(name) ?? name) ?? Fips.Normalise(name)) is not null
        );
        var quantities = columns.Count(column => Headings.Quantity.IsMatch(_table.Keys[column]));
        var areAlike =
            columns.Count(column => _table.Survey[column].Filled > 0) > 1
            && (_table.Mapping.Signal is not null || 4 * quantities < columns.Count);
        return _table.Mapping.Location is null && (2 * places > columns.Count || areAlike)
            ? ColumnsAre.Locations
            : ColumnsAre.Signals;
    }

    // A file of one place has nothing to show its column by, except that the dataset knows the name.
    private static int? ColumnOfKnown(Table table, List<int> taken, IReadOnlySet<string> known) =>
        table.Mapping is { Location: null, Columns: not ColumnsAre.Locations }
            ? table
                .Columns.Except(taken)
                .Where(column => table.Survey[column] is { IsText: true } survey && survey.Labels.All(known.Contains))
                .FirstOrNull()
            : null;
}
