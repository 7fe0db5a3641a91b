using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outbreaks;

/// <summary>
/// The chance that the known cases lead to no more (Nishiura, Miyamatsu and Mizumoto, 2016). Each is taken to infect
/// one other on average, as a Poisson count: an outbreak that is ending has a lower R, and one with superspreading ends
/// sooner, so both assumptions err toward caution. Cases that have begun and are not yet reported count as still to
/// come.
/// </summary>
internal static class OutbreakEnd
{
    // After so long, the last case is history.
    private const int MostDays = 180;

    /// <summary>Null unless cases have stopped: for a week by day, and for two by week.</summary>
    public static Ending? Of(Snapshot snapshot, string signal, Step step, string location)
    {
        var series = snapshot.Reviewed(signal, step)[location];
        var cases = series.Map((_, value) => Series.BoundOf(value) ?? value);
        if (
            step == Step.Month
            || cases.Newest is not { } newest
            || cases.Known.LastOrDefault(point => point.Value > 0) is not { Value: > 0 } last
        )
        {
            return null;
        }

        var days = newest.DaysSince(last.Date);
        var isUnbroken = cases.Known.Count(point => point.Date > last.Date) == step.Between(last.Date, newest);
        if (days < (step == Step.Day ? 7 : 14) || days > MostDays || !isUnbroken)
        {
            return null;
        }

        var ending = new Ending(last.Date, newest, days);
        if (snapshot.Profile.Knowledge.GenerationOf(snapshot.Catalog[signal]) is not { } generation)
        {
            return ending with { Reason = "The disease's generation interval is not known." };
        }

        var (weights, shares) = (generation.DailyWeights(), snapshot.KnownSharesOf(signal, step, location));
        var toCome = (
            from point in cases.Known
            where point.Value > 0 && newest.DaysSince(point.Date) < weights.Length + MostDays
            from later in Enumerable.Range(1, weights.Length - 1)
            let period = step.EndOf(point.Date.AddDays(later), snapshot.Dataset.WeekEnd)
            select point.Value * weights[later] * (period > newest ? 1 : Math.Max(0, 1 - shares(period).Share))
        ).Sum();
        return ending with { ChanceOfNoMore = Math.Round(Math.Exp(-toCome), 4) };
    }
}
