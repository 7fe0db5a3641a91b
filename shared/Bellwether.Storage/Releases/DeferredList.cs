using System.Collections;

namespace Bellwether.Storage.Releases;

/// <summary>A list that is read when first needed. A failure is not remembered, so a repair takes effect.</summary>
internal sealed class DeferredList<T>(Func<IReadOnlyList<T>> read) : IReadOnlyList<T>
{
    private IReadOnlyList<T>? _items;
    private object? _lock;

    public int Count => Items.Count;

    private IReadOnlyList<T> Items => LazyInitializer.EnsureInitialized(ref _items, ref _lock, read);

    public T this[int index] => Items[index];

    public IEnumerator<T> GetEnumerator() => Items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
