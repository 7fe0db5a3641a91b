using System.Runtime.Intrinsics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir.Dynamics;

/// <summary>
/// The state on a window's first day: the steady state, at the design's typical rates, that would produce the week just
/// reported. The three compartments that nobody observes are then scaled by learnt factors. With weekly data, the
/// immune are those whom the earlier reports imply.
/// </summary>
internal static class StartingState
{
    // However the counts are read, at least half the population starts susceptible.
    private const double MostImmune = 0.5;

    public static void Fill(SeirInputs inputs, int block, int day, Trajectory path)
    {
        var design = inputs.Design;
        var diagnosis = design.Typical(Rate.Diagnosis);
        var leaveUndocumented = diagnosis + design.Typical(Rate.RecoveryUndocumented);
        var leaveDocumented =
            design.Typical(Rate.RecoveryDocumented)
            + design.Typical(Rate.DeathDocumented)
            + design.Typical(Rate.Admission);
        var casesPerReport = design switch
        {
            { IsWeekly: true, WeeklyChannel: Channel.Admissions } => leaveDocumented / design.Typical(Rate.Admission),
            { IsWeekly: true, WeeklyChannel: Channel.Deaths } => leaveDocumented / design.Typical(Rate.DeathDocumented),
            _ => 1,
        };
        var dead = design.IsWeekly ? Lanes.Zero : Known(Channel.Deaths);
        var newCases =
            (Known(Channel.LastWeek) + Lanes.One * (design.IsWeekly ? Forcing.LeastReports : 0)) * (casesPerReport / 7);
        var pastCases = Known(Channel.Cases);
        var documented = design.IsWeekly
            ? newCases / leaveDocumented
            : Vector512.Min(pastCases, newCases / leaveDocumented);
        var ward =
            documented
            * design.Typical(Rate.Admission)
            / Math.Max(0.01, design.Typical(Rate.RecoveryWard) + design.Typical(Rate.DeathWard));
        var recovered = Vector512.Min(
            design.IsWeekly
                ? Known(Channel.Immune) * (diagnosis / leaveUndocumented)
                : pastCases - documented - ward - dead,
            inputs.Population(block) * (MostImmune * diagnosis / leaveUndocumented)
        );

        path.StateOn(0).Clear();
        path[Slot.Exposed, 0] = newCases * (leaveUndocumented / diagnosis / design.Typical(Rate.Onset));
        path[Slot.InfectedUndocumented, 0] = newCases / diagnosis;
        path[Slot.InfectedDocumented, 0] = documented;
        path[Slot.InWard, 0] = ward;
        path[Slot.Dead, 0] = dead;
        path[Slot.RecoveredDocumented, 0] = Vector512.Max(recovered, Lanes.Zero);
        path[Slot.RecoveredUndocumented, 0] = path[Slot.RecoveredDocumented, 0] * (leaveUndocumented / diagnosis - 1);
        for (var i = 0; i < Trajectory.Learnt.Length; i++)
        {
            path[Trajectory.Learnt[i], 0] *= path.StartFactors[i];
        }

        Lanes Known(Channel channel) => Reading.Of(inputs, block, channel, day).Value;
    }
}
