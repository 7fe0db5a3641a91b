using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Reporting;

/// <summary>Leaves out the periods in which, by the dataset's profile, a signal measured something else.</summary>
internal static class ComparableValues
{
    private const int PeriodsKept = 8;

    private static readonly SnapshotCache<
        (string Signal, Step, bool Corrected),
        IReadOnlyDictionary<string, Series>
    > Cache = new();

    /// <summary>
    /// What weekly and monthly models read: a signal cleaned, without its breaks, and with its newest periods corrected
    /// for late reports. The newest are kept even within a break, since a forecast has nothing else to start from.
    /// </summary>
    public static IReadOnlyDictionary<string, Series> Comparable(
        this Snapshot snapshot,
        string signal,
        Step step = Step.Week,
        bool corrected = true
    )
    {
        return Cache.Get(snapshot, (signal, step, corrected), () =>
            snapshot.Clean(signal, step).ToDictionary(pair => pair.Key, pair => Of(pair.Key, pair.Value.Series))
        );

        Series Of(string location, Series cleaned)
        {
            var kept = snapshot.WithoutOlderBreaks(signal, location, cleaned);
            return corrected ? snapshot.WithLateReports(signal, location, kept) : kept;
        }
    }

    /// <summary>Cleaned values with the late reports that are expected. Days have them already.</summary>
    public static Series WithLateReports(this Snapshot snapshot, string signal, string location, Series cleaned)
    {
        var step = cleaned.Step;
        if (
            step == Step.Day
            || snapshot.NowcasterOf(signal, step) is not { OpenLags: > 0 } nowcaster
            || snapshot.Observe(signal, step)[location].Series.Step != step
        )
        {
            return cleaned;
        }

        var nowcast = nowcaster.For(location);
        var completed = nowcast.AddedTo(cleaned, nowcast.Expected);
        return snapshot.StandIns is { } standIns
            ? completed.Map(
                (date, value) =>
                    date >= nowcast.Dates[0] && standIns.Cover(signal, step, location, date) ? cleaned[date] : value
            )
            : completed;
    }

    /// <summary>The same as <see cref="WithoutBreaks"/>, but with the newest periods kept.</summary>
    public static Series WithoutOlderBreaks(this Snapshot snapshot, string signal, string location, Series values)
    {
        var comparable = snapshot.WithoutBreaks(signal, location, values);
        var lastDropped = values.Step.Add(values.Newest ?? values.End, -PeriodsKept);
        return values.Map((date, value) => date > lastDropped ? value : comparable[date]);
    }

    /// <summary>
    /// One location's values of a signal, missing within the breaks of the source that they come from.
    /// </summary>
    public static Series WithoutBreaks(this Snapshot snapshot, string signal, string location, Series values)
    {
        var source = snapshot.Observe(signal, values.Step)[location].Source;
        var breaks = snapshot.Profile.Knowledge.Breaks.Where(each => each.Affects(signal, source)).ToList();
        return breaks.Count == 0
            ? values
            : values.Map((date, value) => breaks.Exists(each => each.Holds(date)) ? double.NaN : value);
    }
}
