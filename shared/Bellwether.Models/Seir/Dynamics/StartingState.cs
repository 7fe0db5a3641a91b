using System.Runtime.Intrinsics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir.Dynamics;

/// <summary>
/// The state on a window's first day: the steady state, at the design's typical rates, that would produce the week just
/// reported. The three compartments that nobody observes are then scaled by learnt factors. Weekly admissions do not
/// tell how many are immune already, so nobody starts immune, and the transmission rates carry that immunity.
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
        var casesPerReport = design.IsWeekly ? leaveDocumented / design.Typical(Rate.Admission) : 1;
        var newCases =
            (Known(Channel.LastWeek) + Lanes.One * (design.IsWeekly ? Forcing.LeastAdmissions : 0))
            * (casesPerReport / 7);
        var pastCases = Known(Channel.Cases);
        var documented = design.IsWeekly
            ? newCases / leaveDocumented
            : Vector512.Min(pastCases, newCases / leaveDocumented);
        var ward =
            documented
            * design.Typical(Rate.Admission)
            / Math.Max(0.01, design.Typical(Rate.RecoveryWard) + design.Typical(Rate.DeathWard));
        var recovered = Vector512.Min(
            pastCases - documented - ward - Known(Channel.Deaths),
            inputs.Population(block) * (MostImmune * diagnosis / leaveUndocumented)
        );

        path.StateOn(0).Clear();
        path[Slot.Exposed, 0] = newCases * (leaveUndocumented / diagnosis / design.Typical(Rate.Onset));
        path[Slot.InfectedUndocumented, 0] = newCases / diagnosis;
        path[Slot.InfectedDocumented, 0] = documented;
        path[Slot.InWard, 0] = ward;
        path[Slot.Dead, 0] = Known(Channel.Deaths);
        path[Slot.RecoveredDocumented, 0] = Vector512.Max(recovered, Lanes.Zero);
        path[Slot.RecoveredUndocumented, 0] = path[Slot.RecoveredDocumented, 0] * (leaveUndocumented / diagnosis - 1);
        for (var i = 0; i < Trajectory.Learnt.Length; i++)
        {
            path[Trajectory.Learnt[i], 0] *= path.StartFactors[i];
        }

        Lanes Known(Channel channel) => Reading.Of(inputs, block, channel, day).Value;
    }
}
