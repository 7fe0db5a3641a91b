using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Nowcasting;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Detection;

/// <summary>A recent period's value and what was expected of it.</summary>
internal sealed record RecentValue(DateOnly Date, double Observed, double Expected, Surprise? Surprise)
{
    /// <summary>The share of its period that should have been reported by now. Both values are of that much.</summary>
    public double KnownShare { get; init; } = 1;
}

/// <param name="Recent">Its last periods that could be judged, oldest first. The finding is of the last.</param>
internal sealed record Judgement(Finding Finding, IReadOnlyList<RecentValue> Recent);

/// <summary>Holds each location's newest value of a signal against what was expected.</summary>
internal sealed class Detector(Snapshot snapshot, Signal signal, Step step, DetectionSettings settings)
{
    private static readonly SnapshotCache<(string Signal, Step), IReadOnlyDictionary<string, Judgement>> Judgements =
        new();

    private readonly IReadOnlyDictionary<string, Series> _reviewed = snapshot.Reviewed(signal.Name, step);

    /// <summary>
    /// By location, with the dataset's own settings. One with too few values, or none of late, is left out.
    /// </summary>
    public static IReadOnlyDictionary<string, Judgement> Of(Snapshot snapshot, string signal, Step step) =>
        Judgements.Get(snapshot, (signal, step), () =>
            new Detector(snapshot, snapshot.Catalog[signal], step, snapshot.Dataset.DetectionOrUsual()).Judge()
        );

    /// <summary>An older surprise has little hold on a forecast, and an older value is no news.</summary>
    public static int RecentPeriodsBy(Step step) => step == Step.Day ? 21 : 8;

    /// <summary>
    /// A suppressed count stands at half its bound, as it does for the models. A negative one is a correction, and NaN.
    /// </summary>
    public static double Usable(double value) =>
        Series.BoundOf(value) is { } most ? Math.Ceiling(most / 2.0)
        : value >= 0 ? value
        : double.NaN;

    /// <param name="until">The last date that is read; null for all.</param>
    public IReadOnlyDictionary<string, Judgement> Judge(DateOnly? until = null)
    {
        var values = _reviewed.ToDictionary(pair => pair.Key, pair => pair.Value.Until(until ?? pair.Value.End));
        if (values.Values.Max(series => series.Newest) is not { } newest)
        {
            return new Dictionary<string, Judgement>();
        }

        var dates = DatesTo(newest, values.Values.Min(series => series.Start));
        var judge = new Verdicts(signal, step, settings);
        var judgements =
            from like in values.Keys.Order(StringComparer.Ordinal).GroupBy(KindOfPlace)
            let places = like.AsParallel()
                .AsOrdered()
                .Select(location => Counted(location, values[location], dates))
                .ToList()
            from place in places.Zip(PlaceMonitor.Follow(places, step, RecentPeriodsBy(step)))
            let location = place.First.Location
            where
                place.Second is [.., var last] && last.Index == Array.FindLastIndex(place.First.Counts, double.IsFinite)
            select judge.Of(place.First, snapshot.PlaceOf(location).Name ?? location, place.Second, dates);
        return judgements.ToDictionary(judgement => judgement.Finding.Location.Value);
    }

    private (int Depth, string? Group) KindOfPlace(string location) =>
        (snapshot.Places.AncestorsOf(location).Count(), snapshot.PlaceOf(location).Group);

    private List<DateOnly> DatesTo(DateOnly newest, DateOnly oldest)
    {
        var leftOut = settings.LeftOut.Sum(range => (long)step.Between(range.From, range.To) + 1);
        var needed = PlaceMonitor.PeriodsFollowed + Cycle.Reach(step) + leftOut;
        var count = (int)Math.Min(needed, step.Between(oldest, newest) + 1);
        return [.. Enumerable.Range(1 - count, count).Select(periods => step.Add(newest, periods))];
    }

    private CountedSeries Counted(string location, Series series, List<DateOnly> dates)
    {
        var values = dates.ConvertAll(date => Usable(series[date]));
        var unit = signal.IsAdditive ? 1 : CountedSeries.UnitOfRate(values);
        double[] counts = [.. values.Select(value => value / unit)];

        var comparable = snapshot.WithoutOlderBreaks(signal.Name, location, series.Map((_, value) => Usable(value)));
        var ranges = settings.LeftOut.Where(range => range.AppliesTo(signal.Name, location)).ToList();
        var ordinary = dates.Select(date =>
            ranges.Exists(range => range.Touches(step, date)) ? double.NaN : comparable[date] / unit
        );

        var known = dates.ConvertAll(snapshot.KnownSharesOf(signal.Name, step, location).Invoke);
        var counted = new CountedSeries(
            location,
            unit,
            counts,
            [.. ordinary],
            [.. known.Select(each => each.Share)],
            new double[counts.Length]
        );
        for (var index = 0; index < counts.Length; index++)
        {
            if (!known[index].IsTelling)
            {
                PassOver(counted, index);
            }
            else if (known[index] != KnownShare.All && counts[index] > 0)
            {
                var reported = signal.IsAdditive ? counts[index] : 100;
                counted.ShareErrors[index] = Math.Min(
                    1,
                    Math.Sqrt(known[index].Excess * KnownShare.ScaleOfExcess(reported / known[index].Share)) / reported
                );
            }
        }

        return counted;
    }

    // A period that has hardly been reported teaches nothing. It is judged only if it is already above those before it.
    private static void PassOver(CountedSeries series, int index)
    {
        const int PeriodsBefore = 14;
        var before = series.Ordinary.Take(index).Where(double.IsFinite).TakeLast(PeriodsBefore).DefaultIfEmpty();
        series.Counts[index] = series.Counts[index] > before.Max() ? series.Counts[index] : double.NaN;
        (series.Ordinary[index], series.KnownShares[index]) = (double.NaN, 1);
    }
}
