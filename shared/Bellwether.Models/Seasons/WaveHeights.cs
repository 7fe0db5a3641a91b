using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Seasons;

/// <summary>A panel's past, as the heights of <see cref="WaveScale"/>.</summary>
internal sealed class WaveHeights
{
    private const int MostLocations = 60;

    private static readonly SnapshotCache<(string Signal, Step), WaveHeights> Cache = new();

    // The periods over which growth is measured.
    private readonly int _lag;

    private WaveHeights(Snapshot snapshot, Signal signal, Step step)
    {
        _lag = step == Step.Week ? 2 : 1;
        var panel = Panel.Of(snapshot, signal.Name, step, corrected: false);

        // Even the newest values of a break are left out: a rise across its end is not growth.
        Locations =
        [
            .. from location in panel.Locations.Count <= MostLocations
                ? panel.Locations
                : panel.SpreadOfParts(MostLocations)
            let series = snapshot.WithoutBreaks(signal.Name, location, panel.Values[location])
            let scale = WaveScale.Of(series, signal.IsAdditive)
            where scale is not null
            select (location, series.Map((_, value) => scale.HeightOf(value))),
        ];
        Swing = Sample.Mean([.. Locations.SelectMany(wave => MovesOf(wave.Heights))]);
    }

    public IReadOnlyList<(string Location, Series Heights)> Locations { get; }

    /// <summary>How far the height usually moves in six weeks, or three months.</summary>
    public double Swing { get; }

    public static WaveHeights Of(Snapshot snapshot, Signal signal, Step step) =>
        Cache.Get(snapshot, (signal.Name, step), () => new WaveHeights(snapshot, signal, step));

    /// <summary>The locations' mean growth up to a date; 0 where none is known.</summary>
    public double SharedGrowthTo(DateOnly date) =>
        Sample.Mean([.. Locations.Select(wave => wave.Heights[date] - wave.Heights.After(date, -_lag))]).Or(0);

    /// <summary>What foretells how a wave goes on from the end of a forecast.</summary>
    /// <param name="heightBefore">The height so many periods before that end.</param>
    /// <param name="ahead">The periods from the newest report to that end.</param>
    /// <param name="sharedGrowth">That of all locations, up to the newest report.</param>
    public double[] StateOf(Func<int, double> heightBefore, int ahead, double sharedGrowth)
    {
        var heights = new double[Math.Max(3 * _lag, ahead + _lag)];
        for (var back = 0; back < heights.Length; back++)
        {
            heights[back] = heightBefore(back).Or(heights[Math.Max(0, back - 1)]);
        }

        var rise = heights[0] - Sample.Mean(heights.AsSpan(0, 3 * _lag));
        var reportedHeight = Sample.Mean(heights.AsSpan(ahead, _lag));
        return [heights[0], rise, reportedHeight, sharedGrowth];
    }

    // Between means of three periods, so that a noisy signal does not seem to move more.
    private IEnumerable<double> MovesOf(Series heights)
    {
        var apart = 3 * _lag;
        return Enumerable
            .Range(0, Math.Max(0, heights.Count - apart - 2))
            .Select(first => Math.Abs(MeanFrom(first + apart) - MeanFrom(first)));

        double MeanFrom(int first) => Sample.Mean(heights.Values.Slice(first, 3));
    }
}
