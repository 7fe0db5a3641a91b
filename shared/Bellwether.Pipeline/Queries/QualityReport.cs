using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;

namespace Bellwether.Pipeline.Queries;

/// <param name="Missing">Steps with no value, from the location's first date to the signal's newest.</param>
/// <param name="RevisionCurve">
/// How many times its first report the location's newest period has become, in past releases; then the same for the
/// period before, and so on. It is left out where nothing had been reported.
/// </param>
internal sealed record LocationQuality(
    string Location,
    string Source,
    DateOnly? NewestDatum,
    int Missing,
    IReadOnlyList<double>? RevisionCurve,
    IReadOnlyList<Change> Changes
);

/// <param name="ChangeCounts">How many values cleaning changed, by kind.</param>
/// <param name="Scale">
/// The range, mean and standard deviation of the cleaned values: what scaling it as a covariate starts from.
/// </param>
/// <param name="RevisionCurve">
/// The curve of all locations together, learnt from <paramref name="ReleasesCompared"/> earlier releases.
/// </param>
internal sealed record SignalQuality(
    string Signal,
    Step Step,
    IReadOnlyDictionary<string, int> ChangeCounts,
    Scale Scale,
    int ReleasesCompared,
    IReadOnlyList<double>? RevisionCurve,
    IReadOnlyList<LocationQuality>? Locations
);

/// <summary>What cleaning did to a snapshot, and how its sources revise their figures.</summary>
internal sealed record QualityReport(
    DatasetName Dataset,
    DateOnly AsOf,
    bool Simulated,
    IReadOnlyList<SignalQuality> Signals,
    string? Next = null
)
{
    /// <param name="detailed">Whether each location is reported, with every change.</param>
    public static SignalQuality Of(
        Snapshot snapshot,
        string signal,
        Step step,
        IReadOnlyList<string> locations,
        bool detailed
    )
    {
        var (observed, cleaned) = (snapshot.Observe(signal, step), snapshot.Clean(signal, step));
        var triangle = snapshot.NowcasterOf(signal, step) is { IsAssumed: false } learnt ? learnt.Triangle : null;
        var newest = observed.Values.Max(values => values.Series.Newest);
        return new(
            signal,
            step,
            locations
                .SelectMany(location => cleaned[location].Changes)
                .CountBy(change => change.Kind)
                .OrderBy(kind => kind.Key)
                .ToDictionary(kind => kind.Key.Name(), kind => kind.Value),
            Scale.Of(cleaned.Values.SelectMany(values => values.Series.Known).Select(point => point.Value)),
            triangle?.Releases.Count ?? 0,
            Curve(null),
            detailed ? [.. locations.Select(Describe)] : null
        );

        LocationQuality Describe(string location)
        {
            var series = observed[location].Series;
            var expected = Math.Max(0, series.Step.Between(series.Start, newest ?? series.End) + 1);
            return new(
                location,
                observed[location].Source,
                series.Newest,
                expected - series.Known.Count(),
                Curve(location),
                cleaned[location].Changes
            );
        }

        double[]? Curve(string? location)
        {
            const int FewestLags = 3;
            var lags = triangle is null ? 0 : Math.Max(FewestLags, triangle.OpenLags);
            var rises = Enumerable.Range(0, lags).Select(lag => triangle!.RiseAt(lag, location)).ToList();
            return rises is [not null, ..] ? [.. rises.Select(rise => Text.Significant(rise ?? 1, 5))] : null;
        }
    }
}
