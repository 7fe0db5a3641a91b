using Bellwether.Core.Detection;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Alerts;

/// <summary>Why a rule cannot fire on a dataset as it stands.</summary>
internal static class AlertObstacles
{
    /// <summary>Null if it can.</summary>
    public static string? ObstacleIn(this AlertRule rule, Snapshot snapshot, string target)
    {
        var signal = snapshot.Catalog[target];
        var step = snapshot.Require(target, "target")[0];
        var watched = snapshot.Published(target, step).Where(pair => rule.Watches(pair.Key)).ToDictionary();
        return rule.Condition switch
        {
            _ when watched.Count == 0 => "None of its locations has data.",
            _ when rule.NeedsForecast() && signal.Measure == Measure.Total =>
                $"A running total has no level, trend or beds. Watch {snapshot.Catalog.CountOf(target)}.",
            AlertCondition.Capacity when signal is not { Role: Role.Admissions, Measure: Measure.Count } =>
                "Beds are worked out only from counts of admissions.",
            AlertCondition.Capacity when !watched.Keys.Any(HasCapacity) =>
                "No capacity is known. Ingest a table of location,capacity.",
            AlertCondition.Level when !watched.Any(pair => HasThresholds(pair.Key, pair.Value.Newest)) =>
                $"There are no levels. {Thresholds.TooLittleHistory}",
            AlertCondition.Unusual when !watched.Keys.Any(IsJudged) =>
                "There are too few values to say what is expected.",
            _ => null,
        };

        bool HasCapacity(string location) =>
            snapshot.Statics.GetValueOrDefault("capacity")?.ContainsKey(location) == true;

        bool HasThresholds(string location, DateOnly? newest) =>
            newest is { } date && Thresholds.For(snapshot, target, step, location).On(date) is not null;

        bool IsJudged(string location) =>
            Detector.Of(snapshot, snapshot.Catalog.CountOf(target), step).ContainsKey(location);
    }
}
