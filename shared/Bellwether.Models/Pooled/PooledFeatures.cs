using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Pooled;

/// <summary>The inputs for one series, location and week, in groups. A value that cannot be had is 0.</summary>
internal static class PooledFeatures
{
    public const int Count = 46;
    public const double UsualPopulation = 1e6;

    public static readonly Range OwnTrend = 0..16;
    public static readonly Range OtherLocations = 16..21;
    public static readonly Range Companion = 21..28;
    public static readonly Range Calendar = 28..38;

    /// <summary>What the series is: its population and size, its kind and its disease.</summary>
    public static readonly Range Identity = 38..46;

    private const int Memory = 26;

    /// <param name="companion">The same disease's other signal, if it is to be used.</param>
    public static void Write(Panel panel, Panel? companion, string location, DateOnly week, Span<float> row)
    {
        var track = panel.Tracks[location];

        // Newest first. Before the series begins, or across a long gap, the nearest later value stands in.
        Span<double> z = stackalloc double[Memory];
        for (var back = 0; back < Memory; back++)
        {
            z[back] = track.Z[week.AddDays(-7 * back)].Or(back > 0 ? z[back - 1] : 0);
        }

        row.Clear();
        WriteOwn(panel, track, z, row[OwnTrend]);
        var (level, changes) = panel.Pooled(week);
        Put(row[OtherLocations], level, changes[0], changes[1], changes[2], z[0] - track.Mean - level);
        if (companion?.Tracks.GetValueOrDefault(location)?.Z is { } other && !double.IsNaN(other[week]))
        {
            Span<double> gaps = stackalloc double[6];
            for (var back = 0; back < gaps.Length; back++)
            {
                gaps[back] = other[week.AddDays(-7 * back)] - z[back];
            }

            var pooled = companion.Pooled(week).Changes;
            Put(row[Companion], 1, Change(1), Change(2), Change(4), gaps[0] - Sample.Mean(gaps), pooled[0], pooled[1]);

            double Change(int weeks) => other[week] - other[week.AddDays(-7 * weeks)];
        }

        var angle = Season.Angle(week);
        Put(
            row[Calendar],
            Season.WeeksFromChristmas(week),
            Math.Sin(angle),
            Math.Cos(angle),
            Math.Sin(2 * angle),
            Math.Cos(2 * angle),
            Bump(-5),
            Bump(-3),
            Bump(-1),
            Bump(0.5),
            Bump(2)
        );
        var (signal, disease) = (panel.Signal, SignalNames.DiseaseOf(panel.Signal));
        Put(
            row[Identity],
            Math.Log((track.Population ?? UsualPopulation) / UsualPopulation),
            panel.IsCount ? Math.Log(track.High) : 0,
            Is(panel.IsCount),
            Is(SignalNames.IsShare(signal)),
            Is(signal == SignalNames.Ili),
            Is(disease == "flu"),
            Is(disease == "covid"),
            Is(disease == "rsv")
        );

        double Bump(double weeks) => Season.Bump(week, weeks);

        static double Is(bool condition) => condition ? 1 : 0;
    }

    private static void WriteOwn(Panel panel, Track track, ReadOnlySpan<double> z, Span<float> row)
    {
        double highest = z[0],
            lowest = z[0],
            roughness = 0,
            burden = 0;
        for (var back = 0; back < 16; back++)
        {
            (highest, lowest) = (Math.Max(highest, z[back]), Math.Min(lowest, z[back]));
            roughness += back < 10 ? Math.Abs(z[back] - 2 * z[back + 1] + z[back + 2]) / 10 : 0;
        }

        // How much of a wave has passed already, in peak weeks: the more, the sooner it turns.
        foreach (var value in z)
        {
            burden += Math.Max(0, value * value * value * value - lowest * lowest * lowest * lowest);
        }

        // A Poisson count n moves z by about z/(4·√n) from chance alone.
        var chance = panel.IsCount ? z[0] / (4 * Math.Sqrt(track.FromZ(z[0]) + 1)) : 0;
        Put(
            row,
            z[0] - track.Mean,
            z[0],
            z[0] - z[1],
            z[0] - z[2],
            z[0] - z[3],
            z[0] - z[4],
            z[0] - z[6],
            z[1] - z[2],
            z[0] - 2 * z[2] + z[4]
        );
        Put(
            row[9..],
            z[0] - Sample.Mean(z[..3]),
            z[0] - Sample.Mean(z[..8]),
            z[0] - highest,
            z[0] - lowest,
            roughness,
            Math.Sqrt(burden),
            chance
        );
    }

    private static void Put(Span<float> row, params ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            row[i] = (float)values[i].Or(0);
        }
    }
}
