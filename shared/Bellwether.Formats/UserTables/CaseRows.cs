using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>A case, death or admission: where and when it counts, and from when it was known.</summary>
internal sealed record CaseEvent(string Signal, string Place, DateOnly Date, DateOnly Known);

/// <summary>
/// The few cells that are kept of each row of a line list while it is read. No message quotes any of them.
/// </summary>
internal sealed class CaseRows
{
    private const string UnknownPlace = "unknown";

    // Of the rows that have both dates. The rest are slips.
    private const double MostlyAfter = 0.9;

    private readonly Table _table;
    private readonly LineListLayout _layout;
    private readonly List<Row> _rows = [];
    private readonly HashSet<string> _ids = [];
    private readonly Dictionary<string, string> _spellings = [];
    private readonly int? _report;

    /// <param name="knownBy">The day of the file's release.</param>
    public CaseRows(Table table, LineListLayout layout, DateOnly knownBy)
    {
        (_table, _layout) = (table, layout);
        List<Row> read = [];
        while (table.Read())
        {
            read.AddRange(ReadRow(knownBy));
        }

        _report = ChooseReport(read);
        foreach (var row in read)
        {
            if (ReportOf(row) > knownBy)
            {
                Omit("dated after the release", row.Line);
            }
            else
            {
                _rows.Add(
                    row with
                    {
                        Outcomes = [.. row.Outcomes.Select(each => each.Date > knownBy ? default : each)],
                    }
                );
            }
        }
    }

    /// <summary>The column that says when each case was reported.</summary>
    public int? ReportColumn => _report is { } index ? _layout.Reports[index] : null;

    /// <summary>The newest day on which anything in the list happened; null with no case.</summary>
    public DateOnly? Newest =>
        _rows.SelectMany(row => row.Outcomes.Select(each => each.Date).Append(row.Date).Append(ReportOf(row))).Max();

    public IReadOnlySet<string> Places => _rows.Select(row => row.Place).ToHashSet();

    /// <param name="currentTo">No event is later.</param>
    /// <param name="placesOf">The places that a case of a place and a group counts toward.</param>
    public IEnumerable<CaseEvent> Events(DateOnly currentTo, Func<string, string?, IEnumerable<string>> placesOf)
    {
        var reported = Filled(ReportOf, row => ReportColumn is not null, "report date", currentTo);
        var outcomes = _layout
            .Outcomes.Select(
                (columns, i) =>
                    Filled(
                        row => row.Outcomes[i].Date,
                        row => row.Outcomes[i].Happened && columns.HasDates,
                        $"date for their {columns.Signal}",
                        currentTo
                    )
            )
            .ToList();
        foreach (var (index, row) in _rows.Index())
        {
            foreach (var place in placesOf(row.Place, row.Group))
            {
                yield return new(NameOf(row, SignalNames.Cases), place, row.Date, reported[index]);
                foreach (var (i, columns) in _layout.Outcomes.Index().Where(each => row.Outcomes[each.Index].Happened))
                {
                    // Nothing says when an outcome with no column of dates became known, but for the file itself.
                    var date = outcomes[i][index];
                    yield return new(
                        NameOf(row, columns.Signal),
                        place,
                        date,
                        columns.HasDates ? Later(date, reported[index]) : currentTo
                    );
                }
            }
        }
    }

    private static DateOnly Later(DateOnly one, DateOnly other) => one > other ? one : other;

    private string NameOf(Row row, string noun) =>
        (row.Disease, _table.Mapping.Signal) switch
        {
            ({ } disease, _) => Text.Hyphenated($"{disease} {noun}"),
            (_, null) => noun,
            (_, { } given) when noun == SignalNames.Cases => given,
            (_, { } given) => Text.Hyphenated($"{given.Replace(SignalNames.Cases, "")} {noun}"),
        };

    private DateOnly? ReportOf(Row row) => _report is { } index ? row.Reports[index] : null;

    // Each row's date of some kind, never before its onset. One that is wanted and missing takes the delay of the
    // last row that had one, since leaving it out would understate the counts.
    private DateOnly[] Filled(Func<Row, DateOnly?> dateOf, Func<Row, bool> isWanted, string what, DateOnly currentTo)
    {
        var delay = _rows.Select(row => dateOf(row)?.DaysSince(row.Date)).FirstOrDefault(days => days >= 0) ?? 0;
        var dates = new DateOnly[_rows.Count];
        foreach (var (index, row) in _rows.Index())
        {
            if (dateOf(row) is { } own)
            {
                dates[index] = Later(own, row.Date);
                delay = dates[index].DaysSince(row.Date);
            }
            else if (isWanted(row))
            {
                dates[index] = row.Date.AddDays(Math.Min(delay, currentTo.DaysSince(row.Date)));
                _table.Remarks.Tally(
                    $"Rows with no {what}, which take the delay of an earlier row",
                    $"line {row.Line}"
                );
            }
            else
            {
                dates[index] = row.Date;
            }
        }

        return dates;
    }

    private Row[] ReadRow(DateOnly knownBy)
    {
        var date = _table.DateOrNullAt(_layout.Date);
        var omission =
            date is null || _table.Survey[_layout.Date].IsStray(date.Value) ? "with no date"
            : date > knownBy ? "dated after the release"
            : IsRepeat() ? "that repeat a case's id"
            : null;
        if (omission is not null)
        {
            Omit(omission, _table.Line);
            return [];
        }

        var place =
            _layout.Places.Count == 0
                ? _table.Mapping.Location ?? SeriesLayout.OnlyLocation
                : string.Join(", ", _layout.Places.Select(LabelIn));
        return
        [
            new(
                _table.Line,
                _layout.Signal is { } labels ? _table.TextAt(labels) : null,
                place,
                _layout.Group is { } groups ? LabelIn(groups) : null,
                date!.Value,
                [.. _layout.Reports.Select(_table.DateOrNullAt)],
                [.. _layout.Outcomes.Select(columns => columns.Read(_table))]
            ),
        ];
    }

    private void Omit(string which, int line) =>
        _table.Remarks.Tally($"Rows {which}, which are not in the counts", $"line {line}");

    // Returns its place among the layout's candidates.
    private int? ChooseReport(List<Row> rows)
    {
        var later = Enumerable
            .Range(0, _layout.Reports.Count)
            .Where(index => _layout.IsReportNamed || ComesAfter(rows, index))
            .ToList();
        return later.Count <= 1
            ? later.FirstOrNull()
            : throw _table.Question(
                "several of its dates come after the one that cases are counted by. Name the "
                    + "one on which a case became known",
                "--release-column",
                [.. later.Select(index => _table.Header[_layout.Reports[index]]), "none"]
            );
    }

    private static bool ComesAfter(List<Row> rows, int index)
    {
        var delays = rows.Select(row => row.Reports[index]?.DaysSince(row.Date)).OfType<int>().ToList();
        return 2 * delays.Count >= rows.Count
            && delays.Exists(days => days > 0)
            && delays.Count(days => days >= 0) >= MostlyAfter * delays.Count;
    }

    // Spellings are joined here, since counts that were made apart would later be taken for a conflict.
    private string LabelIn(int column)
    {
        var label = _table.TextAt(column) is [_, ..] text ? text : UnknownPlace;
        return _spellings.TryAdd(LabelText.Folded(label), label) ? label : _spellings[LabelText.Folded(label)];
    }

    private bool IsRepeat()
    {
        if (_layout.Id is not { } id || _table.IsMissing(id) || _ids.Add(_table[id].ToString()))
        {
            return false;
        }

        var rule = _table.Mapping.Duplicates
            ?? throw _table.QuestionAt(
                _table.Line,
                "a case's id comes twice. Count it once (first), or every row (sum)",
                "--duplicates",
                "first",
                "sum"
            );
        return rule != Duplicates.Sum;
    }

    private sealed record Row(
        int Line,
        string? Disease,
        string Place,
        string? Group,
        DateOnly Date,
        DateOnly?[] Reports,
        (bool Happened, DateOnly? Date)[] Outcomes
    );
}
