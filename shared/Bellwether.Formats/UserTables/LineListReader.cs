using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// A row for each case, counted by day and place. Where the rows also say when each case was reported, the counts are
/// released as they grew. Only counts leave this class: no message quotes a row.
/// </summary>
internal sealed class LineListReader : IFileReader
{
    private const string UnknownPlace = "unknown";

    public string Format => "a line list";

    public string Source => Sources.Table;

    public bool Recognises(Table table) => table.IsConfidential = LineListLayout.Fits(table);

    public void Read(Table table, Intake intake)
    {
        var layout = new LineListLayout(table);
        var places =
            layout.Places.Count > 0
                ? $"in '{string.Join("', '", layout.Places.Select(column => table.Header[column]))}'"
                : "all in one place";
        table.Remarks.Say(
            $"Each row is a case (--rows counts changes that), counted by '{table.Header[layout.Date]}', {places} "
                + "(--date-column, --location-column). Only the counts are kept"
        );
        if (layout.Report is { } report)
        {
            table.Remarks.Say(
                $"Releases are rebuilt from '{table.Header[report]}' (--release-column none changes that)"
            );
        }

        var isFips = layout.Places is [var only] && Headings.UsCode.IsMatch(table.Keys[only]);
        intake.Understand(
            null,
            saysWeeks: false,
            table.Mapping.Places ?? (isFips ? PlaceCodes.Us : null),
            table.Mapping with
            {
                Rows = RowsAre.Cases,
                DateColumn = table.Header[layout.Date],
            }
        );
        var cases = CasesIn(table, layout, intake, intake.Options.Given.Date ?? intake.Options.Today);
        if (cases.Count > 0)
        {
            Release(cases, intake, isRebuilt: layout.Report is not null && intake.Options.Given.BackdateDays is null);
        }
    }

    private static List<Case> CasesIn(Table table, LineListLayout layout, Intake intake, DateOnly knownBy)
    {
        List<Case> cases = [];
        HashSet<string> ids = [];
        var spellings = new Dictionary<string, string>();
        while (table.Read())
        {
            var (date, reported) = (
                table.DateOrNullAt(layout.Date),
                layout.Report is { } column ? table.DateOrNullAt(column) : null
            );
            var omission =
                date is null ? "with no date"
                : date > knownBy || reported > knownBy ? "dated after the release"
                : IsRepeat() ? "that repeat a case's id"
                : null;
            if (omission is not null)
            {
                table.Remarks.Tally($"Rows {omission}, which are not in the counts", $"line {table.Line}");
                continue;
            }

            var signal = layout.Signal is { } labels
                ? Text.Hyphenated($"{table.TextAt(labels)} {SignalNames.Cases}")
                : table.Mapping.Signal ?? SignalNames.Cases;
            var place =
                layout.Places.Count == 0
                    ? table.Mapping.Location ?? SeriesLayout.OnlyLocation
                    : string.Join(", ", layout.Places.Select(LabelIn));

            // A case cannot be reported before it began; one with no report date is known only from the file.
            var known = reported is { } day ? (day < date ? date!.Value : day) : knownBy;
            cases.Add(new(signal, place, date!.Value, known));
            if (layout.Group is { } groups)
            {
                cases.Add(cases[^1] with { Place = intake.GroupOf(place, LabelIn(groups)) });
            }
        }

        return cases;

        // Spellings are joined here, since counts that were made apart would later be taken for a conflict.
        string LabelIn(int column)
        {
            var label = table.TextAt(column) is [_, ..] text ? text : UnknownPlace;
            return spellings.TryAdd(LabelText.Folded(label), label) ? label : spellings[LabelText.Folded(label)];
        }

        bool IsRepeat() =>
            layout.Id is { } id
            && !table.IsMissing(id)
            && !ids.Add(table[id].ToString())
            && (
                table.Mapping.Duplicates
                ?? throw table.QuestionAt(
                    table.Line,
                    "a case's id comes twice. Count it once (first), or every row (sum)",
                    "--duplicates",
                    "first",
                    "sum"
                )
            ) != Duplicates.Sum;
    }

    // A release holds the days that changed, and its own day. The last holds every day, so that it also takes back
    // any case that an earlier list had and this one has not.
    private static void Release(List<Case> cases, Intake intake, bool isRebuilt)
    {
        Dictionary<(string Signal, string Place, DateOnly Date), int> counts = [];
        var releases = cases
            .GroupBy(each => isRebuilt ? each.Known : (DateOnly?)null)
            .OrderBy(release => release.Key)
            .ToList();
        var first = cases.Min(each => each.Date);
        foreach (var release in releases)
        {
            foreach (var (signal, place, date, _) in release)
            {
                counts[(signal, place, date)] = counts.GetValueOrDefault((signal, place, date)) + 1;
            }

            var last = release.Key ?? cases.Max(each => each.Date);
            var days =
                release == releases[^1]
                    ? from series in counts.Keys.Select(key => (key.Signal, key.Place)).Distinct()
                    from day in Enumerable.Range(0, last.DaysSince(first) + 1)
                    select (series.Signal, series.Place, Date: first.AddDays(day))
                    : release
                        .SelectMany(each =>
                            new[] { (each.Signal, each.Place, each.Date), (each.Signal, each.Place, Date: last) }
                        )
                        .Distinct();
            foreach (var day in days)
            {
                intake.Add(day.Signal, Step.Day, day.Place, day.Date, counts.GetValueOrDefault(day), release.Key);
            }
        }
    }

    private sealed record Case(string Signal, string Place, DateOnly Date, DateOnly Known);
}
