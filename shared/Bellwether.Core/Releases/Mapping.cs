using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Releases;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum WeekNumbers
{
    /// <summary>From Sunday to Saturday.</summary>
    Mmwr,

    /// <summary>From Monday to Sunday.</summary>
    Iso,

    /// <summary>Week 1 begins on the year's first Sunday, and the days before it are week 0.</summary>
    FirstSunday,

    /// <summary>The same from its first Monday.</summary>
    FirstMonday,
}

/// <summary>Which day of its week a weekly row's date is.</summary>
internal enum WeekDates
{
    Start,
    End,
}

/// <summary>What the columns of numbers stand for, in a table with no column of locations.</summary>
internal enum ColumnsAre
{
    Signals,
    Locations,
}

internal enum PlaceCodes
{
    /// <summary>FIPS codes, postal codes or names of US states and counties.</summary>
    Us,
    Own,
}

internal enum ValuesAre
{
    New,
    Cumulative,
    Rate,
}

/// <summary>What a later release's figure for a period is.</summary>
internal enum Revisions
{
    /// <summary>All that is known by then.</summary>
    Whole,

    /// <summary>Only what has been reported since the release before.</summary>
    Added,
}

/// <summary>What a table has a row for.</summary>
internal enum RowsAre
{
    Counts,

    /// <summary>A line list.</summary>
    Cases,
}

/// <summary>What becomes of two values under one key.</summary>
internal enum Duplicates
{
    Sum,
    First,
    Last,
    Larger,
}

/// <summary>
/// How to read a user's file. Whatever is null is worked out from the file. Each part has a flag of the same name.
/// </summary>
internal sealed record Mapping
{
    public const int CurrentFormat = 3;

    public static Mapping None { get; } = new();

    public int FormatVersion { get; init; } = CurrentFormat;

    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    public string? Separator { get; init; }

    public int? HeaderLine { get; init; }

    public DecimalMark? Decimal { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string? DateColumn { get; init; }

    public WeekNumbers? Weeks { get; init; }

    public WeekDates? WeekDates { get; init; }

    public Step? Step { get; init; }

    /// <summary>Several are joined, as in "Adams, Ohio".</summary>
    public IReadOnlyList<string>? LocationColumns { get; init; }

    /// <summary>The location of a table that is all about one.</summary>
    public string? Location { get; init; }

    public PlaceCodes? Places { get; init; }

    public string? PopulationColumn { get; init; }

    /// <summary>The population of a table that is all about one location.</summary>
    public int? Population { get; init; }

    public ColumnsAre? Columns { get; init; }

    public IReadOnlyList<string>? ValueColumns { get; init; }

    public ValuesAre? Values { get; init; }

    public string? SignalColumn { get; init; }

    public string? Signal { get; init; }

    /// <summary>Conditions written <c>COLUMN=VALUE</c>. Only rows that meet them all are read.</summary>
    public IReadOnlyList<string>? Where { get; init; }

    public Duplicates? Duplicates { get; init; }

    public Absent? Absent { get; init; }

    /// <summary>A column that divides each location's rows, and whose groups are kept as places of their own.</summary>
    public string? GroupColumn { get; init; }

    /// <summary>The column that gives each row's release date, or <c>none</c>.</summary>
    public string? ReleaseColumn { get; init; }

    public Revisions? Revisions { get; init; }

    public RowsAre? Rows { get; init; }

    /// <summary>That of the first week or month, in a table that gives none.</summary>
    public int? Year { get; init; }

    /// <summary>Columns of numbers that are no values.</summary>
    public IReadOnlyList<string>? SkipColumns { get; init; }

    /// <summary>Each written <c>NEW=OLD</c>: the file's place continues the dataset's.</summary>
    public IReadOnlyList<string>? SamePlaces { get; init; }

    /// <summary>The same for signals.</summary>
    public IReadOnlyList<string>? SameSignals { get; init; }

    /// <summary>Places that are new, though their names are near those of stored ones.</summary>
    public IReadOnlyList<string>? NewPlaces { get; init; }

    /// <summary>The flags of the parts that are given, and that only the reader of a user's own table heeds.</summary>
    public IEnumerable<string> FlagsForOwnTables()
    {
        (string Flag, object? Value)[] parts =
        [
            ("--location", Location),
            ("--places", Places),
            ("--population", Population),
            ("--population-column", PopulationColumn),
            ("--columns", Columns),
            ("--values", Values),
            ("--signal-column", SignalColumn),
            ("--step", Step),
            ("--absent", Absent),
            ("--revisions", Revisions),
            ("--week-dates", WeekDates),
        ];
        return parts.Where(part => part.Value is not null).Select(part => part.Flag);
    }
}
