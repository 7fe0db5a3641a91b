using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;

namespace Bellwether.Pipeline.Queries;

/// <param name="Missing">Steps with no value, from the location's first date to the signal's newest.</param>
/// <param name="RevisionCurve">
/// How many times its reported value the newest week, the one before and the one before that are expected to settle at.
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
        var correction = ReportingCorrection.Learnt(snapshot, signal, step);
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
            correction?.ReleasesCompared ?? 0,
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

        double[]? Curve(string? location) =>
            correction is null
                ? null
                :
                [
                    .. Enumerable
                        .Range(0, ReportingCorrection.Lags)
                        .Select(lag => Text.Significant(correction.Factor(location, lag), 5)),
                ];
    }
}
