using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.DeepCovid;

/// <summary>
/// Admissions for locations that report only patients in hospital, c. The paper's c[t] − 0.5·c[t − 7] is nearer a
/// week's arrivals than a day's, so it is scaled by its median ratio to admissions in the locations that report both,
/// or by 2/7 if none does.
/// </summary>
internal static class InferredAdmissions
{
    private static readonly SnapshotCache<Snapshot> Cache = new();

    private static readonly Signal WhereNoneIsReported = new("admissions", Measure.Count, Role.Admissions)
    {
        Topic = "line-list",
        OtherForm = "cumulative-admissions",
    };

    public static Snapshot AddTo(Snapshot snapshot) => Cache.Get(snapshot, () => Infer(snapshot));

    private static Snapshot Infer(Snapshot snapshot)
    {
        if (snapshot.Catalog.Find(Role.Hospitalized) is not { } patients)
        {
            return snapshot;
        }

        var admissions = snapshot.Catalog.Find(Role.Admissions, patients.Name) ?? WhereNoneIsReported;
        var reported = DailyValues(snapshot, admissions);
        var arrivals = DailyValues(snapshot, patients)
            .ToDictionary(
                pair => pair.Key,
                pair => pair.Value.Map((day, count) => Math.Max(0, count - 0.5 * pair.Value.After(day, -7)))
            );
        var ratios =
            from location in arrivals.Keys.Intersect(reported.Keys)
            let days = arrivals[location].Known.Where(day => !double.IsNaN(reported[location][day.Date])).ToList()
            select days.Sum(day => reported[location][day.Date]) / days.Sum(day => day.Value);
        var scale = Sample.Median(ratios).Or(2 / 7.0);
        var inferred = arrivals
            .Where(pair => !reported.ContainsKey(pair.Key))
            .ToDictionary(pair => pair.Key, pair => pair.Value.Map((_, value) => scale * value));
        var released = snapshot.Observe(patients.Name, Step.Day).Values.Max(observed => observed.NewestRelease);
        return inferred.Count == 0
            ? snapshot
            : snapshot.With(admissions, new(Sources.Inferred, new(released), admissions.Name, Step.Day, inferred));
    }

    private static Dictionary<string, Series> DailyValues(Snapshot snapshot, Signal signal) =>
        snapshot
            .Clean(signal.Name, Step.Day)
            .Where(pair => pair.Value.Series.Newest is not null)
            .ToDictionary(pair => pair.Key, pair => pair.Value.Series);
}
