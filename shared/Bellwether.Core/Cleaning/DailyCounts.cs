using Bellwether.Core.Numerics;

namespace Bellwether.Core.Cleaning;

/// <summary>
/// Repairs the faults of daily reporting. Every rule moves counts between days and keeps their sum, so the newest total
/// stays as published.
/// </summary>
internal static class DailyCounts
{
    // At a mean of five a day, a true zero has a Poisson chance under 1%.
    private const double LeastMeanForUnreported = 5;
    private const int LongestUnreported = 6;
    private const double BacklogFactor = 3;
    private const double LeastBacklog = 20;

    /// <summary>
    /// A fall undoes a report of the last three days if one is large enough; otherwise it restates the whole history.
    /// </summary>
    public static void SettleFalls(Draft counts)
    {
        for (var day = 0; day < counts.Values.Length; day++)
        {
            var fall = -counts.Values[day];
            if (!(fall > 0))
            {
                continue;
            }

            var mistaken = Enumerable
                .Range(1, Math.Min(3, day))
                .Select(back => day - back)
                .FirstOrDefault(i => counts.Values[i] >= fall, -1);
            if (mistaken >= 0)
            {
                counts.Set(
                    mistaken,
                    counts.Values[mistaken] - fall,
                    ChangeKind.FallingTotal,
                    "lowered by a later correction"
                );
                counts.Set(day, 0, ChangeKind.FallingTotal, "the total fell; taken as correcting a recent report");
                continue;
            }

            var usual = Math.Clamp(
                Sample.Median(counts.Between(day - 7, day)).Or(0),
                0,
                Math.Max(0, SumBefore(counts, day) - fall) / 2
            );
            var factor = Spread(counts, day, -fall - usual);
            counts.Set(
                day,
                usual,
                ChangeKind.FallingTotal,
                $"the total fell; earlier days scaled by {Text.Readable(factor)}"
            );
        }
    }

    /// <summary>
    /// Zeros amid steady counts are days with no report. They share the next report; at the end of the series they are
    /// missing.
    /// </summary>
    public static void ShareUnreported(Draft counts)
    {
        foreach (var (start, end) in counts.Runs(value => value == 0).ToList())
        {
            if (
                end - start > LongestUnreported
                || counts.Values.ElementAtOrDefault(end) < 0
                || !(Sample.Mean(counts.Between(start - 7, start)) >= LeastMeanForUnreported)
            )
            {
                continue;
            }

            var reported = end < counts.Values.Length && !double.IsNaN(counts.Values[end]);
            var share = reported ? counts.Values[end] / (end - start + 1) : double.NaN;
            for (var day = start; day < (reported ? end + 1 : end); day++)
            {
                counts.Set(
                    day,
                    share,
                    ChangeKind.Unreported,
                    reported ? "one report shared over the days it covers" : "no report yet"
                );
            }
        }
    }

    /// <summary>
    /// A day far above every other within a week of it holds old events. The excess is spread over the history in
    /// proportion.
    /// </summary>
    public static void SpreadBacklogs(Draft counts)
    {
        for (var day = 7; day < counts.Values.Length; day++)
        {
            var count = counts.Values[day];
            if (!(count >= LeastBacklog))
            {
                continue;
            }

            double[] around =
            [
                .. counts.Between(day - 7, day).Concat(counts.Between(day + 1, day + 8)).Where(double.IsFinite),
            ];
            if (around.Length >= 4 && count > BacklogFactor * around.Max() && SumBefore(counts, day) > 0)
            {
                var usual = around.Average();
                var factor = Spread(counts, day, count - usual);
                counts.Set(
                    day,
                    usual,
                    ChangeKind.Backlog,
                    $"a backlog; earlier days scaled by {Text.Readable(factor)}"
                );
            }
        }
    }

    /// <summary>
    /// Where each report is known to cover the periods since the last, it is shared among them however small it is.
    /// </summary>
    public static void ShareCovered(Draft counts)
    {
        foreach (
            var (start, end) in counts
                .Runs(value => value == 0)
                .Where(run => counts.Values.ElementAtOrDefault(run.End) > 0)
                .ToList()
        )
        {
            var share = counts.Values[end] / (end - start + 1);
            for (var period = start; period <= end; period++)
            {
                counts.Set(period, share, ChangeKind.Unreported, "one report shared over the days it covers");
            }
        }
    }

    private static double SumBefore(Draft counts, int day) => counts.Between(0, day).Where(double.IsFinite).Sum();

    private static double Spread(Draft counts, int day, double amount)
    {
        var before = SumBefore(counts, day);
        var factor = before > 0 ? Math.Max(0, 1 + amount / before) : 1;
        foreach (ref var value in counts.Values.AsSpan(0, day))
        {
            value *= factor;
        }

        return factor;
    }
}
