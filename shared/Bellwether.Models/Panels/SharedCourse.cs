using System.Numerics.Tensors;
using Bellwether.Core.Numerics;

namespace Bellwether.Models.Panels;

/// <summary>The course that a panel's logarithms share. With one location, it is its own.</summary>
internal sealed class SharedCourse
{
    private const int MostValuesForRoughness = 100;

    public SharedCourse(IReadOnlyList<LogSeries> locations, int length)
    {
        // Summed from changes, so that a location which joins or leaves makes no step. The smoother count for more.
        var changes = new Moments[length];
        foreach (var series in locations)
        {
            var (weight, last) = (
                Math.Pow(RoughnessOf(series.Logs), -2),
                Array.FindLastIndex(series.Logs, double.IsFinite)
            );
            for (var i = series.First + 1; i <= last; i++)
            {
                changes[i].Add(series[i] - series[i - 1], weight);
            }
        }

        var sum = 0.0;
        var sums = Array.ConvertAll(changes, change => sum += change.Mean.Or(0));
        Logs = Centred(sums);
    }

    /// <summary>About their mean.</summary>
    public double[] Logs { get; }

    public static double[] Centred(double[] logs)
    {
        var mean = Sample.Mean(logs);
        var centred = new double[logs.Length];
        TensorPrimitives.Subtract(logs, mean, centred);
        return centred;
    }

    /// <summary>The root mean square of a series' changes, kept above zero.</summary>
    public static double RoughnessOf(double[] logs)
    {
        var squares = new double[logs.Length - 1];
        TensorPrimitives.Subtract(logs.AsSpan(1), logs.AsSpan(..^1), squares);
        TensorPrimitives.Multiply<double>(squares, squares, squares);
        return Math.Sqrt(Sample.Mean(squares).Or(1) + 0.1 / Math.Min(logs.Length, MostValuesForRoughness));
    }

    /// <summary>From its first value on, and about its mean.</summary>
    public double[] DeviationOf(LogSeries series)
    {
        var deviation = new double[Logs.Length - series.First];
        TensorPrimitives.Subtract<double>(series.Logs.AsSpan(series.First), Logs.AsSpan(series.First), deviation);
        return Centred(deviation);
    }
}
