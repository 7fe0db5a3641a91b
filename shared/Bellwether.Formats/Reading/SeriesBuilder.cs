using System.Runtime.InteropServices;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>
/// Makes releases of a file's dated values. A publisher's feed is forgiven: of two values under one key the larger
/// stands, since reports grow more complete, and the conflict is reported. In a user's file the same is an error,
/// unless they have said what to do.
/// </summary>
internal sealed class SeriesBuilder(
    Table table,
    string source,
    DayOfWeek weekEnd,
    IReadOnlyDictionary<string, Step> knownSteps
)
{
    private readonly Dictionary<(Vintage Vintage, string Signal), Dictionary<string, List<Point>>> _points = [];
    private readonly Dictionary<string, Step?> _steps = [];
    private long _values;
    private long _stored;

    /// <summary>Which day of its week a weekly date is; null if it is only known to lie in it.</summary>
    public WeekDates? WeekDates { get; set; }

    /// <summary>Whether the table speaks of weeks, which settles dates that are not evenly spaced.</summary>
    public bool SaysWeeks { get; set; }

    /// <summary>The day on which the file's own weeks end, if it says.</summary>
    public DayOfWeek? OwnWeekEnd { get; private set; }

    public IReadOnlyCollection<string> Signals => _steps.Keys;

    /// <summary>The locations, as written, whose values are their groups' added up.</summary>
    public HashSet<string> Sums { get; } = [];

    /// <param name="step">Null if the signal's dates are to decide it.</param>
    public void Add(Vintage vintage, string signal, Step? step, string location, DateOnly date, double value)
    {
        ref var locations = ref CollectionsMarshal.GetValueRefOrAddDefault(_points, (vintage, signal), out var exists);
        if (!exists)
        {
            (locations, _steps[signal]) = ([], step);
            Limits.Check(table.Name, _steps.Count, Limits.Signals, "signals");
        }

        Limits.Check(table.Name, ++_values, Limits.Values, "values");
        (CollectionsMarshal.GetValueRefOrAddDefault(locations!, location, out _) ??= []).Add(
            new(date, table.Line, value)
        );
    }

    /// <param name="codes">The stored code for each location as it was written.</param>
    public List<SeriesRelease> Releases(IReadOnlyDictionary<string, string> codes)
    {
        List<SeriesRelease> all = [];
        foreach (var signal in _points.GroupBy(pair => pair.Key.Signal))
        {
            var step = _steps[signal.Key]
                ?? table.Mapping.Step
                ?? Spacing.Of(
                    table,
                    signal.Key,
                    [.. signal.SelectMany(release => release.Value.Values)],
                    SaysWeeks,
                    KnownStepOf(signal.Key)
                );
            var releases = signal.Select(release => new SeriesRelease(
                source,
                release.Key.Vintage,
                signal.Key,
                step,
                release
                    .Value.GroupBy(pair => codes[pair.Key])
                    .Select(place => (place.Key, Series: SeriesOf(signal.Key, step, release.Key.Vintage, place)))
                    .Where(place => place.Series.Count > 0)
                    .ToDictionary()
            ));
            all.AddRange(releases);
        }

        return all;
    }

    /// <summary>Whether two locations, as written, have values for one date.</summary>
    public bool Overlap(string one, string other) =>
        _points.Values.Any(places => DatesOf(places, one).Intersect(DatesOf(places, other)).Any());

    private static IEnumerable<DateOnly> DatesOf(Dictionary<string, List<Point>> places, string location) =>
        places.GetValueOrDefault(location, []).Where(point => !double.IsNaN(point.Value)).Select(point => point.Date);

    // A signal that is new, or stored under its total's name, takes the step that all the others have.
    private Step? KnownStepOf(string signal) =>
        knownSteps.TryGetValue(signal, out var own) ? own
        : knownSteps.Values.Distinct().ToList() is [var shared] ? shared
        : null;

    private Series SeriesOf(
        string signal,
        Step step,
        Vintage vintage,
        IGrouping<string, KeyValuePair<string, List<Point>>> spellings
    )
    {
        var points =
            spellings.Count() == 1
                ? spellings.First().Value
                : [.. spellings.SelectMany(each => each.Value).OrderBy(point => point.Line)];
        if (source == Sources.Table && vintage.Date is { } released)
        {
            DropUnfinished(points, step, released);
        }

        if (points.Count == 0)
        {
            return new(default, step, []);
        }

        var (first, last) = (points.Min(point => point.Date), points.Max(point => point.Date));
        var isSum = Sums.Contains(spellings.First().Key);
        var (start, rule) = (OnGrid(first), isSum ? Duplicates.Sum : table.Mapping.Duplicates);
        var length = step.Between(start, OnGrid(last)) + 1;
        Limits.Check(table.Name, _stored += length, Limits.Values, "values, counting the gaps between its dates");
        var (values, lines) = (new double[length], new int[length]);
        Array.Fill(values, double.NaN);
        if (step == Step.Week && WeekDates is not null)
        {
            var end = OwnEnd(last).DayOfWeek;
            OwnWeekEnd = OwnWeekEnd > end ? OwnWeekEnd : end;
        }

        foreach (var (written, line, value) in points.Where(point => !double.IsNaN(point.Value)))
        {
            var date = OnGrid(written);
            var i = step.Between(start, date);
            if (date != written && step == Step.Week)
            {
                table.Remarks.Tally(
                    $"Dates moved to the {weekEnd} that ends their week",
                    $"{written.Iso()} to {date.Iso()}"
                );
            }

            if (!isSum && !double.IsNaN(values[i]) && (values[i] != value || rule == Duplicates.Sum))
            {
                Conflict($"{signal} of {spellings.Key} on {date.Iso()}", lines[i], line);
            }

            lines[i] = line;
            values[i] = double.IsNaN(values[i])
                ? value
                : rule switch
                {
                    Duplicates.Sum => values[i] + value,
                    Duplicates.First => values[i],
                    Duplicates.Last => value,
                    _ => Math.Max(values[i], value),
                };
        }

        // A sum with a part that is not known is not known either.
        foreach (var point in points.Where(point => source == Sources.Table && double.IsNaN(point.Value)))
        {
            ref var value = ref values[step.Between(start, OnGrid(point.Date))];
            var blank = Series.IsBlank(point.Value) ? point.Value : Series.Blank;
            value = rule == Duplicates.Sum ? Series.Blank : value.Or(blank);
        }

        return new(start, step, values);

        // A week that is known to start or end on another day than the dataset's goes to the one that it shares most
        // days with.
        DateOnly OnGrid(DateOnly date) =>
            step.EndOf(step == Step.Week && WeekDates is not null ? OwnEnd(date).AddDays(-3) : date, weekEnd);
    }

    // A value cannot be known before its period is over: it is a part of the period, or a template's placeholder.
    private void DropUnfinished(List<Point> points, Step step, DateOnly released)
    {
        var advice =
            step == Step.Week && WeekDates is null ? " (if the dates end their weeks, pass --week-dates end)" : "";
        foreach (var point in points.Where(point => IsUnfinished(point) && !double.IsNaN(point.Value)))
        {
            table.Remarks.Tally(
                $"Values left out because their {step.Name()} was not over when they were released{advice}",
                $"line {point.Line}"
            );
        }

        points.RemoveAll(IsUnfinished);

        bool IsUnfinished(Point point) =>
            (step == Step.Week && WeekDates is not null ? OwnEnd(point.Date) : step.EndOf(point.Date, weekEnd))
            > released;
    }

    private DateOnly OwnEnd(DateOnly date) => WeekDates == Core.Releases.WeekDates.Start ? date.AddDays(6) : date;

    private void Conflict(string key, int firstLine, int line)
    {
        if (table.Mapping.Duplicates is null && source == Sources.Table)
        {
            throw table.QuestionAt(
                line,
                $"{key} already has another value on line {firstLine}, and no column tells the two apart. Remove one, "
                    + "choose rows with --where COLUMN=VALUE, or say which stands (sum, "
                    + "if they are parts of one count)",
                "--duplicates",
                "first",
                "last",
                "larger"
            );
        }

        var rule = table.Mapping.Duplicates ?? Duplicates.Larger;
        table.Remarks.Tally($"Keys with two values, of which the {Core.Text.Name(rule)} was kept", key);
    }
}
