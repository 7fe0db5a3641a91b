using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir.Dynamics;

/// <summary>
/// An observation, 0 where it is missing, and the weight ν·m with which it is blended in, m being 1 where it is
/// present.
/// </summary>
internal readonly record struct Reading(Lanes Value, Lanes Weight)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Reading Of(SeirInputs inputs, int block, Channel channel, int day)
    {
        var value = inputs.Observed.Row(block, (int)channel)[day];
        var present = Vector512.Equals(value, value);
        return new(value & present, Vector512.Create(inputs.Design.Forcing) & present);
    }

    /// <summary>(1 − ν·m)·predicted + ν·m·observed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Blend(Lanes predicted) => predicted + Weight * (Value - predicted);
}

/// <summary>Partial teacher forcing: moves a day's state toward what was reported on it.</summary>
internal static class Forcing
{
    /// <summary>Added to a week's admissions, so that a week with none does not end the epidemic.</summary>
    public const double LeastAdmissions = 0.3;

    /// <summary>Keeps the ratio of reported to predicted admissions finite.</summary>
    public const double Tiny = 1e-6;

    public static readonly Slot[] Infected = [Slot.Exposed, Slot.InfectedUndocumented, Slot.InfectedDocumented];

    public static void Apply(SeirInputs inputs, int block, Window window, int day, Trajectory path)
    {
        if (!inputs.Design.IsWeekly)
        {
            BlendDaily(inputs, block, window.Start + day, day, path);
        }
        else if (EndsWeek(window, day))
        {
            var factor = WeeklyFactor(Reading.Of(inputs, block, Channel.Admissions, window.Start + day), path, day);
            foreach (var slot in Infected)
            {
                path[slot, day] *= factor;
            }
        }
    }

    /// <summary>Weekly windows have their origin on the last day of a week.</summary>
    public static bool EndsWeek(Window window, int day) => day >= 7 && (window.Forced - day) % 7 == 0;

    /// <summary>
    /// Weekly admissions show no compartment, only how large the epidemic is. So the infected are scaled by (reported /
    /// predicted)^ν.
    /// </summary>
    public static Lanes WeeklyFactor(Reading admissions, Trajectory path, int day) =>
        Vector512.Exp(
            admissions.Weight
                * Vector512.Log((admissions.Value + Vector512.Create(LeastAdmissions)) / WeekOfAdmissions(path, day))
        );

    public static Lanes WeekOfAdmissions(Trajectory path, int day) =>
        path[Slot.Admitted, day] - path[Slot.Admitted, day - 7] + Vector512.Create(Tiny);

    /// <summary>
    /// Σγ over the seven days before <paramref name="day"/>. The week's cases over this are the undocumented infected
    /// who would produce them.
    /// </summary>
    public static Lanes WeekOfDiagnosis(Trajectory path, int day)
    {
        var sum = Lanes.Zero;
        for (var back = 1; back <= 7; back++)
        {
            sum += path[Rate.Diagnosis, day - back];
        }

        return sum;
    }

    // The hospital series are nested (ventilated ⊂ in intensive care ⊂ in hospital), and the documented infected are
    // the cases not otherwise accounted for.
    private static void BlendDaily(SeirInputs inputs, int block, int date, int day, Trajectory path)
    {
        var dead = Read(Channel.Deaths).Blend(path[Slot.Dead, day]);
        var ventilated = Read(Channel.Ventilated).Blend(path[Slot.OnVentilator, day]);
        var critical = Read(Channel.InIcu).Blend(path[Slot.InIcu, day] + path[Slot.OnVentilator, day]);
        var hospitalized = Read(Channel.Hospitalized)
            .Blend(path[Slot.InWard, day] + path[Slot.InIcu, day] + path[Slot.OnVentilator, day]);
        var recovered = Read(Channel.Recovered).Blend(path[Slot.RecoveredDocumented, day] + path[Slot.Waned, day]);
        var cases = Read(Channel.Cases);
        var documented = (cases with { Value = cases.Value - recovered - hospitalized - dead }).Blend(
            path[Slot.InfectedDocumented, day]
        );

        path[Slot.Dead, day] = dead;
        path[Slot.OnVentilator, day] = ventilated;
        path[Slot.InIcu, day] = Vector512.Max(critical - ventilated, Lanes.Zero);
        path[Slot.InWard, day] = Vector512.Max(hospitalized - critical, Lanes.Zero);
        path[Slot.RecoveredDocumented, day] = Vector512.Max(recovered - path[Slot.Waned, day], Lanes.Zero);
        path[Slot.InfectedDocumented, day] = Vector512.Max(documented, Lanes.Zero);
        if (day >= 7)
        {
            var week = Read(Channel.LastWeek);
            path[Slot.InfectedUndocumented, day] = (
                week with
                {
                    Value = week.Value / WeekOfDiagnosis(path, day),
                }
            ).Blend(path[Slot.InfectedUndocumented, day]);
        }

        Reading Read(Channel channel) => Reading.Of(inputs, block, channel, date);
    }
}
