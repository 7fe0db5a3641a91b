namespace Bellwether.Storage;

/// <summary>
/// Keeps the most recently used values within a total weight. It suits things that never change, such as releases and
/// model versions.
/// </summary>
internal sealed class BoundedCache<T>(long capacity, Func<T, long>? weightOf = null)
    where T : class
{
    private readonly Dictionary<string, LinkedListNode<(string Key, T Value, long Weight)>> _entries = [];
    private readonly LinkedList<(string Key, T Value, long Weight)> _byUse = [];
    private readonly Lock _lock = new();
    private long _weight;

    public async ValueTask<T> GetAsync(string key, Func<Task<T>> load) => Find(key) ?? Add(key, await load());

    public T? Find(string key)
    {
        lock (_lock)
        {
            if (!_entries.TryGetValue(key, out var entry))
            {
                return null;
            }

            _byUse.Remove(entry);
            _byUse.AddLast(entry);
            return entry.Value.Value;
        }
    }

    public T Add(string key, T value)
    {
        lock (_lock)
        {
            var added = new LinkedListNode<(string Key, T Value, long Weight)>(
                (key, value, weightOf?.Invoke(value) ?? 1)
            );
            if (_entries.TryAdd(key, added))
            {
                _byUse.AddLast(added);
                _weight += added.Value.Weight;
                EvictToCapacity();
            }
        }

        return value;
    }

    // The newest value stays even if it alone is too heavy, since its caller is about to use it.
    private void EvictToCapacity()
    {
        while (_weight > capacity && _byUse.Count > 1)
        {
            var leastRecent = _byUse.First!.Value;
            _byUse.RemoveFirst();
            _entries.Remove(leastRecent.Key);
            _weight -= leastRecent.Weight;
        }
    }
}
