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

    /// <summary>A week's count. A small one is mostly chance, and gets less weight.</summary>
    public static Reading OfWeek(SeirInputs inputs, int block, int day)
    {
        var reports = Of(inputs, block, inputs.Design.WeeklyChannel, day);
        return reports with { Weight = reports.Weight * Of(inputs, block, Channel.Trust, day).Value };
    }

    /// <summary>(1 − ν·m)·predicted + ν·m·observed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Blend(Lanes predicted) => predicted + Weight * (Value - predicted);
}

/// <summary>Partial teacher forcing: moves a day's state toward what was reported on it.</summary>
internal static class Forcing
{
    /// <summary>Added to a week's reports, so that a week with none does not end the epidemic.</summary>
    public const double LeastReports = 0.3;

    /// <summary>Keeps the ratio of reported to predicted counts finite.</summary>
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
            var predicted = WeekOf(CounterOf(inputs.Design), path, day);
            var factor = WeeklyFactor(Reading.OfWeek(inputs, block, window.Start + day), predicted);
            foreach (var slot in Infected)
            {
                path[slot, day] *= factor;
            }
        }
    }

    /// <summary>Weekly windows have their origin on the last day of a week.</summary>
    public static bool EndsWeek(Window window, int day) => day >= 7 && (window.Forced - day) % 7 == 0;

    /// <summary>
    /// Weekly counts show no compartment, only how large the epidemic is. So the infected are scaled by (reported /
    /// predicted)^ν.
    /// </summary>
    public static Lanes WeeklyFactor(Reading reports, Lanes predicted) =>
        Vector512.Exp(reports.Weight * Vector512.Log((reports.Value + Vector512.Create(LeastReports)) / predicted));

    /// <summary>The slot whose rise a weekly model's reports count.</summary>
    public static Slot CounterOf(SeirDesign design) => Observable.Of(design.WeeklyChannel).Slots[0];

    public static Lanes WeekOf(Slot counter, Trajectory path, int day) =>
        path[counter, day] - path[counter, day - 7] + Vector512.Create(Tiny);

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
