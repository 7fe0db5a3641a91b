namespace Bellwether.Training.Prior.Simulation;

/// <summary>
/// Simulated infections with no mechanism: a floor, a wave each year that varies in size and timing, outbreaks at
/// random, and slow wandering. Diseases that come by food, water or insects look more like this than like
/// <see cref="Transmission"/>.
/// </summary>
internal sealed class Waves(Random random, Timeline time, int locations)
{
    private readonly double _shared = random.Uniform(0.15, 0.95);

    /// <summary>By location and tick.</summary>
    public double[][] Run()
    {
        var levels = Enumerable.Range(0, locations).Select(_ => Enumerable.Repeat(1.0, time.Ticks).ToArray()).ToArray();
        var years = time.YearsAt(time.Ticks);
        for (
            var season = random.Chance(0.85)
                ? random.Chance(0.3)
                    ? 2
                    : 1
                : 0;
            season > 0;
            season--
        )
        {
            var (phase, weeks, height) = (random.NextDouble(), random.LogUniform(2.5, 13), random.LogUniform(0.5, 60));
            var (sizeScatter, timeScatter, skew) = (
                random.LogUniform(0.1, 1),
                random.LogUniform(0.5, 5) / 52,
                random.LogUniform(0.65, 1.8)
            );
            for (var year = -1; year <= years; year++)
            {
                AddWave(
                    levels,
                    year + phase + timeScatter * random.Shock(),
                    weeks,
                    height * Math.Exp(sizeScatter * random.Shock()),
                    skew,
                    sizeScatter,
                    timeScatter
                );
            }
        }

        for (
            var outbreaks = random.Count(random.Sometimes(0.5, years * random.LogUniform(0.15, 2)));
            outbreaks > 0;
            outbreaks--
        )
        {
            AddWave(
                levels,
                random.Uniform(0, years),
                random.LogUniform(1.5, 14),
                random.LogUniform(0.5, 40),
                random.LogUniform(0.7, 2),
                1,
                0.05
            );
        }

        var slow = random.Walks(
            locations,
            time.Ticks,
            random.LogUniform(0.08, 1),
            time.TicksIn(random.LogUniform(12, 150)),
            _shared
        );
        var quick = random.Walks(
            locations,
            time.Ticks,
            random.LogUniform(0.02, 0.45),
            time.TicksIn(random.LogUniform(1.5, 10)),
            _shared
        );
        for (var place = 0; place < locations; place++)
        {
            for (var tick = 0; tick < time.Ticks; tick++)
            {
                levels[place][tick] *= Math.Exp(slow[place][tick] + quick[place][tick]);
            }
        }

        return levels;
    }

    // It rises and falls exponentially, with a rounded top. Locations differ a little in its size and timing.
    private void AddWave(
        double[][] levels,
        double year,
        double weeks,
        double height,
        double skew,
        double sizeScatter,
        double timeScatter
    )
    {
        var own = Math.Sqrt(1 - _shared);
        var width = time.TicksIn(weeks * Math.Exp(0.15 * random.Shock()));
        foreach (var level in levels)
        {
            var top = (year + own * timeScatter * random.Shock()) / time.YearsAt(1);
            var size = height * Math.Exp(own * sizeScatter * random.Shock());
            for (
                var tick = Math.Max(0, (int)(top - 7 * width));
                tick < Math.Min(level.Length, top + 7 * width * skew);
                tick++
            )
            {
                var distance = (tick - top) / (tick < top ? width : width * skew);
                level[tick] += size * Math.Exp(1.5 * (1 - Math.Sqrt(1 + distance * distance)));
            }
        }
    }
}
