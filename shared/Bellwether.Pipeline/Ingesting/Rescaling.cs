using Bellwether.Core;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Ingesting;

/// <summary>Tells a change of unit, or a misread decimal mark, from revisions and from growth.</summary>
internal static class Rescaling
{
    private const int ManyValues = 20;
    private const double MostRevision = 2;
    private const double MostOfAFew = 100;
    private const int DaysToSettle = 21;
    private const int PeriodsRemembered = 8;

    /// <summary>
    /// How a release is out of scale with the stored values of its source and signal; null if it is not.
    /// </summary>
    /// <param name="isOutcome">Weather and the like can truly leap a hundredfold, so only their revisions are
    /// judged.</param>
    public static string? Of(SeriesRelease release, Overlay stored, bool isOutcome)
    {
        var pairs = release
            .Series.Where(pair => stored.Series.ContainsKey(pair.Key))
            .Select(pair => (Now: pair.Value, Before: stored.Series[pair.Key]))
            .ToList();
        var lastSettled = new[] { release.Newest, stored.Newest.Max() }.Min()?.AddDays(-DaysToSettle);
        var revisions = (
            from pair in pairs
            from point in pair.Now.Known
            where pair.Before[point.Date] > 0
            select (point.Date, Ratio: point.Value / pair.Before[point.Date])
        ).ToList();
        var settled = revisions.Where(each => each.Date <= lastSettled).Select(each => each.Ratio).ToList();
        var revised = (settled.Count >= ManyValues ? Beyond(MostRevision, settled) : null)
            ?? Beyond(MostOfAFew, revisions.Select(each => each.Ratio).Where(ratio => ratio > 0));
        if (revised is { } factor)
        {
            return $"past values of {release.Signal} are typically {Text.Readable(factor)} times what they were";
        }

        return isOutcome && Beyond(MostOfAFew, pairs.Select(pair => Leap(pair.Now, pair.Before))) is { } leap
            ? $"new values of {release.Signal} are typically {Text.Readable(leap)} times the last ones stored"
            : null;
    }

    private static double? Beyond(double factor, IEnumerable<double> ratios)
    {
        var known = ratios.Where(double.IsFinite).ToList();
        return known.Count > 0 && Sample.Median(known) is var median && (median > factor || median < 1 / factor)
            ? median
            : null;
    }

    // The first new value over the nearest of the recent ones. After a long gap anything may have happened.
    private static double Leap(Series now, Series before)
    {
        if (before.Newest is not { } newest)
        {
            return double.NaN;
        }

        var recent = Positive(Enumerable.Range(0, PeriodsRemembered).Select(back => before.After(newest, -back)));
        var coming = Positive(Enumerable.Range(1, PeriodsRemembered).Select(ahead => now.After(newest, ahead)));
        return recent.Count > 0 && coming is [var first, ..]
            ? first / Math.Clamp(first, recent.Min(), recent.Max())
            : double.NaN;

        static List<double> Positive(IEnumerable<double> values) => [.. values.Where(value => value > 0)];
    }
}
