using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Cleaning;

/// <summary>
/// A series fit for a model, with every change that made it so. For a running total, the changes are to its daily or
/// weekly rises.
/// </summary>
internal sealed record Cleaned(Series Series, IReadOnlyList<Change> Changes);

/// <summary>
/// Cleans a snapshot's signals. The releases are left as they are, so the raw figures stay available.
/// </summary>
internal static class Cleaner
{
    private static readonly SnapshotCache<(string Signal, Step), IReadOnlyDictionary<string, Cleaned>> CleanedValues =
        new();
    private static readonly SnapshotCache<(string Signal, Step), IReadOnlyDictionary<string, Series>> ReviewedValues =
        new();
    private static readonly SnapshotCache<(string Signal, Step), Outages> FoundOutages = new();

    public static IReadOnlyDictionary<string, Cleaned> Clean(this Snapshot snapshot, string signal, Step step) =>
        CleanedValues.Get(snapshot, (signal, step), () =>
            snapshot.StandIns is { } standIns
                ? WithStandIns(standIns, signal, step)
                : snapshot
                    .Observe(signal, step)
                    .ToDictionary(pair => pair.Key, pair => Clean(snapshot, pair.Key, pair.Value, signal, step))
        );

    /// <summary>A signal as published, less outages and the points on the reviewed list of exclusions.</summary>
    public static IReadOnlyDictionary<string, Series> Reviewed(this Snapshot snapshot, string signal, Step step) =>
        ReviewedValues.Get(snapshot, (signal, step), () =>
            snapshot
                .Observe(signal, step)
                .ToDictionary(
                    pair => pair.Key,
                    pair =>
                        Review(snapshot, pair.Key, pair.Value)
                            .Observed.As(snapshot.Catalog[signal], step, snapshot.Dataset.WeekEnd)
                )
        );

    public static Cleaned Clean(Series raw, Measure measure) =>
        measure == Measure.Total ? CleanTotals(raw) : CleanValues(raw, measure);

    private static Cleaned Clean(Snapshot snapshot, string location, Observed published, string signal, Step step)
    {
        var (observed, excluded) = Review(snapshot, location, published);
        var timely = new Draft(observed.Series);
        if (observed.Signal is { Absent: Absent.Covered, Measure: Measure.Count })
        {
            DailyCounts.ShareCovered(timely);
        }

        if (observed.Series.Step == Step.Day && snapshot.NowcasterOf(observed.Signal.Name, Step.Day) is { } nowcaster)
        {
            LateReports.CompleteDays(timely, nowcaster, location);
        }

        var cleaned = Clean(timely.Series, observed.Signal.Measure);
        var series = (observed with { Series = cleaned.Series }).As(
            snapshot.Catalog[signal],
            step,
            snapshot.Dataset.WeekEnd
        );
        return new(series, [.. excluded.Concat(timely.Changes).Concat(cleaned.Changes).OrderBy(change => change.Date)]);
    }

    private static IReadOnlyDictionary<string, Cleaned> WithStandIns(StandIns standIns, string signal, Step step)
    {
        var original = standIns.Original;
        var cleaned = original.Clean(signal, step);
        return original.Catalog.FormsOf(signal).Contains(standIns.Signal)
            ? cleaned.ToDictionary(
                pair => pair.Key,
                pair => pair.Value with { Series = Of(pair.Key, pair.Value.Series) }
            )
            : cleaned;

        // Another form or step of the signal follows, where it is made from the values that have stand-ins.
        Series Of(string location, Series own)
        {
            if ((signal, step) == (standIns.Signal, standIns.Step))
            {
                return standIns.ApplyTo(location, own);
            }

            var observed = original.Observe(signal, step)[location];
            if (
                !standIns.ByLocation.Contains(location)
                || (observed.Signal.Name, observed.Series.Step) != (standIns.Signal, standIns.Step)
            )
            {
                return own;
            }

            var source = standIns.ApplyTo(location, original.Clean(standIns.Signal, standIns.Step)[location].Series);
            return (observed with { Series = source }).As(original.Catalog[signal], step, original.Dataset.WeekEnd);
        }
    }

    private static (Observed Observed, IReadOnlyList<Change> Changes) Review(
        Snapshot snapshot,
        string location,
        Observed observed
    )
    {
        var listed = snapshot
            .Exclusions.Where(point =>
                point.Location == location && snapshot.Catalog.FormsOf(observed.Signal.Name).Contains(point.Signal)
            )
            .ToList();
        var outages = OutagesOf(snapshot, observed.Signal, observed.Series.Step);
        if (listed.Count == 0 && outages is null)
        {
            return (observed, []);
        }

        var (series, draft) = (observed.Series, new Draft(observed.Series));
        foreach (var point in listed)
        {
            var date = series.Step.EndOf(point.Date, snapshot.Dataset.WeekEnd);
            if (!double.IsNaN(series[date]))
            {
                draft.Set(series.Step.Between(series.Start, date), double.NaN, ChangeKind.Excluded, point.Reason);
            }
        }

        outages?.Remove(draft, snapshot.PlaceOf(location).Population);
        return (observed with { Series = draft.Series }, draft.Changes);
    }

    private static Outages? OutagesOf(Snapshot snapshot, Signal signal, Step step) =>
        signal is { IsShareOfVisits: true, Ceiling: { } ceiling }
            ? FoundOutages.Get(snapshot, (signal.Name, step), () =>
                new Outages([.. snapshot.Published(signal.Name, step).Values], ceiling)
            )
            : null;

    private static Cleaned CleanValues(Series raw, Measure measure)
    {
        // A heading does not always say that a signal is an index, such as a change from a baseline; being negative so
        // often does.
        var isOftenNegative = raw.Count >= 10 && raw.Known.Count(point => point.Value < 0) > raw.Known.Count() / 5;
        measure = isOftenNegative ? Measure.Rate : measure;
        var draft = new Draft(raw);
        for (var i = 0; measure is not (Measure.Share or Measure.Rate) && i < raw.Count; i++)
        {
            if (draft.Values[i] < 0)
            {
                draft.Set(i, double.NaN, ChangeKind.Negative, "a count cannot be negative");
            }
            else if (Series.BoundOf(draft.Values[i]) is { } most)
            {
                draft.Set(i, most / 2.0, ChangeKind.Suppressed, $"half of {most}, the most that it can be");
            }
        }

        // Longer periods get no outlier rule: a real peak is only one or two of them wide.
        if (raw.Step == Step.Day && measure == Measure.Count)
        {
            DailyCounts.ShareUnreported(draft);
            DailyCounts.SpreadBacklogs(draft);
        }
        else if (raw.Step == Step.Day && measure == Measure.Census)
        {
            DropOutliers(draft);
        }

        // Longer gaps, and any at the end, stay missing.
        foreach (var (i, value) in Interpolated(draft, raw.Step.Rules().LongestGapFilled))
        {
            draft.Set(i, value, ChangeKind.Gap, "interpolated between its neighbours");
        }

        return new(draft.Series, draft.Changes);
    }

    private static Cleaned CleanTotals(Series raw)
    {
        if (raw.Newest is not { } newest)
        {
            return new(raw, []);
        }

        // The rise across a gap is known, so it is shared evenly however long the gap.
        var totals = new Draft(raw);
        var counts = new Draft(Derivation.Counts(raw));
        var gaps = Interpolated(totals, int.MaxValue);
        gaps.ForEach(gap => totals.Values[gap.Index] = gap.Value);
        foreach (var i in gaps.SelectMany(gap => new[] { gap.Index, gap.Index + 1 }).Distinct())
        {
            counts.Set(
                i,
                totals.Values[i] - totals.Values[i - 1],
                ChangeKind.Gap,
                "an even share of the rise across a gap"
            );
        }

        Action<Draft>[] rules =
            raw.Step == Step.Day
                ? [DailyCounts.ShareUnreported, DailyCounts.SettleFalls, DailyCounts.SpreadBacklogs]
                : [DailyCounts.SettleFalls];
        Array.ForEach(rules, rule => rule(counts));

        // Rebuilt backward from the newest total, which therefore stays as published.
        var (first, total) = (Array.FindIndex(totals.Values, double.IsFinite), raw[newest]);
        for (var i = raw.Count - 1; i >= first; i--)
        {
            totals.Values[i] = i > first && double.IsNaN(counts.Values[i]) ? double.NaN : Math.Max(0, total);
            total -= counts.Values[i].Or(0);
        }

        return new(totals.Series, counts.Changes);
    }

    // Patients stay for days, so a census three times above or below the median of the surrounding week is a reporting
    // slip.
    private static void DropOutliers(Draft census)
    {
        var usual = Enumerable
            .Range(0, census.Values.Length)
            .Select(day => Sample.Median(census.Between(day - 3, day + 4)))
            .ToList();
        for (var day = 0; day < usual.Count; day++)
        {
            var value = census.Values[day];
            if (Math.Abs(value - usual[day]) > 20 && (value > 3 * usual[day] || value < usual[day] / 3))
            {
                census.Set(
                    day,
                    double.NaN,
                    ChangeKind.Outlier,
                    $"far from that week's median of {Text.Readable(usual[day])}"
                );
            }
        }
    }

    private static List<(int Index, double Value)> Interpolated(Draft draft, int longest) =>
        [
            .. from gap in draft.Runs(double.IsNaN)
            where gap.Start > 0 && gap.End < draft.Values.Length && gap.End - gap.Start <= longest
            from i in Enumerable.Range(gap.Start, gap.End - gap.Start)
            select (
                i,
                double.Lerp(
                    draft.Values[gap.Start - 1],
                    draft.Values[gap.End],
                    (i - gap.Start + 1.0) / (gap.End - gap.Start + 1)
                )
            ),
        ];
}
