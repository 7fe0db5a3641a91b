using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Panels;

/// <summary>
/// The level and slope that lie under a series' noise, by a Kalman filter for a damped trend. A network has to learn
/// that a rough series' newest change means less than a smooth one's; the filter knows it. Each period's estimate uses
/// no later value.
/// </summary>
internal sealed class TrendFilter
{
    // level ← level + φ·slope, and slope ← φ·slope, each with a shock of this variance on the scale of z.
    private const double Damping = 0.85;
    private const double LevelShock = 1e-4;
    private const double SlopeShock = 3e-4;

    private const double FirstSlopeVariance = 2e-3;
    private const double FirstNoise = 4e-4;
    private const double NoiseLearning = 0.08;

    /// <param name="chanceAt">The standard deviation that chance alone gives a value of z.</param>
    public TrendFilter(Series z, Func<double, double> chanceAt)
    {
        var (levels, slopes) = (new double[z.Count], new double[z.Count]);
        var values = z.Values;
        var noise = FirstNoise;
        State? state = null;
        for (var i = 0; i < values.Length; i++)
        {
            state = state?.Next();
            if (!double.IsNaN(values[i]))
            {
                noise = i < 2 ? noise : NoiseAfter(noise, values[i] - 2 * values[i - 1] + values[i - 2]);
                state = state?.Seeing(values[i], Math.Max(noise, Math.Pow(chanceAt(values[i]), 2)))
                    ?? new(values[i], Slope: 0, LevelVariance: 1, Covariance: 0, FirstSlopeVariance);
            }

            (levels[i], slopes[i]) = (state?.Level ?? double.NaN, state?.Slope ?? double.NaN);
        }

        Level = new(z.Start, z.Step, levels);
        Slope = new(z.Start, z.Step, slopes);
    }

    public Series Level { get; }

    public Series Slope { get; }

    // White noise has a sixth of its second differences' variance. One outlier counts as sixfold at most.
    private static double NoiseAfter(double noise, double secondDifference)
    {
        var seen = Math.Min(secondDifference * secondDifference / 6, 6 * noise + 1e-5);
        return double.Lerp(noise, seen.Or(noise), NoiseLearning);
    }

    private readonly record struct State(
        double Level,
        double Slope,
        double LevelVariance,
        double Covariance,
        double SlopeVariance
    )
    {
        public State Next()
        {
            var carried = Damping * Damping * SlopeVariance;
            return new(
                Level + Damping * Slope,
                Damping * Slope,
                LevelVariance + 2 * Damping * Covariance + carried + LevelShock,
                Damping * Covariance + carried,
                carried + SlopeShock
            );
        }

        public State Seeing(double value, double noise)
        {
            var levelGain = LevelVariance / (LevelVariance + noise);
            var slopeGain = Covariance / (LevelVariance + noise);
            var surprise = value - Level;
            return new(
                Level + levelGain * surprise,
                Slope + slopeGain * surprise,
                (1 - levelGain) * LevelVariance,
                (1 - levelGain) * Covariance,
                SlopeVariance - slopeGain * Covariance
            );
        }
    }
}
