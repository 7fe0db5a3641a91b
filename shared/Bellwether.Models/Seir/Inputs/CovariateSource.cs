using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir.Inputs;

/// <summary>
/// Reads covariates from a snapshot, in their own units. A place that lacks one takes its parent's; NaN is what nobody
/// reported.
/// </summary>
internal sealed class CovariateSource(Snapshot snapshot, SeirDesign design, DateOnly first, DateOnly newest)
{
    /// <summary>
    /// Ends the name of a static value that is a count, to be divided by the population. A place without one gets the
    /// sum of its parts'.
    /// </summary>
    public const string PerHead = "/population";

    private static readonly SnapshotCache<string, (Dictionary<string, double> ByPlace, double Median)> StaticValues =
        new();

    private static readonly Series Empty = new(new(2000, 1, 1), Step.Day, []);

    public Snapshot Snapshot => snapshot;

    public string WeeklyTarget => design.WeeklyTarget!;

    /// <summary>The running total of the signal that has a role, or the signal itself if it is a census.</summary>
    public Series Daily(Role role, string location) =>
        design.SignalOf(role) is { } signal
            ? snapshot.Clean(signal.Total ?? signal.Name, Step.Day).GetValueOrDefault(location)?.Series ?? Empty
            : Empty;

    /// <summary>
    /// A weekly signal with its newest weeks corrected for late reports, and without the weeks that are not comparable.
    /// </summary>
    /// <param name="role">Null for the target.</param>
    public Series Weekly(Role? role, string location) =>
        design.SignalOf(role) is { } signal
            ? snapshot.Comparable(signal.Name).GetValueOrDefault(location) ?? Empty
            : Empty;

    public DateOnly LastWeekEnd(DateOnly date) => date.AddDays(-6).EndOfWeek(snapshot.Dataset.WeekEnd);

    public DateOnly LastKnown(Covariate covariate) =>
        covariate.Kind == CovariateKind.External
        && External(covariate.Name).Values.Max(cleaned => cleaned.Series.Newest) is { } last
        && last < newest
            ? last
            : newest;

    public Func<DateOnly, double> ValuesOf(Covariate covariate, string location)
    {
        switch (covariate.Kind)
        {
            case CovariateKind.Static:
                var value = StaticOf(covariate.Name, location);
                return _ => value;
            case CovariateKind.Calendar:
                return CalendarCovariates.ValuesOf(covariate);
            case CovariateKind.Own:
                return Filled(OwnCovariates.Named(covariate.Name).ValuesOf(this, location), fillBackward: false);
            default:
                var all = External(covariate.Name);
                var place = all.GetValueOrDefault(location)?.Series.Newest is null
                    ? snapshot.PlaceOf(location).Parent ?? location
                    : location;
                var series = all.GetValueOrDefault(place)?.Series ?? Empty;
                var before = series.Until(first).Known.Select(point => point.Value).LastOrDefault(double.NaN);
                return Filled(date => date == first ? before : series[date], fillBackward: true);
        }
    }

    private IReadOnlyDictionary<string, Cleaned> External(string signal) =>
        snapshot.Clean(signal, snapshot.StepsOf(signal) is [var finest, ..] ? finest : Step.Day);

    // Census figures span orders of magnitude, so they enter as asinh(value / median): linear near zero and logarithmic
    // far from it.
    private double StaticOf(string name, string location)
    {
        var (values, median) = StaticValues.Get(snapshot, name, () =>
        {
            var perHead = name.EndsWith(PerHead, StringComparison.Ordinal);
            var given = snapshot.Statics.GetValueOrDefault(perHead ? name[..^PerHead.Length] : name) ?? [];
            var parents = given
                .Where(pair => perHead && snapshot.PlaceOf(pair.Key).Parent is not null)
                .AggregateBy(pair => snapshot.PlaceOf(pair.Key).Parent!, 0.0, (sum, pair) => sum + pair.Value);
            var byPlace = given
                .UnionBy(parents, pair => pair.Key)
                .ToDictionary(
                    pair => pair.Key,
                    pair => perHead ? pair.Value / (snapshot.PlaceOf(pair.Key).Population ?? double.NaN) : pair.Value
                );
            return (byPlace, Sample.Median(byPlace.Values));
        });
        var value = values
            .GetValueOrDefault(
                location,
                values.GetValueOrDefault(snapshot.PlaceOf(location).Parent ?? location, double.NaN)
            )
            .Or(median);
        return Math.Asinh(median == 0 ? value : value / Math.Abs(median));
    }

    private Func<DateOnly, double> Filled(Func<DateOnly, double> valueOn, bool fillBackward)
    {
        var last = double.NaN;
        var forward = Series.Build(first, newest, Step.Day, date => last = valueOn(date).Or(last));
        var earliest = fillBackward
            ? forward.Known.Select(point => point.Value).FirstOrDefault(double.NaN)
            : double.NaN;
        return date => forward[date < newest ? date : newest].Or(earliest);
    }
}
