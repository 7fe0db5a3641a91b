using System.Collections.Concurrent;
using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;

namespace Bellwether.Training.Tasks;

/// <summary>
/// The members that ensembles have trained and replayed in one piece of work. A backtest's later rounds need the same
/// ones again for their records, and <c>up</c> publishes them on their own as well.
/// </summary>
internal sealed class MemberCache
{
    private readonly ConcurrentDictionary<string, TrainedVersion> _kept = new();
    private readonly ConcurrentDictionary<string, IReadOnlyList<LocationForecast>> _replayed = new();

    public IReadOnlyList<LocationForecast> Replayed(string key, Func<IReadOnlyList<LocationForecast>> run) =>
        _replayed.GetOrAdd(key, _ => run());

    public TrainedVersion? Find(Snapshot snapshot, Recipe recipe) => _kept.GetValueOrDefault(KeyOf(snapshot, recipe));

    public TrainedVersion Keep(Snapshot snapshot, Recipe recipe, Func<TrainedVersion> train) =>
        _kept.GetOrAdd(KeyOf(snapshot, recipe), _ => train());

    private static string KeyOf(Snapshot snapshot, Recipe recipe) =>
        Text.Digest([
            $"{snapshot.Dataset.Name} {snapshot.AsOf.DayNumber} {snapshot.ReleaseCount}",
            $"{recipe.Model} {recipe.Target} {recipe.Step} {recipe.Seed} {recipe.Purpose} {recipe.Horizon}",
            .. recipe.Settings?.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal)
                ?? Enumerable.Empty<string>(),
        ]);
}
