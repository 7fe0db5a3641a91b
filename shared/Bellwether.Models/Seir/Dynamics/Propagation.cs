using System.Runtime.Intrinsics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir.Dynamics;

/// <summary>
/// Steps the compartments through a window, a day at a time. Training and serving both run this code.
/// </summary>
internal static class Propagation
{
    /// <summary>Fills the states of <paramref name="path"/> from its rates and start factors.</summary>
    public static void Run(SeirInputs inputs, int block, Window window, Trajectory path)
    {
        var population = inputs.Population(block);
        var active = inputs.Observed.Row(block, (int)Channel.Active);
        StartingState.Fill(inputs, block, window.Start, path);
        for (var day = 0; day < window.Days; day++)
        {
            var state = path.StateOn(day);
            if (day <= window.Forced)
            {
                state.CopyTo(path.UnforcedOn(day));
                Forcing.Apply(inputs, block, window, day, path);
            }

            // S is whatever the other nine leave, which also restores the total after forcing.
            var others = Lanes.Zero;
            for (var slot = 1; slot < Compartments.Count; slot++)
            {
                others += state[slot];
            }

            state[(int)Slot.Susceptible] = Vector512.Max(population - others, Lanes.Zero);
            if (day + 1 < window.Days)
            {
                Advance(path, day, population, active[Math.Min(window.Start + day, window.Origin)]);
            }
        }
    }

    /// <summary>One day's flows, each taken from the state at the start of the day.</summary>
    public static void Advance(Trajectory path, int day, Lanes population, Lanes active)
    {
        var now = path.StateOn(day);
        var next = path.StateOn(day + 1);
        now.CopyTo(next);
        var infections = active * Pressure(path, day) * now[(int)Slot.Susceptible] / population;
        next[(int)Slot.Susceptible] -= infections;
        next[(int)Slot.Exposed] += infections;
        foreach (ref readonly var flow in Compartments.Flows.AsSpan())
        {
            var moved = active * path[flow.Rate, day] * now[(int)flow.From];
            next[(int)flow.From] -= moved;
            next[(int)flow.To] += moved;
            if (flow.Counter is { } counter)
            {
                next[(int)counter] += moved;
            }
        }
    }

    /// <summary>βd·Id + βu·Iu: the day's infections if everyone were susceptible.</summary>
    public static Lanes Pressure(Trajectory path, int day) =>
        path[Rate.TransmissionDocumented, day] * path[Slot.InfectedDocumented, day]
        + path[Rate.TransmissionUndocumented, day] * path[Slot.InfectedUndocumented, day];
}
