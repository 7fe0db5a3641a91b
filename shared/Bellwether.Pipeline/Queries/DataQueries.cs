using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Writing;
using Bellwether.Models;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Storage.Releases;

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
    string? Disease,
    bool Stale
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
    private static readonly SnapshotCache<HashSet<string>> Totals = new();

    /// <summary>For a US state, its postal code.</summary>
    public string? Abbreviation { get; init; }

    public static LocationSummary Of(Snapshot snapshot, string code, string? signal)
    {
        var place = snapshot.PlaceOf(code);
        var series = signal is null ? null : snapshot.Published(signal, snapshot.StepsOf(signal)[0])[code];
        double? value = series?.Newest is { } newest ? series[newest] : null;
        var totals = Totals.Get(snapshot, () => snapshot.Places.TotalsAmong(DataQueries.Locations(snapshot)));
        return new(code, place.Name, place.Population, value, place.Parent, place.Group, totals.Contains(code))
        {
            Abbreviation = snapshot.Profile.Places is UsPlaces ? UsStates.WithCode(code)?.Postal : null,
        };
    }
}

internal sealed record PublishedForecast(TargetName Target, ModelName Model, Step Step, bool RunsScenarios);

/// <param name="Stale">Whether all that it measures of a disease has stopped coming.</param>
/// <param name="Damage">What is lost or unreadable, if anything. The signals may then be missing.</param>
internal sealed record DatasetSummary(
    string Name,
    DayOfWeek WeekEnd,
    Level Level,
    bool Simulated,
    IReadOnlyList<SignalSummary> Signals,
    IReadOnlyList<string> StaticValues,
    IReadOnlyList<PublishedForecast> Forecasts,
    string Profile,
    bool Finished,
    bool Stale,
    IReadOnlyList<string>? Damage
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
                described.Disease,
                snapshot.IsStale(signal, step, observed.Max(values => values.Series.Newest))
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
        var present = await archives.Datasets.Contents.HashesAsync(cancel);
        List<DatasetSummary> summaries = [];
        foreach (var dataset in await archives.Datasets.ListAsync(cancel))
        {
            summaries.Add(await SummaryAsync(dataset, present, cancel));
        }

        return summaries;
    }

    // Damage stays within its dataset, whose stored forecasts can still be served.
    private async Task<DatasetSummary> SummaryAsync(Dataset dataset, HashSet<string> present, CancellationToken cancel)
    {
        var (name, weekEnd, level, simulated) = dataset;
        var summary = new DatasetSummary(
            name,
            weekEnd,
            level,
            simulated,
            [],
            [],
            [],
            archives.Datasets.ProfileOf(dataset).Name,
            dataset.IsFinished,
            false,
            null
        );
        List<string> damage = [];
        try
        {
            var keys = (await archives.Runs.KeysAsync(name, cancel))
                .OrderBy(key => key.Target)
                .ThenBy(key => ModelCatalog.Preference(key.Model, key.Step));
            summary = summary with
            {
                Forecasts =
                [
                    .. keys.Select(key => new PublishedForecast(
                        key.Target,
                        key.Model,
                        key.Step,
                        ModelCatalog.Ours(key.Model)?.RunsScenarios == true
                    )),
                ],
            };
            damage.AddRange(await LostAsync(name, present, cancel));
            var snapshot = await archives.SnapshotAsync(name, null, cancel);
            var signals = Signals(snapshot);
            var outcomes = signals.Where(signal => snapshot.Catalog[signal.Name].IsOutcome).ToList();
            summary = summary with
            {
                Signals = signals,
                StaticValues = [.. snapshot.Statics.Keys.Order(StringComparer.Ordinal)],
                Forecasts = [.. summary.Forecasts.OrderBy(forecast => LikelyTargets.Rank(snapshot, forecast.Target))],
                Stale = signals.Count > 0 && (outcomes.Count > 0 ? outcomes : signals).All(signal => signal.Stale),
            };
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            damage.Add(fault.Message);
        }

        return damage.Count > 0 ? summary with { Damage = [.. damage.Distinct()] } : summary;
    }

    // An ingest may have come since the blobs were listed, so each that seems lost is looked for again.
    private async Task<IEnumerable<string>> LostAsync(
        DatasetName dataset,
        HashSet<string> present,
        CancellationToken cancel
    )
    {
        const int MostNamed = 10;
        var unlisted = (await archives.Datasets.CatalogueAsync(dataset, cancel)).Releases.Where(entry =>
            !present.Contains(entry.Hash)
        );
        var lost = unlisted
            .ToAsyncEnumerable()
            .Where(async (entry, token) => !await archives.Store.HasBlobAsync(entry.Blob(), token));
        return await lost.Take(MostNamed).Select(entry => ReleaseBlobs.Damaged(entry).Message).ToListAsync(cancel);
    }
}
