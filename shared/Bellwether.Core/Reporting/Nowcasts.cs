using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Nowcasting;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Reporting;

/// <summary>One period that may still change.</summary>
/// <param name="Draws">Draws with the same number belong together, within a location.</param>
internal sealed record OpenPeriod(DateOnly Date, double Reported, double Expected, double[] Draws);

/// <summary>
/// A signal's nowcast at any step and in any form, made from that of the values as they are published.
/// </summary>
internal static class Nowcasts
{
    // A forecast by week or month lists at least so many, settled or not.
    private const int PeriodsListed = 3;

    private static readonly SnapshotCache<
        (string Signal, Step, string Location),
        IReadOnlyList<OpenPeriod>
    > OpenPeriods = new();

    /// <summary>That of the values from which a location's are derived; null if they have none.</summary>
    public static Nowcaster? NowcasterFor(this Snapshot snapshot, string signal, Step step, string location) =>
        snapshot.Observe(signal, step).GetValueOrDefault(location) is { } observed
            ? snapshot.NowcasterOf(observed.Signal.Name, observed.Series.Step)
            : null;

    /// <summary>Oldest first.</summary>
    public static IReadOnlyList<OpenPeriod> OpenPeriodsOf(
        this Snapshot snapshot,
        string signal,
        Step step,
        string location
    ) =>
        snapshot.StandIns?.Original.OpenPeriodsOf(signal, step, location)
        ?? OpenPeriods.Get(snapshot, (signal, step, location), () => Derive(snapshot, signal, step, location));

    /// <summary>The same with intervals in place of draws; null if nothing shows how values will move.</summary>
    public static IReadOnlyList<Nowcast>? NowcastsOf(this Snapshot snapshot, string signal, Step step, string location)
    {
        if (snapshot.NowcasterFor(signal, step, location) is not { } nowcaster)
        {
            return null;
        }

        var open = snapshot
            .OpenPeriodsOf(signal, step, location)
            .Select(period =>
            {
                var (lower, upper) = Quantiles.Of(period.Draws).Interval(95);
                return new Nowcast(period.Date, period.Reported, Text.Significant(period.Expected, 6))
                {
                    Lower = Text.Significant(Math.Min(lower, period.Expected), 4),
                    Upper = Text.Significant(Math.Max(upper, period.Expected), 4),
                };
            });
        var listed =
            from back in Enumerable.Range(0, nowcaster.Step == Step.Day ? 0 : PeriodsListed)
            let date = step.Add(nowcaster.Newest, -back)
            let value = snapshot.Reviewed(signal, step)[location][date]
            where value >= 0
            select new Nowcast(date, value, value);
        return open.UnionBy(listed, each => each.Date).OrderBy(each => each.Date).ToList() is [_, ..] all ? all : null;
    }

    /// <summary>How much of each period has been reported. One that is made of days has the mean of theirs.</summary>
    public static Func<DateOnly, KnownShare> KnownSharesOf(
        this Snapshot snapshot,
        string signal,
        Step step,
        string location
    )
    {
        if (snapshot.NowcasterFor(signal, step, location) is not { } nowcaster)
        {
            return _ => KnownShare.All;
        }

        var lastSettled = nowcaster.Step.Add(nowcaster.Newest, -nowcaster.OpenLags);
        return date =>
            date <= lastSettled ? KnownShare.All
            : nowcaster.Step == step ? nowcaster.ShareOn(location, date)
            : OfDays(date);

        KnownShare OfDays(DateOnly end)
        {
            var length = end.DaysSince(step.Add(end, -1));
            var days = Enumerable
                .Range(0, length)
                .Select(back => nowcaster.ShareOn(location, end.AddDays(-back)))
                .ToList();
            return nowcaster.IsAssumed
                ? KnownShare.None
                : days[0] with
                {
                    Share = days.Average(day => day.Share),
                    Excess = days.Average(day => day.Excess),
                };
        }
    }

    private static List<OpenPeriod> Derive(Snapshot snapshot, string signal, Step step, string location)
    {
        if (snapshot.NowcasterFor(signal, step, location) is not { OpenLags: > 0 } nowcaster)
        {
            return [];
        }

        var (nowcast, reported) = (nowcaster.For(location), snapshot.Reviewed(signal, step)[location]);
        var observed = snapshot.Observe(signal, step)[location];
        var isAsPublished = observed.Signal.Name == signal && nowcaster.Step == step;
        var draws = Array.ConvertAll(nowcast.Draws, Settled);
        var expected = Settled(nowcast.Expected);
        return
        [
            .. from point in reported.Known
            where point.Date >= nowcast.Dates[0] && point.Value >= 0 && expected[point.Date] >= 0
            select new OpenPeriod(
                point.Date,
                point.Value,
                expected[point.Date],
                Array.ConvertAll(draws, draw => draw[point.Date])
            ),
        ];

        Series Settled(double[] values)
        {
            if (isAsPublished)
            {
                return new(nowcast.Dates[0], step, values);
            }

            var published = snapshot.Reviewed(observed.Signal.Name, nowcaster.Step)[location];
            return (observed with { Series = nowcast.AddedTo(published, values) }).As(
                snapshot.Catalog[signal],
                step,
                snapshot.Dataset.WeekEnd
            );
        }
    }
}
