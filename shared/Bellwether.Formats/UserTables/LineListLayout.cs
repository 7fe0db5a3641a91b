using System.Text.RegularExpressions;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>The few columns of a line list that are read. No other column is looked at beyond its kind.</summary>
internal sealed partial class LineListLayout
{
    public LineListLayout(Table table)
    {
        var mapping = table.Mapping;
        var dates = table
            .Columns.Where(column => HasDates(table, column) && !Personal.IsMatch(table.Keys[column]))
            .ToList();
        var reports = dates.FindAll(column => Reported.IsMatch(table.Keys[column]));
        var onsets = dates.FindAll(column => Onset.IsMatch(table.Keys[column]));
        var plain = dates.FindAll(column => !OutcomeColumns.DatesAnEvent(table.Keys[column]));
        var choices =
            onsets.Count > 0 ? onsets
            : dates.Except(reports).ToList() is [_] others && reports.Count > 0 ? others
            : plain.Except(reports).ToList() is [_] first ? first
            : dates;
        Date =
            mapping.DateColumn is { } heading ? table.Named(heading, "--date-column")
            : choices is [var only] ? only
            : choices.Count == 0
                ? throw table.FileError("it is a line list, but no column dates its cases; name one with --date-column")
            : throw table.Question(
                "it is a line list with several dates. Name the one to count by",
                "--date-column",
                choices.Select(column => table.Header[column])
            );
        var named = mapping.ReleaseColumn is null
            ? reports.Where(column => column != Date && plain.Contains(column)).FirstOrNull()
            : ReleaseColumn.Of(table);
        IsReportNamed = named is not null || mapping.ReleaseColumn is not null;
        IsCountedByReport = reports.Contains(Date) && !onsets.Contains(Date);
        Reports = IsReportNamed
            ? [.. new[] { named }.OfType<int>()]
            : [.. plain.Except(onsets).Where(column => column != Date && table.Survey[column].Varies)];
        Outcomes = OutcomeColumns.In(table, [.. dates.Where(column => column != Date && column != named)]);
        Group = mapping.GroupColumn is { } groups ? table.Named(groups, "--group-column") : null;
        Signal = mapping.SignalColumn is { } signals
            ? table.Named(signals, "--signal-column")
            : table
                .Columns.Where(column =>
                    table.Keys[column] is "disease" or "pathogen"
                    && table.Survey[column] is { IsText: true, Varies: true }
                )
                .FirstOrNull();
        Id = table.Columns.Where(column => CaseId.IsMatch(table.Keys[column])).FirstOrNull();

        // Only a heading makes a column a place here: any other text may be a name or an address.
        var places = table
            .Columns.Where(column =>
                IsPlace(table.Keys[column]) && table.Survey[column].Filled > 0 && !HasDates(table, column)
            )
            .ToList();
        var varying = places.FindAll(column => table.Survey[column].Varies);
        var widest = (varying.Count > 0 ? varying : places).OrderBy(column =>
            (table.Survey[column].Labels.Count, !table.Survey[column].IsText)
        );
        Places =
            mapping.LocationColumns is { } given ? [.. given.Select(name => table.Named(name, "--location-column"))]
            : mapping.Location is null ? [.. widest.Take(1)]
            : [];
    }

    public int Date { get; }

    /// <summary>The columns that may say when a case was reported. Their values decide, unless one is named.</summary>
    public IReadOnlyList<int> Reports { get; }

    /// <summary>By the user, or by its heading.</summary>
    public bool IsReportNamed { get; }

    /// <summary>Whether cases are counted on the day of their report, so that no day is left incomplete.</summary>
    public bool IsCountedByReport { get; }

    public IReadOnlyList<OutcomeColumns> Outcomes { get; }

    public int? Group { get; }

    public int? Signal { get; }

    public int? Id { get; }

    public IReadOnlyList<int> Places { get; }

    [GeneratedRegex(
        @"^(case|patient|person|record|fall|caso)-?(id|no|number|nr)$|^id-(de-)?(caso|case|patient)$|^(mrn|epid)$"
    )]
    private static partial Regex CaseId { get; }

    [GeneratedRegex(@"onset|symptom|episode|erkrankung|sintomas|síntomas")]
    private static partial Regex Onset { get; }

    [GeneratedRegex(@"report|notifi|melde|received|entered")]
    private static partial Regex Reported { get; }

    [GeneratedRegex(
        @"birth|\bdob\b|geburt|nacimiento|naissance|address|street|postcode|postal|\bzip|phone"
            + @"|surname|(first|last|patient|full)-?name"
    )]
    private static partial Regex Personal { get; }

    [GeneratedRegex(
        @"^(n|num|number|count|total|value|observation|anzahl|freq|frequency)$|\b(count|number-of|no-of)\b"
    )]
    private static partial Regex Count { get; }

    /// <summary>Whether each row is a case: it has a date, and no count.</summary>
    public static bool Fits(Table table)
    {
        if (table.Mapping.Rows is { } said)
        {
            return said == RowsAre.Cases;
        }

        var hasCaseIds = table.Keys.Any(CaseId.IsMatch);
        var isOfPeople =
            hasCaseIds
            || table.Keys.Any(key =>
                Onset.IsMatch(key) || Personal.IsMatch(key) || Headings.Stratum.IsMatch(key) || key == "outcome"
            );
        var numbers = table
            .Columns.Where(column => table.Survey[column].IsNumeric && !IsDetail(table, column))
            .ToList();
        var dates = table.Columns.Where(column => HasDates(table, column) && table.Survey[column].Varies).ToList();
        if (table.Mapping.ValueColumns is not null || dates.Count == 0 || table.Keys.Any(Headings.Population.IsMatch))
        {
            return false;
        }

        // A case's own numbers, such as its temperature or a 1 for having died, are no counts.
        var hasRowIds = table.Columns.Any(column =>
            table.Keys[column] is "id" or "row-id" && table.Distinct(column) == table.RowCount()
        );
        if (hasCaseIds || (hasRowIds && table.Keys.Any(Onset.IsMatch)))
        {
            return !numbers.Exists(column => IsCount(table.Keys[column]) && table.Survey[column].Most > 1);
        }

        var hasEmptyCounts = table.Columns.Any(column =>
            IsCount(table.Keys[column]) && !IsDetail(table, column) && !table.Survey[column].IsText
        );
        var areFlags =
            isOfPeople
            && numbers.TrueForAll(column =>
                table.Survey[column].Most <= 1
                && !Count.IsMatch(table.Keys[column])
                && SignalWords.RoleIn(table.Keys[column]) != Role.Cases
            );
        return (numbers.Count > 0 ? areFlags : !hasEmptyCounts)
            && (isOfPeople || table.Distinct(dates[0]) < table.RowCount())
            && !table.Keys.Any(Headings.Value.Contains);
    }

    /// <summary>The outcome that a signal counts, if the list does not date it.</summary>
    public OutcomeColumns? UndatedOutcomeIn(string signal) =>
        Outcomes.FirstOrDefault(outcome =>
            !outcome.HasDates && signal.EndsWith(outcome.Signal, StringComparison.Ordinal)
        );

    private static bool IsCount(string key) =>
        Count.IsMatch(key) || SignalWords.RoleIn(key) is Role.Cases or Role.Deaths or Role.Admissions;

    // Under "No." or "case" stand 1, 2, 3 and so on. A count might do that for a few days, but not beside repeated
    // dates.
    private static bool NumbersRows(Table table, int column) =>
        table.Survey[column] is { Counts: true } survey
        && survey.Most - survey.Least < 1.1 * survey.Rows
        && survey.Most - survey.Least >= survey.Rows - 1
        && table.Columns.Any(other =>
            HasDates(table, other) && table.Distinct(other) < survey.Rows || Headings.Stratum.IsMatch(table.Keys[other])
        );

    private static bool IsDetail(Table table, int column) =>
        table.Keys[column] is var key
        && (
            CaseId.IsMatch(key)
            || Headings.Bookkeeping.IsMatch(key)
            || Headings.Stratum.IsMatch(key)
            || Personal.IsMatch(key)
            || key.EndsWith("itude", StringComparison.Ordinal)
            || Headings.Place.Match(key).Value == key
            || HasDates(table, column)
            || NumbersRows(table, column)
            || (
                !IsCount(key)
                && (
                    Headings.Year.IsMatch(key)
                    || Headings.Month.IsMatch(key)
                    || Headings.Day.IsMatch(key)
                    || Headings.Week.Match(key).Value == key
                    || table.Survey[column].HoldsYears
                )
            )
        );

    private static bool HasDates(Table table, int column) =>
        RowDates.HoldsDates(table, column) || (Onset.IsMatch(table.Keys[column]) && table.Survey[column].Dates > 0);

    private static bool IsPlace(string key) =>
        (Headings.Place.IsMatch(key) || Headings.WidePlace.IsMatch(key) || Headings.UsCode.IsMatch(key))
        && !Personal.IsMatch(key)
        && !key.EndsWith("itude", StringComparison.Ordinal)
        && !key.Contains("website");
}
