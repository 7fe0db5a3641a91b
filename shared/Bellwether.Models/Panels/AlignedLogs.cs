using System.Collections.Concurrent;
using Bellwether.Core.Numerics;

namespace Bellwether.Models.Panels;

/// <summary>One signal in every location, on one time axis, with the course that they share.</summary>
internal sealed class AlignedLogs
{
    private readonly ConcurrentDictionary<int, float[]> _shared = new();

    /// <param name="parts">The series that are no total of others.</param>
    public AlignedLogs(IReadOnlyList<LogSeries?> series, IReadOnlyList<LogSeries> parts)
    {
        Series = series;
        Parts = parts;
        Course = parts.Count > 1 ? SharedCourse(parts) : null;
    }

    /// <summary>Null for a location that has no value.</summary>
    public IReadOnlyList<LogSeries?> Series { get; }

    public IReadOnlyList<LogSeries> Parts { get; }

    /// <summary>The running sum of the locations' mean change; null if there is only one.</summary>
    public LogSeries? Course { get; }

    /// <summary>Inputs that are the same for every location at one index, worked out once.</summary>
    public float[] SharedAt(int index, Func<AlignedLogs, int, float[]> write) =>
        _shared.GetOrAdd(index, at => write(this, at));

    // A change in a count of n has a variance of about 2/n from chance, and is weighted against that.
    private static LogSeries SharedCourse(IReadOnlyList<LogSeries> parts)
    {
        var length = parts[0].Logs.Length;
        var (changes, isReported) = (new Moments[length], new bool[length]);
        foreach (var part in parts)
        {
            for (var i = 0; i < length; i++)
            {
                isReported[i] |= part.Has(i);
                if (part.Has(i) && part.Has(i - 1))
                {
                    var chance = part.IsCount ? 2 / (part.Layout.Unit * (part.Values[i] + part.Values[i - 1]) + 2) : 0;
                    changes[i].Add(part.Logs[i] - part.Logs[i - 1], 1 / (0.03 + chance));
                }
            }
        }

        var sum = 0.0;
        double[] logs =
        [
            .. changes.Select(change => sum += change.Mean.Or(0)).Select((log, i) => isReported[i] ? log : double.NaN),
        ];
        return new(parts[0].Layout, logs, logs, offset: 0, isCount: false);
    }
}
