using Bellwether.Core.Numerics;
using Bellwether.Core.Profiles;

namespace Bellwether.Models.Measures;

/// <summary>
/// What a change does by way of the people whom others infect. A season's path fixes the force of infection on each day
/// of an SEIR model, and so its transmission rate. The model is then run again with that rate, and the change.
/// </summary>
/// <param name="periodOfDay">For each day of the season, its period.</param>
/// <param name="transmission">The factor on transmission that shows in each day's reports.</param>
internal sealed class SeasonCompartments(GenerationInterval generation, int[] periodOfDay, double[] transmission)
{
    // Nine in ten of the susceptible. No wave is taken to infect more.
    private const double MostHazard = 2.3;

    // The exposed and the infectious each take half a generation.
    private readonly double _leaving = Math.Min(1, 2 / generation.MeanDays);

    /// <summary>For each period, the factor on the risk of someone who has no vaccine.</summary>
    /// <param name="protection">With <paramref name="changed"/>, coverage × effectiveness on each day.</param>
    public double[] Factors(double[] events, double[] protection, double[] changed, Spread spread)
    {
        var hazards = HazardsOf(events, protection, spread);
        var imported = spread.Imported * hazards.Average() / _leaving;
        var (before, after) = (new State(hazards[0] / _leaving), new State(hazards[0] / _leaving));
        var (sums, days) = (new double[events.Length], new int[events.Length]);
        for (var day = 0; day < hazards.Length; day++)
        {
            var force = transmission[day] * ((after.Infectious + imported) / (before.Infectious + imported)).Or(1);
            var hazard = Math.Min(1, force * hazards[day]);
            sums[periodOfDay[day]] += (hazard / hazards[day]).Or(force) * after.Susceptible / before.Susceptible;
            days[periodOfDay[day]]++;
            before = Next(before, hazards[day], 1 - spread.Blocking * protection[day]);
            after = Next(after, hazard, 1 - spread.Blocking * changed[day]);
        }

        return [.. sums.Zip(days, (sum, count) => sum / count)];
    }

    // The chance of infection for a susceptible person on each day. A wave that immunity alone turns is near a logistic
    // curve, whose quartiles lie 2·ln 3 / r apart for a growth r, and over it the hazards add up to 2·ln R.
    private double[] HazardsOf(double[] events, double[] protection, Spread spread)
    {
        var risks = new double[periodOfDay.Length];
        for (var day = 0; day < risks.Length; day++)
        {
            risks[day] = events[periodOfDay[day]] / (1 - protection[day]);
        }

        var (total, before, daysBetweenQuartiles) = (risks.Sum(), 0.0, 1);
        foreach (var risk in risks)
        {
            before += risk;
            daysBetweenQuartiles += before > total / 4 && before <= 3 * total / 4 ? 1 : 0;
        }

        var hazard = Math.Min(
            MostHazard,
            spread.Immunity * 2 * Math.Log(generation.ReproductionAt(2 * Math.Log(3) / daysBetweenQuartiles))
        );
        return Array.ConvertAll(risks, risk => Math.Min(1, hazard * risk / total).Or(0));
    }

    private State Next(State state, double hazard, double unprotected) =>
        new(
            state.Susceptible * (1 - hazard / (1 + hazard)),
            (1 - _leaving) * state.Exposed + hazard * state.Susceptible * unprotected,
            (1 - _leaving) * state.Infectious + _leaving * state.Exposed
        );

    /// <summary>As shares of those who were susceptible at the season's start.</summary>
    private readonly record struct State(double Susceptible, double Exposed, double Infectious)
    {
        public State(double steady)
            : this(1, steady, steady) { }
    }
}
