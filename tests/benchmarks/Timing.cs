using System.Diagnostics;
using Bellwether.Core.Numerics;

namespace Bellwether.Benchmarks;

internal static class Timing
{
    public static double Seconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>
    /// The median time of a call over two seconds of them, after two seconds in which the compiler settles.
    /// </summary>
    public static double MedianSeconds(Action work)
    {
        Repeat();
        return Sample.Median(Repeat());

        List<double> Repeat()
        {
            List<double> times = [];
            for (var total = 0.0; total < 2; total += times[^1])
            {
                times.Add(Seconds(work));
            }

            return times;
        }
    }
}
