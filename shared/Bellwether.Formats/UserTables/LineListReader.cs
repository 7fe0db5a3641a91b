using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// A row for each case, counted by day and place. Where the rows also say when each case was reported, the counts are
/// released as they grew. Only counts leave this class: no message quotes a row.
/// </summary>
internal sealed class LineListReader : IFileReader
{
    private const string Total = "Total";

    // Nine in ten cases are commonly reported within so many days of their onset, and most outcomes within so many.
    private const int UsualLateDays = 10;
    private const int UsualDaysToOutcome = 21;

    // So many last days each have a release, even with no report, or the nowcast would learn only from busy days.
    private const int DaysWithRelease = 120;

    public string Format => "a line list";

    public string Source => Sources.Table;

    public bool Recognises(Table table) => table.IsConfidential = LineListLayout.Fits(table);

    public void Read(Table table, Intake intake)
    {
        var (layout, given) = (new LineListLayout(table), intake.Options.Given);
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
        var rows = new CaseRows(table, layout, given.Date ?? intake.Options.Today);
        if (rows.Newest is not { } newest)
        {
            return;
        }

        // Zeros up to today would say that an old list's outbreak has ended, so only the user can extend it.
        var currentTo = given.Date ?? newest;
        intake.AddedTotal = HasTotal(table, rows.Places, intake.Options) ? Total : null;
        intake.Describe = signal => Described(signal, layout);
        Explain(table, layout, rows.ReportColumn, currentTo);
        var isRebuilt = rows.ReportColumn is not null && given.BackdateDays is null;
        var events = rows.Events(currentTo, PlacesOf).ToList();
        var whole = new Extent(
            [.. events.Select(each => each.Place).Distinct()],
            events.Min(each => each.Date),
            currentTo
        );
        foreach (var signal in events.GroupBy(each => each.Signal))
        {
            if (isRebuilt)
            {
                ReleaseHistory([.. signal], intake, currentTo);
            }

            ReleaseWhole([.. signal], intake, whole, isRebuilt ? currentTo : null);
        }

        IEnumerable<string> PlacesOf(string place, string? group) =>
            new[] { place, group is null ? null : intake.GroupOf(place, group), intake.AddedTotal }.OfType<string>();
    }

    // A dataset that has a total keeps it, so every later list must be of the same places.
    private static bool HasTotal(Table table, IReadOnlySet<string> places, ReadOptions options)
    {
        if (places.Any(TotalFinder.IsNamedAsOne) || options.Dataset.Name == UsRespiratory.Dataset)
        {
            return false;
        }

        if (!options.Locations.Contains(Total))
        {
            return places.Count > 1 && options.Signals.Count == 0;
        }

        var stored = options.Locations.Select(Spellings.KeyOf).ToHashSet();
        return options.Dataset.Profile != Profile.None.Name || places.Select(Spellings.KeyOf).Any(stored.Contains)
            ? true
            : throw table.FileError(
                $"it has none of the places of '{options.Dataset.Name}', whose total it would replace. Put all the "
                    + "cases in one list, or this one in another dataset"
            );
    }

    private static Signal Described(Signal signal, LineListLayout layout) =>
        (layout.UndatedOutcomeIn(signal.Name), layout.IsCountedByReport) switch
        {
            (not null, _) => signal with { IsDatedByOnset = true, LateDays = UsualDaysToOutcome },
            (_, true) => signal,
            _ => signal with { LateDays = UsualLateDays },
        };

    private static void Explain(Table table, LineListLayout layout, int? report, DateOnly currentTo)
    {
        var places = layout.Places.Count > 0 ? $"in {Quoted(layout.Places)}" : "all in one place";
        table.Remarks.Tell(
            $"Each row is a case (--rows counts changes that), counted by '{table.Header[layout.Date]}', {places} "
                + "(--date-column, --location-column). Only the counts are kept"
        );
        table.Remarks.Tell(
            $"It is taken to be current to {currentTo.Iso()}, with no case on any day that "
                + "has no row (--as-of changes that)"
        );
        if (report is { } column)
        {
            table.Remarks.Tell(
                $"Releases are rebuilt from '{table.Header[column]}' (--release-column none changes that)"
            );
        }
        else if (!layout.IsCountedByReport)
        {
            table.Remarks.Tell(
                $"No column says when cases were reported, so the last {UsualLateDays} days are taken to be incomplete "
                    + "(--release-column names one)"
            );
        }

        foreach (var outcome in layout.Outcomes)
        {
            var dating = outcome.HasDates ? "" : ", on the day of their case";
            table.Remarks.Tell(
                $"Its {outcome.Signal} are counted from {Quoted(outcome.Columns)}{dating}. A case "
                    + "with no outcome is not one of them"
            );
        }

        string Quoted(IEnumerable<int> columns) =>
            $"'{string.Join("', '", columns.Select(each => table.Header[each]))}'";
    }

    // Each release holds the days that changed, and its own day.
    private static void ReleaseHistory(List<CaseEvent> events, Intake intake, DateOnly currentTo)
    {
        var (signal, anyPlace) = (events[0].Signal, events.MinBy(each => each.Known)!.Place);
        var byDay = events.ToLookup(each => each.Known);
        var firstKnown = byDay.Min(day => day.Key);
        var lastDays = Enumerable.Range(1, DaysWithRelease).Select(back => currentTo.AddDays(-back));
        var days = byDay.Select(day => day.Key).Union(lastDays).Where(day => day >= firstKnown && day < currentTo);
        Dictionary<(string Place, DateOnly Date), int> counts = [];
        foreach (var day in days.Order())
        {
            var changed = byDay[day].Select(each => (each.Place, each.Date)).ToList();
            changed.ForEach(cell => counts[cell] = counts.GetValueOrDefault(cell) + 1);
            foreach (
                var cell in changed
                    .Union(changed.Select(cell => (cell.Place, Date: day)))
                    .DefaultIfEmpty((Place: anyPlace, Date: day))
            )
            {
                intake.Add(signal, Step.Day, cell.Place, cell.Date, counts.GetValueOrDefault(cell), day);
            }
        }
    }

    // It holds every day, so that it also takes back any case that an earlier list had and this one has not.
    private static void ReleaseWhole(List<CaseEvent> events, Intake intake, Extent whole, DateOnly? released)
    {
        var counts = events.CountBy(each => (each.Place, each.Date)).ToDictionary();
        foreach (var place in whole.Places)
        {
            for (var date = whole.First; date <= whole.Last; date = date.AddDays(1))
            {
                intake.Add(events[0].Signal, Step.Day, place, date, counts.GetValueOrDefault((place, date)), released);
            }
        }
    }

    private sealed record Extent(List<string> Places, DateOnly First, DateOnly Last);
}
