using Bellwether.Core.Calendar;

namespace Bellwether.Core.Detection;

/// <summary>Follows like places through time together, so that what they share is expected of each.</summary>
internal static class PlaceMonitor
{
    /// <summary>Four years of weeks. Older errors and levels have all but faded.</summary>
    public const int PeriodsFollowed = 208;

    // The median of more is no better, and is slow.
    private const int MostInMedian = 200;

    /// <summary>
    /// A sudden outbreak shows in one or two periods, and a slow one in five, or in a fortnight of days.
    /// </summary>
    public static int[] LengthsBy(Step step) => step == Step.Day ? [1, 3, 14] : [1, 2, 5];

    /// <summary>For each series, the tests of its last periods, oldest first.</summary>
    /// <param name="kept">How many of the axis' last periods are wanted.</param>
    public static List<TestedPeriod>[] Follow(IReadOnlyList<CountedSeries> places, Step step, int kept)
    {
        var lengths = LengthsBy(step);
        var end = places[0].Counts.Length;
        var start = StartOf(places);
        var sampled = Math.Min(MostInMedian, places.Count);
        var sample = Enumerable.Range(0, sampled).Select(i => i * places.Count / sampled).ToList();

        // The sample goes first and in step, since each period's shared factors come from it.
        var monitors = sample.ConvertAll(place => new SeriesMonitor(places[place], step, lengths, start));
        var departures = Array.ConvertAll(lengths, _ =>
            Enumerable.Range(0, Baselines.Count).Select(_ => new SharedDeparture()).ToArray()
        );
        var shared = new double[end][][];
        var tested = places.Select(_ => new List<TestedPeriod>()).ToArray();
        for (var index = start; index < end; index++)
        {
            shared[index] = [.. lengths.Select((periods, i) => FactorsOf(monitors, departures[i], index, periods))];
            foreach (var (place, monitor) in sample.Zip(monitors))
            {
                Advance(place, monitor, index);
            }
        }

        Parallel.ForEach(Enumerable.Range(0, places.Count).Except(sample), place =>
        {
            var monitor = new SeriesMonitor(places[place], step, lengths, start);
            for (var index = start; index < end; index++)
            {
                Advance(place, monitor, index);
            }
        });
        return tested;

        void Advance(int place, SeriesMonitor monitor, int index)
        {
            if (monitor.Advance(index, shared[index], isWanted: index >= end - kept) is { } period)
            {
                tested[place].Add(period);
            }
        }
    }

    // Periods that teach nothing, such as a pandemic that is left out, do not count toward those followed.
    private static int StartOf(IReadOnlyList<CountedSeries> places) =>
        Enumerable
            .Range(0, places[0].Counts.Length)
            .Where(index => places.Any(place => place.Ordinary[index] >= 0))
            .TakeLast(PeriodsFollowed)
            .FirstOrDefault();

    private static double[] FactorsOf(
        List<SeriesMonitor> monitors,
        SharedDeparture[] departures,
        int index,
        int periods
    )
    {
        List<double[]> byPlace = [];
        foreach (var monitor in monitors)
        {
            var ratios = new double[Baselines.Count];
            if (monitor.TryDepartures(index, periods, ratios))
            {
                byPlace.Add(ratios);
            }
        }

        return [.. departures.Select((departure, i) => departure.Next([.. byPlace.Select(ratios => ratios[i])]))];
    }
}
