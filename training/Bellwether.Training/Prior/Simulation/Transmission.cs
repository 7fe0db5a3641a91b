using Bellwether.Core.Calendar;

namespace Bellwether.Training.Prior.Simulation;

/// <summary>
/// Simulated infections in linked locations. With I and S as shares of the population, and a generation time T,
/// <code>
/// I ← I·R^(Δt/T) + imports        S ← S − I + waning·(1 − S)        R = R0·S·exp(season + drift − fear − measures)
/// </code>
/// </summary>
internal sealed class Transmission(Random random, Timeline time, int locations, bool isNew)
{
    private readonly double _generationWeeks = random.LogUniform(0.45, time.Layout.Step == Step.Month ? 5 : 3);
    private readonly double _r0 = isNew ? random.LogUniform(1.1, 3.2) : random.LogUniform(1.15, 6);
    private readonly double _waning = 1 / time.TicksIn(random.LogUniform(25, 500));
    private readonly double _imports = time.WeeksInTick * random.LogUniform(2e-7, 4e-4) / (isNew ? 200 : 1);
    private readonly double _mixing = random.Sometimes(0.6, time.WeeksInTick * random.LogUniform(0.002, 0.15));
    private readonly double _fear = random.Sometimes(isNew ? 0.75 : 0.5, random.Uniform(0, 0.4));

    // People may react within a fortnight or over months, and the slower they are, the longer the waves.
    private readonly double _reaction = random.LogUniform(0.06, 0.5);
    private readonly double _alarm = time.WeeksInTick * random.LogUniform(1e-4, 2e-2);
    private readonly double _variantChance = time.WeeksInTick * random.LogUniform(0.001, 0.04);
    private readonly double _measureChance = random.Sometimes(
        isNew ? 0.6 : 0.2,
        time.WeeksInTick * random.LogUniform(0.02, 0.2)
    );

    /// <summary>By location and tick.</summary>
    public double[][] Run()
    {
        var warmUp = isNew ? 0 : (int)time.TicksIn(100);
        var ticks = warmUp + time.Ticks;
        var forcing = Forcing(ticks);
        var seed = random.LogUniform(1e-7, 2e-5);
        var unevenness = random.Uniform(0.2, 2);
        var places = Enumerable
            .Range(0, locations)
            .Select(_ => new Place
            {
                Infected = isNew ? seed * Math.Exp(unevenness * random.Shock()) : 0.5 * _waning * (1 - 1 / _r0),
                Susceptible = isNew ? 1 : 1 / _r0,
            })
            .ToList();
        var infections = places.ConvertAll(_ => new double[ticks]);
        for (var tick = 0; tick < ticks; tick++)
        {
            var mean = places.Average(place => place.Infected);
            var escape = random.Sometimes(_variantChance, random.Uniform(0, 0.4));
            var measure = random.Sometimes(_measureChance * Math.Min(3, mean / _alarm), random.Uniform(0.1, 0.7));
            for (var i = 0; i < locations; i++)
            {
                Advance(places[i], forcing[i][tick], mean, escape, measure);
                infections[i][tick] = places[i].Infected;
            }
        }

        return [.. infections.Select(path => path[warmUp..])];
    }

    private void Advance(Place place, double forcing, double mean, double escape, double measure)
    {
        var weeks = time.WeeksInTick;
        place.Fear += _reaction * weeks * (Math.Log(1 + place.Infected / _alarm) - place.Fear);
        place.Measures += (measure > 0 ? measure * random.Uniform(0.4, 1.3) : 0) - 0.06 * weeks * place.Measures;
        var logR = Math.Log(_r0 * place.Susceptible) + forcing - _fear * place.Fear - place.Measures;
        var growth = Math.Exp(weeks * Math.Clamp(logR / _generationWeeks, -1.1, 1.4));
        place.Infected = Math.Min(
            0.4 * place.Susceptible,
            place.Infected * growth + _mixing * (mean - place.Infected) + _imports
        );

        // A variant frees its share of the immune over a few weeks.
        place.Escaping += escape * (1 - place.Susceptible);
        var freed = 0.25 * weeks * place.Escaping;
        place.Escaping -= freed;
        place.Susceptible = Math.Min(1, place.Susceptible - place.Infected + _waning * (1 - place.Susceptible) + freed);
    }

    // The season, school holidays and drift, in ln R.
    private double[][] Forcing(int ticks)
    {
        var shared = random.Uniform(0.2, 0.97);
        var forcing = random.Walks(
            locations,
            ticks,
            random.LogUniform(0.015, 0.25),
            time.TicksIn(random.LogUniform(2, 25)),
            shared
        );
        var amplitude = random.Sometimes(isNew ? 0.35 : 0.85, random.Uniform(0.02, 0.4));
        var second = random.Sometimes(0.4, amplitude * random.NextDouble());
        var (phase, secondPhase, scatter) = (random.NextDouble(), random.NextDouble(), random.LogUniform(0.003, 0.08));
        var holidays = Enumerable
            .Range(0, random.Chance(0.45) ? random.Next(1, 4) : 0)
            .Select(_ =>
                (Start: random.NextDouble(), Years: random.LogUniform(1.5, 9) / 52, Drop: random.Uniform(0.05, 0.35))
            )
            .ToList();
        var terms = Enumerable
            .Range(0, ticks)
            .Select(tick =>
                holidays.Sum(holiday => (time.YearsAt(tick) + holiday.Start) % 1 < holiday.Years ? holiday.Drop : 0)
            )
            .ToList();
        foreach (var place in forcing)
        {
            var (level, shift) = (0.05 * random.Shock(), scatter * random.Shock());
            for (var tick = 0; tick < ticks; tick++)
            {
                var angle = Math.Tau * (time.YearsAt(tick) + phase + shift);
                place[tick] +=
                    level
                    + amplitude * Math.Cos(angle)
                    + second * Math.Cos(2 * angle + Math.Tau * secondPhase)
                    - terms[tick];
            }
        }

        return forcing;
    }

    private sealed class Place
    {
        public double Infected { get; set; }

        public double Susceptible { get; set; }

        public double Fear { get; set; }

        public double Measures { get; set; }

        public double Escaping { get; set; }
    }
}
