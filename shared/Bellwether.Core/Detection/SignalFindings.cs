using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;

namespace Bellwether.Core.Detection;

/// <summary>The findings of one signal's newest values, and the locations that have none.</summary>
/// <param name="Unjudged">Those with too few values before their newest.</param>
/// <param name="Unreported">Those that have reported of late, but not for the newest period.</param>
internal sealed record SignalFindings(
    string Signal,
    Step Step,
    DateOnly? NewestDatum,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<string> Unjudged,
    IReadOnlyList<string> Unreported
)
{
    /// <summary>At the signal's finest step. A running total is judged by its counts.</summary>
    public static SignalFindings Of(Snapshot snapshot, string target)
    {
        var step = snapshot.Require(target, "target")[0];
        var signal = snapshot.Catalog.CountOf(target);
        var judged = Detector.Of(snapshot, signal, step);
        var newestByPlace = snapshot.Reviewed(signal, step).ToDictionary(pair => pair.Key, pair => pair.Value.Newest);
        var newest = newestByPlace.Values.Max();
        var lately = newest is { } date ? step.Add(date, -Detector.RecentPeriodsBy(step)) : DateOnly.MaxValue;
        var reporting = newestByPlace.Keys.Where(location => newestByPlace[location] > lately).ToList();
        return new(
            signal,
            step,
            newest,
            [.. judged.Values.Select(judgement => judgement.Finding)],
            NamesOf(reporting.Except(judged.Keys)),
            NamesOf(reporting.Where(location => newestByPlace[location] < newest && !HasFindingOfNewest(location)))
        );

        // A suppressed count has no value, and yet was reported.
        bool HasFindingOfNewest(string location) => judged.GetValueOrDefault(location)?.Finding.Date >= newest;

        List<string> NamesOf(IEnumerable<string> locations) =>
            [.. locations.Select(code => snapshot.PlaceOf(code).Name ?? code).Order(StringComparer.Ordinal)];
    }
}
