using System.Text.Json;
using System.Text.Json.Serialization;
using Bellwether.Core.Numerics;

namespace Bellwether.Core.Forecasts;

/// <summary>
/// A forecast distribution at the hubs' 23 levels. One that exists is finite, non-negative and in order.
/// </summary>
[JsonConverter(typeof(Converter))]
internal sealed class Quantiles
{
    public const int Count = 23;
    public const int MedianIndex = 11;

    private readonly double[] _values;

    /// <summary>Sorts the values, which mends crossed quantiles, and floors them at zero.</summary>
    public Quantiles(IEnumerable<double> values)
    {
        _values = [.. values];
        for (var i = 0; i < _values.Length; i++)
        {
            _values[i] = Math.Max(0, _values[i]);
        }

        Array.Sort(_values);
        if (_values.Length != Count || !double.IsFinite(_values[0] + _values[^1]))
        {
            throw new ArgumentException($"Quantiles are {Count} finite numbers.", nameof(values));
        }
    }

    /// <summary>Written out, because adding 0.05 repeatedly gives 0.15000000000000002.</summary>
    public static IReadOnlyList<double> Levels { get; } =
    [
        0.01,
        0.025,
        0.05,
        0.1,
        0.15,
        0.2,
        0.25,
        0.3,
        0.35,
        0.4,
        0.45,
        0.5,
        0.55,
        0.6,
        0.65,
        0.7,
        0.75,
        0.8,
        0.85,
        0.9,
        0.95,
        0.975,
        0.99,
    ];

    /// <summary>The standard normal quantile of each level.</summary>
    public static double[] NormalScores { get; } =
    [
        -2.3263,
        -1.96,
        -1.6449,
        -1.2816,
        -1.0364,
        -0.8416,
        -0.6745,
        -0.5244,
        -0.3853,
        -0.2533,
        -0.1257,
        0,
        0.1257,
        0.2533,
        0.3853,
        0.5244,
        0.6745,
        0.8416,
        1.0364,
        1.2816,
        1.6449,
        1.96,
        2.3263,
    ];

    private static ReadOnlySpan<int> IntervalPercents => [98, 95, 90, 80, 70, 60, 50, 40, 30, 20, 10];

    public IReadOnlyList<double> Values => _values;

    public double Median => _values[MedianIndex];

    /// <summary>The quantiles of a sample.</summary>
    public static Quantiles Of(IEnumerable<double> sample)
    {
        double[] sorted = [.. sample];
        Array.Sort(sorted);
        return new(Levels.Select(level => Sample.QuantileOfSorted(sorted, level)));
    }

    /// <summary>
    /// The central interval that holds <paramref name="percent"/> percent: 10, 20, ..., 90, 95 or 98.
    /// </summary>
    public (double Lower, double Upper) Interval(int percent)
    {
        var lower = IntervalPercents.IndexOf(percent);
        return (_values[lower], _values[Count - 1 - lower]);
    }

    /// <summary>
    /// A total after each step. As in the 2020 hub's baseline, each of its quantiles is the start plus that quantile of
    /// every step so far.
    /// </summary>
    public static List<Quantiles> RunningTotal(double start, IEnumerable<Quantiles> steps)
    {
        var total = new Quantiles(Enumerable.Repeat(start, Count));
        return [.. steps.Select(step => total = new(total._values.Zip(step._values, (before, more) => before + more)))];
    }

    /// <summary>
    /// The chance of a value below this one. Its logit is taken as linear between the quantiles, and as going on so
    /// beyond them.
    /// </summary>
    public double ChanceBelow(double value)
    {
        var above = Array.FindIndex(_values, quantile => quantile > value) is var found and >= 0 ? found : Count;
        var (from, to) = above switch
        {
            0 => (0, 2),
            Count => (Count - 3, Count - 1),
            _ => (above - 1, above),
        };
        if (value < 0 || _values[from] == _values[to])
        {
            return above == Count ? 1 : 0;
        }

        var way = (value - _values[from]) / (_values[to] - _values[from]);
        return 1 / (1 + Math.Exp(-double.Lerp(Logit(Levels[from]), Logit(Levels[to]), way)));
    }

    /// <summary>The quantile at any level within the outermost two, linear in its logit; null beyond them.</summary>
    public double? At(double level)
    {
        var above = Levels.Count(known => known < level);
        if (above < Count && Levels[above] == level)
        {
            return _values[above];
        }

        if (above is 0 or Count)
        {
            return null;
        }

        var way = (Logit(level) - Logit(Levels[above - 1])) / (Logit(Levels[above]) - Logit(Levels[above - 1]));
        return double.Lerp(_values[above - 1], _values[above], way);
    }

    public static double ScoreOfLevel(double level) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, level);

    /// <summary>
    /// The values at the 23 levels, linear in the normal score between two or more known ones, and beyond them.
    /// </summary>
    /// <param name="scores">Those of the known levels, rising.</param>
    public static double[] Interpolated(double[] scores, double[] values)
    {
        var (all, below) = (new double[Count], 0);
        for (var level = 0; level < Count; level++)
        {
            while (below < scores.Length - 2 && scores[below + 1] <= NormalScores[level])
            {
                below++;
            }

            var way = (NormalScores[level] - scores[below]) / (scores[below + 1] - scores[below]);
            all[level] = double.Lerp(values[below], values[below + 1], way);
        }

        return all;
    }

    public Quantiles Map(Func<double, double> change) => new(_values.Select(change));

    /// <summary>The fourth root of each value, on which <see cref="Tails"/> interpolates.</summary>
    public double[] Roots => field ??= Array.ConvertAll(_values, value => Math.Sqrt(Math.Sqrt(value)));

    private static double Logit(double level) => Math.Log(level / (1 - level));

    private sealed class Converter : JsonConverter<Quantiles>
    {
        public override Quantiles Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(JsonSerializer.Deserialize<double[]>(ref reader, options) ?? []);

        public override void Write(Utf8JsonWriter writer, Quantiles value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value._values, options);
    }
}
