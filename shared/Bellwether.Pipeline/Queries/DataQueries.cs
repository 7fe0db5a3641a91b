using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Formats.Writing;
using Bellwether.Models;
using Bellwether.Pipeline.Ingesting;

namespace Bellwether.Pipeline.Queries;

internal sealed record SignalSummary(
    string Name,
    Step Step,
    int Locations,
    IReadOnlyList<string> Sources,
    DateOnly? NewestDatum,
    DateOnly? NewestRelease,
    bool RevisedData,
    Measure Measure,
    Role Role,
    Absent Absent,
    string? Unit,
    double? Ceiling,
    string? Disease
);

/// <param name="IsTotal">Whether it contains another of the dataset's locations, and so is left out of scores.</param>
/// <param name="NewestValue">Of the signal that was asked for.</param>
internal sealed record LocationSummary(
    string Code,
    string? Name,
    double? Population,
    double? NewestValue,
    string? Parent,
    string? Group,
    bool IsTotal
)
{
    public static LocationSummary Of(Snapshot snapshot, string code, string? signal)
    {
        var place = snapshot.PlaceOf(code);
        var series = signal is null ? null : snapshot.Published(signal, snapshot.StepsOf(signal)[0])[code];
        double? value = series?.Newest is { } newest ? series[newest] : null;
        var totals = snapshot.Remember(nameof(LocationSummary), () =>
            snapshot.Places.TotalsAmong(DataQueries.Locations(snapshot))
        );
        return new(code, place.Name, place.Population, value, place.Parent, place.Group, totals.Contains(code));
    }
}

internal sealed record PublishedForecast(TargetName Target, ModelName Model, Step Step, bool RunsScenarios);

internal sealed record DatasetSummary(
    string Name,
    DayOfWeek WeekEnd,
    Level Level,
    bool Simulated,
    IReadOnlyList<SignalSummary> Signals,
    IReadOnlyList<string> StaticValues,
    IReadOnlyList<PublishedForecast> Forecasts,
    string Profile
);

/// <param name="Sources">The one source used for each location.</param>
internal sealed record ObservationsView(
    DatasetName Dataset,
    string Signal,
    Step Step,
    DateOnly AsOf,
    bool Simulated,
    bool RevisedData,
    IReadOnlyDictionary<string, string> Sources,
    IReadOnlyList<Observation> Observations,
    string? Next = null
);

/// <summary>What a dataset holds.</summary>
internal sealed class DataQueries(Archives archives)
{
    public static IReadOnlyList<SignalSummary> Signals(Snapshot snapshot) =>
        [
            .. from signal in snapshot.Signals
            let step = snapshot.StepsOf(signal)[0]
            let observed = snapshot.Observe(signal, step).Values.ToList()
            let described = snapshot.Catalog[signal]
            select new SignalSummary(
                signal,
                step,
                observed.Count,
                [.. observed.Select(values => values.Source).Distinct().Order(StringComparer.Ordinal)],
                observed.Max(values => values.Series.Newest),
                observed.Max(values => values.NewestRelease),
                observed.Any(values => values.Revised),
                described.Measure,
                described.Role,
                described.Absent,
                described.Unit,
                described.Ceiling,
                described.Disease
            ),
        ];

    public static IReadOnlyList<string> Locations(Snapshot snapshot) =>
        [
            .. snapshot
                .Signals.SelectMany(signal => snapshot.LocationsOf(signal, snapshot.StepsOf(signal)[^1]))
                .Union(snapshot.LocationsOf("", Step.Week))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>
    /// The step asked for, or else the finest that the data have; and the one location asked for, or else all.
    /// </summary>
    public static (Step Step, IReadOnlyList<string> Locations) Scope(
        Snapshot snapshot,
        string signal,
        Step? step,
        string? location
    )
    {
        var steps = snapshot.Require(signal, "signal");
        var chosen = steps.Contains(step ?? steps[0])
            ? step ?? steps[0]
            : throw BellwetherException.WrongCall(
                "step",
                $"{signal} comes only by {string.Join(" or ", steps.Select(Text.Name))}."
            );
        var all = snapshot.LocationsOf(signal, chosen);
        return (
            chosen,
            [
                .. (location is null ? all : [snapshot.Profile.Places.Find(location, all)]).Where(
                    snapshot.Observe(signal, chosen).ContainsKey
                ),
            ]
        );
    }

    /// <summary>
    /// A signal's values as published. Missing values have no row. The newest weeks also carry where they are expected
    /// to settle.
    /// </summary>
    public static ObservationsView Observations(
        Snapshot snapshot,
        string signal,
        Step step,
        IReadOnlyList<string> locations
    )
    {
        var (observed, published) = (snapshot.Observe(signal, step), snapshot.Published(signal, step));

        var rows =
            from location in locations
            let nowcasts = snapshot.NowcastsOf(signal, step, location) ?? []
            from point in published[location].Known
            select new Observation(
                location,
                point.Date,
                point.Value,
                nowcasts.FirstOrDefault(nowcast => nowcast.Date == point.Date)?.Expected
            );
        var (dataset, revised) = (snapshot.Dataset, locations.Any(location => observed[location].Revised));
        return new(
            dataset.Name,
            signal,
            step,
            snapshot.AsOf,
            dataset.Simulated,
            revised,
            locations.ToDictionary(code => code, code => observed[code].Source),
            [.. rows]
        );
    }

    public async Task<IReadOnlyList<DatasetSummary>> DatasetsAsync(CancellationToken cancel)
    {
        List<DatasetSummary> summaries = [];
        foreach (var (name, weekEnd, level, simulated) in await archives.Datasets.ListAsync(cancel))
        {
            var snapshot = await archives.SnapshotAsync(name, null, cancel);
            var keys = (await archives.Runs.KeysAsync(name, cancel))
                .OrderBy(key => LikelyTargets.Rank(snapshot, key.Target))
                .ThenBy(key => key.Target)
                .ThenBy(key => ModelCatalog.Preference(key.Model, key.Step))
                .Select(key => new PublishedForecast(
                    key.Target,
                    key.Model,
                    key.Step,
                    ModelCatalog.Named(key.Model).RunsScenarios
                ));
            summaries.Add(
                new(
                    name,
                    weekEnd,
                    level,
                    simulated,
                    Signals(snapshot),
                    [.. snapshot.Statics.Keys.Order(StringComparer.Ordinal)],
                    [.. keys],
                    snapshot.Profile.Name
                )
            );
        }

        return summaries;
    }
}
