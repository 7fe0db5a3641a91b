using Bellwether.Core.Calendar;
using Bellwether.Core.Nowcasting;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Cleaning;

/// <summary>Gives a snapshot's signals their nowcasts.</summary>
internal static class LateReports
{
    private static readonly SnapshotCache<(string Signal, Step), Nowcaster?> Nowcasters = new();

    /// <summary>Null unless the signal is published at that step and in that form, and has late reports.</summary>
    public static Nowcaster? NowcasterOf(this Snapshot snapshot, string signal, Step step) =>
        snapshot.StandIns?.Original.NowcasterOf(signal, step)
        ?? Nowcasters.Get(snapshot, (signal, step), () => Learn(snapshot, signal, step));

    /// <summary>
    /// Days are completed as they are cleaned, so that weeks and totals made from them are complete too.
    /// </summary>
    public static void CompleteDays(Draft counts, Nowcaster nowcaster, string location)
    {
        var nowcast = nowcaster.For(location);
        var start = counts.Series.Start;
        foreach (var date in nowcast.Dates)
        {
            var (day, toCome) = (date.DaysSince(start), nowcast.ToCome(date, nowcast.Expected));
            if (day >= 0 && day < counts.Values.Length && toCome != 0)
            {
                var note = nowcaster.IsAssumed
                    ? "taken to be incomplete, and estimated from the days before"
                    : $"about {Text.Percent(nowcaster.ShareOn(location, date).Share)} is reported by now";
                counts.Set(day, Math.Max(0, counts.Values[day] + toCome), ChangeKind.LateReports, note);
            }
        }
    }

    // A daily covariate, such as a policy, is revised in no regular way.
    private static Nowcaster? Learn(Snapshot snapshot, string name, Step step)
    {
        var signal = snapshot.Catalog[name];
        var isPublished = snapshot.StreamsOf(name).Any(stream => stream.Key.Signal == name && stream.Key.Step == step);
        return
            isPublished
            && snapshot.StandIns is null
            && signal.Measure != Measure.Total
            && (signal.IsOutcome || step != Step.Day)
            ? Nowcaster.Of(snapshot, signal, step, snapshot.Reviewed(name, step))
            : null;
    }
}
