using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Bellwether.Core.Releases;

/// <summary>
/// The home of one kind of thing that is worked out from snapshots. Each is made once, and kept as long as its snapshot
/// is. It can be shared because a snapshot never changes.
/// </summary>
internal sealed class SnapshotCache<TKey, TValue>
    where TKey : notnull
{
    private readonly ConditionalWeakTable<Snapshot, ConcurrentDictionary<TKey, Lazy<TValue>>> _bySnapshot = [];

    public TValue Get(Snapshot snapshot, TKey key, Func<TValue> compute)
    {
        var kept = _bySnapshot.GetOrCreateValue(snapshot);
        var result = kept.GetOrAdd(key, _ => new(compute));
        try
        {
            return result.Value;
        }
        catch
        {
            // Releases are read on demand, and a store that failed may answer next time.
            kept.TryRemove(new(key, result));
            throw;
        }
    }
}

/// <summary>The same for a thing of which a snapshot has one.</summary>
internal sealed class SnapshotCache<TValue>
{
    private readonly SnapshotCache<ValueTuple, TValue> _cache = new();

    public TValue Get(Snapshot snapshot, Func<TValue> compute) => _cache.Get(snapshot, default, compute);
}
