using Bellwether.Core.Signals;

namespace Bellwether.Core.Cleaning;

/// <summary>A series being cleaned, with the record of what has been done to it.</summary>
internal sealed class Draft(Series raw)
{
    private readonly List<Change> _changes = [];

    public double[] Values { get; } = raw.Values.ToArray();

    public IReadOnlyList<Change> Changes => _changes;

    public Series Series => new(raw.Start, raw.Step, Values);

    public void Set(int index, double value, ChangeKind kind, string note)
    {
        _changes.Add(new(raw.DateAt(index), kind, OrNull(raw.Values[index]), OrNull(value), note));
        Values[index] = value;
    }

    /// <summary>
    /// The values from <paramref name="from"/> up to but not including <paramref name="to"/>, as far as the series
    /// reaches.
    /// </summary>
    public ArraySegment<double> Between(int from, int to)
    {
        var start = Math.Clamp(from, 0, Values.Length);
        return new(Values, start, Math.Clamp(to, start, Values.Length) - start);
    }

    /// <summary>
    /// The runs of neighbouring values that meet a condition, each as its first index and the index after its last.
    /// </summary>
    public IEnumerable<(int Start, int End)> Runs(Func<double, bool> condition)
    {
        for (var i = 0; i < Values.Length; i++)
        {
            var start = i;
            while (i < Values.Length && condition(Values[i]))
            {
                i++;
            }

            if (i > start)
            {
                yield return (start, i);
            }
        }
    }

    private static double? OrNull(double value) => double.IsNaN(value) ? null : value;
}
