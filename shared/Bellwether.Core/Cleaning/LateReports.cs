using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Cleaning;

/// <summary>
/// Completes the newest days of a user's own daily counts, such as cases by day of onset. Past releases show the share
/// c of a day's count that is known at each lag. The rest is taken to come at the rate of the week before: expected =
/// reported + (1 − c)·level (Bornhuetter and Ferguson). Unlike reported / c, that holds for a day with none yet.
/// </summary>
internal sealed class LateReports(double[] knownShares, DateOnly newest)
{
    private const int Lags = 21;
    private const int ReleasesUsed = 14;
    private const int FewestReleases = 3;
    private const int DaysToSettle = 10;
    private const double FewestCases = 20;
    private const double NearlyAll = 0.97;

    public bool AreExpected => knownShares.Length > 0;

    public DateOnly FirstIncomplete => newest.AddDays(1 - knownShares.Length);

    public static LateReports Of(Snapshot snapshot, Observed observed) =>
        observed is { Source: Sources.Table, Series.Step: Step.Day, Signal.Measure: Measure.Count, Revised: false }
            ? snapshot.Remember((nameof(LateReports), observed.Signal.Name), () =>
                Learn(snapshot, observed.Signal.Name)
            )
            : new([], snapshot.AsOf);

    public void Complete(Draft counts)
    {
        for (var lag = knownShares.Length - 1; lag >= 0; lag--)
        {
            var day = newest.DaysSince(counts.Series.Start) - lag;
            if (day > 0 && day < counts.Values.Length && !double.IsNaN(counts.Values[day]))
            {
                var toCome = (1 - knownShares[lag]) * Sample.Mean(counts.Between(day - 7, day)).Or(0);
                counts.Set(
                    day,
                    counts.Values[day] + toCome,
                    ChangeKind.LateReports,
                    $"about {Text.Percent(knownShares[lag])} is reported by now"
                );
            }
        }
    }

    private static LateReports Learn(Snapshot snapshot, string signal)
    {
        var past = snapshot
            .DatedReleasesOf(signal, stream => stream.Source == Sources.Table)
            .Select(release => release.Date!.Value)
            .Where(date => date <= snapshot.AsOf.AddDays(-DaysToSettle))
            .Distinct()
            .TakeLast(ReleasesUsed)
            .ToList();
        var now = snapshot.Published(signal, Step.Day);
        var (reported, settled) = (new double[Lags], new double[Lags]);
        foreach (var then in past.Select(date => snapshot.EarlierOnce(date).Published(signal, Step.Day)))
        {
            var last = then.Values.Max(series => series.Newest) ?? snapshot.AsOf;
            foreach (var (location, series) in then.Where(pair => now.ContainsKey(pair.Key)))
            {
                for (var lag = 0; lag < Lags; lag++)
                {
                    var (before, after) = (series.After(last, -lag), now[location].After(last, -lag));
                    if (before >= 0 && after >= 0)
                    {
                        reported[lag] += before;
                        settled[lag] += after;
                    }
                }
            }
        }

        var shares = reported.Zip(settled, (part, whole) =>
            whole >= FewestCases && past.Count >= FewestReleases ? part / whole : 1
        );
        return new(
            [.. shares.TakeWhile(share => share < NearlyAll)],
            now.Values.Max(series => series.Newest) ?? snapshot.AsOf
        );
    }
}
