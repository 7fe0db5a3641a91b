using Bellwether.Core.Detection;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Ingesting;

/// <summary>What to forecast when nobody has said.</summary>
internal static class LikelyTargets
{
    private const int Most = 6;

    private static readonly Role[] MostWanted =
    [
        Role.Admissions,
        Role.EdShare,
        Role.Cases,
        Role.Deaths,
        Role.Hospitalized,
    ];

    /// <summary>
    /// The signals whose roles are most wanted, then the rise in cases if the places are counties. Failing those, any
    /// other measure of a disease; and failing that, whatever there is.
    /// </summary>
    public static IReadOnlyList<string> In(Snapshot snapshot)
    {
        var ended = Diseases.In(snapshot).Except(Diseases.CurrentIn(snapshot)).ToHashSet();
        var signals = snapshot
            .Catalog.WithoutTotals.OrderBy(signal => (ended.Contains(signal.Name), Rank(snapshot, signal.Name)))
            .ToList();
        List<Signal>[] choices =
        [
            signals.FindAll(signal => MostWanted.Contains(signal.Role)),
            signals.FindAll(signal => signal.IsOutcome),
            signals,
        ];
        var chosen = choices.FirstOrDefault(choice => choice.Count > 0, []).Take(Most).Select(signal => signal.Name);
        var hasRise = snapshot.Dataset.Level == Level.County && snapshot.StepsOf(SignalCatalog.CaseRise).Count > 0;
        return hasRise ? [.. chosen.Union([SignalCatalog.CaseRise])] : [.. chosen];
    }

    /// <summary>Sorts targets by how likely a reader is to want them first.</summary>
    public static (int InProfile, int ByRole, Measure Measure) Rank(Snapshot snapshot, string target)
    {
        var signal = snapshot.Catalog[target];
        var inProfile = snapshot.Profile.Knowledge.Pool.TakeWhile(member => member.Signal != target).Count();

        // Where there are counts of cases, the epidemic is followed by those, and admissions come after deaths.
        var yieldsToCases = signal.Role == Role.Admissions && snapshot.Catalog.Find(Role.Cases, target) is not null;
        var role = yieldsToCases ? Role.Hospitalized : signal.Role;
        var byRole = signal.Measure == Measure.Rise ? -1 : MostWanted.TakeWhile(wanted => wanted != role).Count();
        return (inProfile, byRole, signal.Measure);
    }
}
