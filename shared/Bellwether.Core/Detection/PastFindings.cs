using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;

namespace Bellwether.Core.Detection;

/// <summary>Judges each period of a range as it would have been on its first release.</summary>
internal static class PastFindings
{
    /// <summary>Where that release held later periods too, they are not read.</summary>
    public static IReadOnlyList<Finding> Of(Snapshot snapshot, string target, DateOnly start, DateOnly end)
    {
        var step = snapshot.Require(target, "target")[0];
        var signal = snapshot.Catalog[snapshot.Catalog.CountOf(target)];
        return
        [
            .. FirstReleases(snapshot, signal.Name, step, start, end)
                .AsParallel()
                .AsOrdered()
                .SelectMany(first =>
                    new Detector(first.Then, signal, step, snapshot.Dataset.DetectionOrUsual())
                        .Judge(until: first.Period)
                        .Values.Select(judgement => judgement.Finding)
                        .Where(finding => finding.Date == first.Period && first.Locations.Contains(finding.Location))
                ),
        ];
    }

    private static IEnumerable<FirstRelease> FirstReleases(
        Snapshot snapshot,
        string signal,
        Step step,
        DateOnly start,
        DateOnly end
    )
    {
        var waiting = (
            from pair in snapshot.Reviewed(signal, step)
            from index in Enumerable.Range(0, pair.Value.Count)
            let period = pair.Value.DateAt(index)
            where period >= start && period <= end && IsReported(pair.Value.Values[index])
            group pair.Key by period
        ).ToDictionary(period => period.Key, period => period.ToHashSet());
        var streams = snapshot.StreamsOf(signal).ToList();
        var dated = streams.SelectMany(stream => stream.Dates).OfType<DateOnly>();
        var backdated = streams
            .Select(stream => stream.Key.BackdateDays)
            .OfType<int>()
            .SelectMany(days => waiting.Keys.Select(period => period.AddDays(days)));
        var days = dated.Concat(backdated).Append(snapshot.AsOf).Where(day => day >= start).Distinct().Order().ToList();
        foreach (var day in days.TakeWhile(_ => waiting.Count > 0))
        {
            var then = snapshot.EarlierOnce(day);
            var known = then.Reviewed(signal, step);
            foreach (var (period, locations) in waiting.Where(pair => pair.Key <= day).OrderBy(pair => pair.Key))
            {
                var arrived = locations.Where(code => known.TryGetValue(code, out var own) && IsReported(own[period]));
                var first = new FirstRelease(then, period, [.. arrived]);
                locations.ExceptWith(first.Locations);
                if (locations.Count == 0)
                {
                    waiting.Remove(period);
                }

                if (first.Locations.Count > 0)
                {
                    yield return first;
                }
            }
        }

        static bool IsReported(double value) => !double.IsNaN(Detector.Usable(value));
    }

    private sealed record FirstRelease(Snapshot Then, DateOnly Period, HashSet<string> Locations);
}
