using System.Runtime.Intrinsics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Training.Seir;

/// <summary>
/// Reverse-mode differentiation of <see cref="Propagation"/> and <see cref="Forcing"/>, written out, for eight
/// locations at a time. An adjoint is a trajectory that holds ∂loss/∂x wherever the path holds x.
/// </summary>
internal static class Adjoint
{
    /// <summary>
    /// Carries the loss's direct gradients, already in <paramref name="adjoint"/>, back to every rate and to the
    /// starting state.
    /// </summary>
    public static void Run(SeirInputs inputs, int block, Window window, Trajectory path, Trajectory adjoint)
    {
        var population = inputs.Population(block);
        var active = inputs.Observed.Row(block, (int)Channel.Active);
        for (var day = window.Days - 1; day >= 0; day--)
        {
            if (day + 1 < window.Days)
            {
                Advance(path, adjoint, day, population, active[Math.Min(window.Start + day, window.Origin)]);
            }

            // S = max(0, N − the other nine)
            var state = adjoint.StateOn(day);
            var susceptible = WherePositive(path[Slot.Susceptible, day], state[(int)Slot.Susceptible]);
            state[(int)Slot.Susceptible] = Lanes.Zero;
            for (var slot = 1; slot < Compartments.Count; slot++)
            {
                state[slot] -= susceptible;
            }

            if (day <= window.Forced && !inputs.Design.IsWeekly)
            {
                BlendDaily(inputs, block, window.Start + day, day, path, adjoint);
            }
            else if (day <= window.Forced && Forcing.EndsWeek(window, day))
            {
                var reports = Reading.OfWeek(inputs, block, window.Start + day);
                ScaleWeekly(reports, Forcing.CounterOf(inputs.Design), day, path, adjoint);
            }
        }
    }

    private static void Advance(Trajectory path, Trajectory adjoint, int day, Lanes population, Lanes active)
    {
        var state = path.StateOn(day);
        var now = adjoint.StateOn(day);
        var next = adjoint.StateOn(day + 1);
        for (var slot = 0; slot < Compartments.Slots; slot++)
        {
            now[slot] += next[slot];
        }

        foreach (ref readonly var flow in Compartments.Flows.AsSpan())
        {
            var moved =
                active
                * (
                    next[(int)flow.To]
                    - next[(int)flow.From]
                    + (flow.Counter is { } counter ? next[(int)counter] : Lanes.Zero)
                );
            adjoint[flow.Rate, day] += moved * state[(int)flow.From];
            now[(int)flow.From] += moved * path[flow.Rate, day];
        }

        var infections = active * (next[(int)Slot.Exposed] - next[(int)Slot.Susceptible]) / population;
        var pressure = infections * state[(int)Slot.Susceptible];
        now[(int)Slot.Susceptible] += infections * Propagation.Pressure(path, day);
        now[(int)Slot.InfectedDocumented] += pressure * path[Rate.TransmissionDocumented, day];
        now[(int)Slot.InfectedUndocumented] += pressure * path[Rate.TransmissionUndocumented, day];
        adjoint[Rate.TransmissionDocumented, day] += pressure * state[(int)Slot.InfectedDocumented];
        adjoint[Rate.TransmissionUndocumented, day] += pressure * state[(int)Slot.InfectedUndocumented];
    }

    private static void BlendDaily(SeirInputs inputs, int block, int date, int day, Trajectory path, Trajectory adjoint)
    {
        if (day >= 7)
        {
            var (week, diagnosis) = (
                Reading.Of(inputs, block, Channel.LastWeek, date),
                Forcing.WeekOfDiagnosis(path, day)
            );
            var slope = -adjoint[Slot.InfectedUndocumented, day] * week.Weight * week.Value / (diagnosis * diagnosis);
            adjoint[Slot.InfectedUndocumented, day] *= Lanes.One - week.Weight;
            for (var back = 1; back <= 7; back++)
            {
                adjoint[Rate.Diagnosis, day - back] += slope;
            }
        }

        var (documented, recoveredOnly) = (Unclipped(Slot.InfectedDocumented), Unclipped(Slot.RecoveredDocumented));
        var (ward, icu) = (Unclipped(Slot.InWard), Unclipped(Slot.InIcu));
        var remainder = documented * (Lanes.One - Kept(Channel.Cases));
        var recovered = (recoveredOnly - remainder) * Kept(Channel.Recovered);
        var hospitalized = (ward - remainder) * Kept(Channel.Hospitalized);
        var critical = (icu - ward) * Kept(Channel.InIcu);
        var ventilated = (adjoint[Slot.OnVentilator, day] - icu) * Kept(Channel.Ventilated);

        adjoint[Slot.InfectedDocumented, day] = documented - remainder;
        adjoint[Slot.Dead, day] = (adjoint[Slot.Dead, day] - remainder) * Kept(Channel.Deaths);
        adjoint[Slot.RecoveredDocumented, day] = recovered;
        adjoint[Slot.Waned, day] += recovered - recoveredOnly;
        adjoint[Slot.InWard, day] = hospitalized;
        adjoint[Slot.InIcu, day] = hospitalized + critical;
        adjoint[Slot.OnVentilator, day] = hospitalized + critical + ventilated;

        Lanes Unclipped(Slot slot) => WherePositive(path[slot, day], adjoint[slot, day]);

        Lanes Kept(Channel channel) => Lanes.One - Reading.Of(inputs, block, channel, date).Weight;
    }

    // x' = x·f with f = (y/ŷ)^ν, so ∂x'/∂ŷ = −ν·x'/ŷ.
    private static void ScaleWeekly(Reading reports, Slot counter, int day, Trajectory path, Trajectory adjoint)
    {
        var (factor, scaled) = (Forcing.WeeklyFactor(reports, Forcing.WeekOf(counter, path, day)), Lanes.Zero);
        foreach (var slot in Forcing.Infected)
        {
            scaled += adjoint[slot, day] * path[slot, day];
            adjoint[slot, day] *= factor;
        }

        var predicted = -scaled * reports.Weight / Forcing.WeekOf(counter, path, day);
        adjoint[counter, day] += predicted;
        adjoint[counter, day - 7] -= predicted;
    }

    private static Lanes WherePositive(Lanes value, Lanes gradient) =>
        Vector512.GreaterThan(value, Lanes.Zero) & gradient;
}
