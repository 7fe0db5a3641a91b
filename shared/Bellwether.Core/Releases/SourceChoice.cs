using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Releases;

/// <summary>
/// Lays each source's releases of a signal over each other, and chooses one source for each location.
/// </summary>
internal sealed class SourceChoice(DescribedDataset described, SignalCatalog catalog, DateOnly asOf)
{
    /// <param name="streams">Of the signal and the forms that it derives from.</param>
    public Dictionary<string, Observed> Observe(IEnumerable<ReleaseStream> streams, string signal, Step step)
    {
        var candidates =
            from stream in streams
            where step.CanBeMadeFrom(stream.Key.Step)
            let isRevised = stream.Key.BackdateDays is not null
            group stream by (stream.Key.Source, IsRevised: isRevised, stream.Key.Step, stream.Key.Signal) into source
            let key = source.Key
            orderby key.IsRevised, described.Profile.RankOf(key.Source), key.Step != step, key.Signal != signal
            from observed in AsDescribed(Merge(source), catalog[key.Signal])
            select observed;
        return candidates
            .GroupBy(pair => pair.Location, pair => pair.Observed)
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .ToDictionary(group => group.Key, group => Choose([.. group], step));
    }

    // Sources are compared at the step asked for: days that end on a Friday leave that whole week unreported.
    private Observed Choose(IReadOnlyList<Observed> inOrder, Step step)
    {
        if (inOrder is [var only])
        {
            return only;
        }

        var weekEnd = described.Dataset.WeekEnd;
        var ends = inOrder.Select(observed => observed.As(observed.Signal, step, weekEnd).Newest).ToList();
        var tooOld = ends.Max()?.AddDays(-Sources.DaysBehindToYield);
        return inOrder[Math.Max(0, ends.FindIndex(end => end > tooOld))];
    }

    // A source has several streams of a signal only where its files were backdated by different delays.
    private List<(string Location, Observed Observed)> Merge(IEnumerable<ReleaseStream> streams)
    {
        Dictionary<string, Observed> merged = [];
        foreach (var stream in streams)
        {
            var (backdate, signal) = (stream.Key.BackdateDays, catalog[stream.Key.Signal]);
            foreach (var (location, whole) in stream.Overlay.Series)
            {
                var known = whole.Until(asOf.AddDays(-(backdate ?? 0)));
                if (known.Count == 0)
                {
                    continue;
                }

                var series = merged.TryGetValue(location, out var under)
                    ? Series.Overlay([under.Series, known])
                    : known;
                var released = stream.Dates[stream.Overlay.LastRelease[location]]
                    ?? series.Newest?.AddDays(backdate ?? 0);
                merged[location] = new(signal, series, stream.Key.Source, released, backdate is not null);
            }
        }

        return [.. merged.Select(pair => (pair.Key, pair.Value))];
    }

    private static IEnumerable<(string Location, Observed Observed)> AsDescribed(
        List<(string Location, Observed Observed)> locations,
        Signal signal
    )
    {
        if (
            (signal.Absent == Absent.Missing && !signal.Restarts)
            || locations.Max(each => each.Observed.Series.Newest) is not { } newest
        )
        {
            return locations;
        }

        var first = locations.Min(each => each.Observed.Series.Start);
        return from each in locations
            let series = signal.Restarts ? Derivation.WithoutRestarts(each.Observed.Series) : each.Observed.Series
            select (each.Location, each.Observed with { Series = WithAbsentRows(series, signal, first, newest) });
    }

    // Where no row means no events, that holds for all of the source's dates. Where it means no report, the periods
    // after a location's last row are still to be reported.
    private static Series WithAbsentRows(Series series, Signal signal, DateOnly first, DateOnly newest)
    {
        if (signal.Absent == Absent.Missing)
        {
            return series;
        }

        var start = signal is { Absent: Absent.Zero, Measure: not Measure.Total } ? first : series.Start;
        var end = signal.Absent == Absent.Zero ? newest : series.Newest ?? series.End;
        var whole = Series.Build(start, end, series.Step, date => series[date]);
        var values = whole.Values.ToArray();
        foreach (
            var gap in Gap.In(whole, Series.IsAbsent)
                .Where(gap => signal.IsAbsentChosen || gap.CouldMean(signal.Absent))
        )
        {
            values.AsSpan(gap.Start, gap.Length).Fill(signal.Measure == Measure.Total ? gap.Before : 0);
        }

        return new(start, series.Step, values);
    }
}
