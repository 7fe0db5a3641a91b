using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Ingesting;

/// <summary>What to forecast when nobody has said.</summary>
internal static class LikelyTargets
{
    private const int MostOfUsers = 6;

    private static readonly string[] Known =
    [
        .. SignalNames.Diseases.Select(SignalNames.AdmissionsOf),
        .. SignalNames.Diseases.Select(SignalNames.EdShareOf),
        SignalNames.CaseRise,
        SignalNames.Cases,
        SignalNames.Deaths,
        SignalNames.Hospitalized,
    ];

    /// <summary>
    /// The well-known targets that a snapshot has, surge classes only for counties; failing those, its other signals,
    /// counts first.
    /// </summary>
    public static IReadOnlyList<string> In(Snapshot snapshot) =>
        Known
            .Where(target =>
                snapshot.StepsOf(target).Count > 0
                && (target != SignalNames.CaseRise || snapshot.Dataset.Level == Level.County)
            )
            .ToList()
            is [_, ..] known
            ? [.. known.OrderBy(target => target == SignalNames.CaseRise)]
            :
            [
                .. snapshot
                    .Signals.Select(SignalNames.CountOf)
                    .Distinct()
                    .OrderBy(SignalNames.MeasureOf)
                    .Take(MostOfUsers),
            ];

    /// <summary>Sorts targets by how likely a reader is to want them first.</summary>
    public static int Rank(string target) => Known.TakeWhile(known => known != target).Count();
}
