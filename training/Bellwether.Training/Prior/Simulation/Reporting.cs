using System.Numerics.Tensors;
using Bellwether.Core.Calendar;

namespace Bellwether.Training.Prior.Simulation;

/// <summary>
/// What a surveillance system makes of simulated infections: late, noisy, with holidays, batches and slips.
/// </summary>
internal sealed class Reporting(Random random, Timeline time)
{
    private readonly double _typicalCount = random.LogUniform(0.5, 30_000);
    private readonly double _unevenness = random.Uniform(0.1, 1.3);
    private readonly double _background = random.Sometimes(0.5, random.LogUniform(0.01, 1));
    private readonly double _noise = random.LogUniform(0.015, 0.5);
    private readonly double _clustering = random.Sometimes(0.6, random.LogUniform(0.2, 12));
    private readonly double _heldBack = random.Sometimes(0.3, random.LogUniform(0.03, 0.6));
    private readonly double _slips = random.Sometimes(0.6, random.LogUniform(0.001, 0.03));

    /// <summary>Counts by location and period.</summary>
    /// <param name="delayWeeks">The mean time from infection to report.</param>
    public double[][] Of(double[][] infections, double delayWeeks)
    {
        var expected = infections.Select(path => ByPeriod(Delayed(path, delayWeeks))).ToList();
        var places = expected.Count;
        var noise = random.Walks(places, time.Periods, _noise, random.LogUniform(0.15, 2), random.Uniform(0, 0.7));
        var effort = random.Walks(
            places,
            time.Periods,
            random.Sometimes(0.7, random.LogUniform(0.03, 0.5)),
            time.PeriodsIn(random.LogUniform(6, 100)),
            random.NextDouble()
        );
        var calendar = Calendar();
        return [.. expected.Select((path, place) => Report(path, noise[place], effort[place], calendar))];
    }

    private double[] Report(double[] expected, double[] noise, double[] effort, double[] calendar)
    {
        var mean = expected.Average();
        var scale = _typicalCount * Math.Exp(_unevenness * random.Shock()) / mean;
        var roughness = Math.Exp(0.3 * random.Shock());
        var weekdays = Weekdays();
        var counts = new double[expected.Length];
        var waiting = 0.0;
        for (var i = 0; i < counts.Length; i++)
        {
            var level = scale * (expected[i] + _background * mean) * calendar[i] * weekdays[i % weekdays.Length];

            // Cases come in clusters, which adds a multiple of the Poisson variance.
            var clusters = Math.Log(1 + _clustering / (level + 0.5));
            var slip = random.Chance(_slips) ? 0.9 * random.Shock() : 0;
            var count =
                waiting
                + random.Count(
                    level
                        * Math.Exp(
                            roughness * noise[i]
                                + effort[i]
                                + slip
                                + Math.Sqrt(clusters) * random.Shock()
                                - clusters / 2
                        )
                );
            waiting = Math.Round(count * random.Sometimes(0.3, Math.Min(1, 2 * _heldBack * random.NextDouble())));
            counts[i] = count - waiting;
        }

        return counts;
    }

    // Fewer are reported in the same periods each year, and some of them just afterwards.
    private double[] Calendar()
    {
        var factors = Enumerable.Repeat(1.0, time.Periods).ToArray();
        var holidays = time.Layout.Step != Step.Month && random.Chance(0.6) ? random.Next(1, 4) : 0;
        for (var holiday = 0; holiday < holidays; holiday++)
        {
            var (start, length) = (random.NextDouble() * time.PeriodsInYear, random.Next(1, 3));
            var (dip, rebound) = (
                random.LogUniform(0.06, 0.9) / (1 + holiday),
                random.Sometimes(0.5, random.Uniform(0, 0.5))
            );
            var wander = holiday == 0 ? 0.25 : random.LogUniform(0.2, 2);
            for (var year = 0; year * time.PeriodsInYear < time.Periods; year++)
            {
                var first = (int)Math.Round(start + year * time.PeriodsInYear + wander * random.Shock());
                var depth = dip * Math.Exp(0.3 * random.Shock());
                for (var i = Math.Max(0, first); i <= Math.Min(factors.Length - 1, first + length); i++)
                {
                    factors[i] *= Math.Exp(i < first + length ? -depth : rebound * depth);
                }
            }
        }

        return factors;
    }

    private double[] Weekdays()
    {
        if (time.Layout.Step != Step.Day)
        {
            return [1];
        }

        var (scatter, weekend) = (
            random.Sometimes(0.8, random.LogUniform(0.02, 0.35)),
            random.Sometimes(0.6, random.LogUniform(0.1, 2.5))
        );
        return [.. Enumerable.Range(0, 7).Select(day => Math.Exp(scatter * random.Shock() - (day < 2 ? weekend : 0)))];
    }

    // Three stages, so that the delay has a hump.
    private double[] Delayed(double[] infections, double weeks)
    {
        var delayed = (double[])infections.Clone();
        var passed = 1 / (1 + time.TicksIn(weeks) / 3);
        for (var stage = 0; stage < 3; stage++)
        {
            for (var tick = 1; tick < delayed.Length; tick++)
            {
                delayed[tick] = double.Lerp(delayed[tick - 1], delayed[tick], passed);
            }
        }

        return delayed;
    }

    private double[] ByPeriod(double[] ticks) =>
        [
            .. Enumerable
                .Range(0, time.Periods)
                .Select(period => TensorPrimitives.Sum(ticks.AsSpan(period * time.TicksInPeriod, time.TicksInPeriod))),
        ];
}
