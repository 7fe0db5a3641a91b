using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Formats.Geography;
using Bellwether.Models;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Queries;

/// <summary>Which stored run is meant: the one with this id, or else the newest published by the best model.</summary>
internal sealed record RunQuery(
    DatasetName Dataset,
    TargetName? Target = null,
    ModelName? Model = null,
    Step? Step = null,
    DateOnly? ReferenceDate = null,
    string? Run = null
)
{
    /// <summary>False for a caller who is no editor, to whom a draft is not there.</summary>
    public bool SeesDrafts { get; init; } = true;
}

/// <param name="Next">The location at which the next page starts, if there is one.</param>
internal sealed record RunPage<T>(RunHeader Header, IReadOnlyList<Packed<T>> Rows, string? Next)
{
    public RunPage(RunHeader header, IEnumerable<T> rows)
        : this(header, [.. rows.Select(row => new Packed<T>(() => Task.FromResult(row)))], null) { }

    public Task<T[]> ReadAllAsync() => Task.WhenAll(Rows.Select(row => row.UnpackAsync()));
}

internal sealed record RunSummary(string Run, DateOnly ReferenceDate, DateOnly AsOf, string ModelVersion);

internal sealed record RunsView(
    DatasetName Dataset,
    TargetName Target,
    ModelName Model,
    Step Step,
    IReadOnlyList<RunSummary> Runs
);

internal sealed class RunQueries(Archives archives)
{
    /// <summary>A run's header as it is stored.</summary>
    public async Task<RunHeader> ByIdAsync(DatasetName dataset, string id, CancellationToken cancel)
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        return await archives.Runs.FindAsync(dataset, id, cancel) ?? throw NoRun(dataset, id);
    }

    /// <summary>A run's header, with warnings of what has happened since it was made.</summary>
    public async Task<RunHeader> FindAsync(RunQuery query, CancellationToken cancel)
    {
        if (query.Run is { } id)
        {
            var found = await ByIdAsync(query.Dataset, id, cancel);
            return found.Use == RunUse.Draft && !query.SeesDrafts
                ? throw NoRun(query.Dataset, id)
                : await WithRetractionsAsync(found.Warning(found.Withdrawal?.InWords()), cancel);
        }

        var keys = await KeysAsync(query, cancel);
        List<RunHeader> runs = [];
        foreach (var key in keys)
        {
            if (await archives.Runs.NewestAsync(key, query.ReferenceDate, cancel) is { } run)
            {
                runs.Add(run);
            }
        }

        // The best model's run stands until it is over a week behind another's, as it would be after failing every
        // night.
        var good = await runs.ToAsyncEnumerable().Where(archives.Runs.HasForecastsAsync).ToListAsync(cancel);
        var newest = good.Max(run => (DateOnly?)run.AsOf);
        var retired = await new ModelLifeCycle(archives).RetiredAsync(query.Dataset, cancel);
        var ranked = runs.OrderBy(run =>
            (retired.Contains(ForecastKey.Of(run)), !good.Contains(run), run.AsOf.AddDays(7) < newest)
        );
        if (ranked.FirstOrDefault() is { } best)
        {
            var key = ForecastKey.Of(best);
            var age = archives.Clock.Today().DaysSince(best.AsOf);
            var hasFailed =
                age > 0 && await archives.Failures.FindAsync(best.Dataset, key.ToString(), cancel) is not null;
            var warned = best.Warning(
                hasFailed
                    ? Language.Stored(
                        $"The newest refresh of this model failed. This is its last good forecast, "
                            + $"{Language.English.Days(age):age} old."
                    )
                    : null,
                retired.Contains(key)
                    ? Language.Stored("This model has been retired, and makes no new forecasts.")
                    : null
            );
            return await WithRetractionsAsync(warned, cancel);
        }

        var dates = (await archives.Runs.PublishedAsync(keys[0], cancel))
            .Select(run => run.ReferenceDate.Iso())
            .Distinct();
        throw BellwetherException.Unknown(
            Fault.NotFound,
            "referenceDate",
            query.ReferenceDate?.Iso() ?? "newest",
            dates
        );
    }

    /// <summary>
    /// Whether a run is served as the newest, so that a forecast is called stale if its data have stopped coming since.
    /// A run of a finished dataset, and one that has a successor, stay as they were made.
    /// </summary>
    public async Task<bool> IsAgeingAsync(RunHeader run, CancellationToken cancel) =>
        run.AsOf < archives.Clock.Today()
        && !(await archives.Datasets.GetAsync(run.Dataset, cancel)).IsFinished
        && (await archives.Runs.NewestAsync(ForecastKey.Of(run), null, cancel))?.Id == run.Id;

    /// <summary>One location's row, or a page of all. A withheld location has no row, and the header then gives its
    /// reason alone.
    /// </summary>
    public async Task<RunPage<T>> ReadAsync<T>(
        RunRows<T> rows,
        RunHeader run,
        string? location,
        string? from,
        int limit,
        CancellationToken cancel
    )
        where T : class
    {
        if (location is null)
        {
            var page = await rows.ListPackedAsync(run, from ?? "", limit + 1, cancel);
            return new(
                run,
                [.. page.Take(limit)],
                page.Count > limit ? rows.LocationOf(await page[limit].UnpackAsync()) : null
            );
        }

        var dataset = await archives.Datasets.GetAsync(run.Dataset, cancel);
        foreach (var code in archives.Datasets.ProfileOf(dataset).Places.Readings(location))
        {
            var (header, row) = (run.Only(code), await rows.GetAsync(run, code, cancel));
            if (row is not null || header.Withheld.Count > 0)
            {
                return new(header, row is null ? [] : [row]);
            }
        }

        throw await UnknownAsync(run, location, cancel);
    }

    /// <summary>
    /// The rows of one state's counties, which lie together because their codes begin with the state's.
    /// </summary>
    public static async Task<RunPage<T>> ReadStateAsync<T>(
        RunRows<T> rows,
        RunHeader run,
        string state,
        CancellationToken cancel
    )
        where T : class
    {
        const int MostCounties = 254;
        var code = UsPlaces.Scheme.Find(state, [.. UsStates.All.Skip(1).Select(known => known.Code)], "state");
        var page = await rows.ListAsync(run, code + "0", MostCounties, cancel);
        var withheld = run.Withheld.Where(place => Fips.StateOf(place.Location) == code);
        return new(
            run with
            {
                Withheld = [.. withheld],
            },
            [.. page.Where(row => Fips.StateOf(rows.LocationOf(row)) == code)]
        );
    }

    /// <summary>A run's forecasts for one location's stored code, or for all.</summary>
    public async Task<IReadOnlyList<LocationForecast>> ForecastsAsync(
        RunHeader run,
        string? location,
        CancellationToken cancel
    ) =>
        location is null ? await archives.Runs.Forecasts.ListAsync(run, "", int.MaxValue, cancel)
        : await archives.Runs.Forecasts.GetAsync(run, location, cancel) is { } row ? [row]
        : [];

    /// <summary>The run that is served for each reference date of a model, newest first.</summary>
    public async Task<RunsView> ListAsync(RunQuery query, CancellationToken cancel)
    {
        var key = (await KeysAsync(query, cancel))[0];
        var runs = (await archives.Runs.PublishedAsync(key, cancel)).DistinctBy(run => run.ReferenceDate);
        return new(
            key.Dataset,
            key.Target,
            key.Model,
            key.Step,
            [.. runs.Select(run => new RunSummary(run.Id, run.ReferenceDate, run.AsOf, run.ModelVersion))]
        );
    }

    /// <summary>The published forecasts that fit a query, best first. There is at least one.</summary>
    public async Task<IReadOnlyList<ForecastKey>> KeysAsync(RunQuery query, CancellationToken cancel)
    {
        await archives.Datasets.GetAsync(query.Dataset, cancel);
        var model = query.Model is null
            ? null
            : (await new ModelLifeCycle(archives).NamedAsync(query.Dataset, query.Model, cancel)).Name;
        var keys = (await archives.Runs.KeysAsync(query.Dataset, cancel))
            .OrderBy(key => ModelCatalog.Preference(key.Model, key.Step))
            .ToList();
        var targets = keys.Select(key => key.Target.Value).Distinct().Order(StringComparer.Ordinal).ToList();
        var target = query.Target
            ?? (targets.Count > 1 ? await OnlyAskedTargetAsync(query.Dataset, cancel) : null)
            ?? (
                targets.Count <= 1
                    ? targets.FirstOrDefault("")
                    : throw new BellwetherException(
                        Fault.WrongCall,
                        $"Name a target: {string.Join(", ", targets)}.",
                        "target",
                        targets
                    )
            );
        Narrow("target", target, key => key.Target);
        Narrow("model", model, key => key.Model);
        Narrow("step", query.Step?.Name(), key => key.Step.Name());
        return keys;

        void Narrow(string parameter, string? value, Func<ForecastKey, string> valueOf)
        {
            var matching = keys.Where(key => value is null || valueOf(key) == value).ToList();
            keys =
                matching.Count > 0
                    ? matching
                    : throw BellwetherException.Unknown(
                        Fault.NotFound,
                        parameter,
                        value!,
                        keys.Select(valueOf).Distinct(),
                        "Only published forecasts count; publish one with `bellwether train`, "
                            + "then `bellwether forecast`."
                    );
        }
    }

    /// <summary>
    /// The one target that a user has published, if the night added all the others. A request that names no target
    /// means this one.
    /// </summary>
    public async Task<TargetName?> OnlyAskedTargetAsync(DatasetName dataset, CancellationToken cancel)
    {
        var published = (await archives.Runs.KeysAsync(dataset, cancel)).Select(key => key.Target.Value);
        var asked = published.Except(await archives.Runs.UnaskedAsync(dataset, cancel)).ToList();
        return asked is [var only] ? new TargetName(only) : null;
    }

    /// <summary>The same as <see cref="FindAsync"/>, but null if no run is served.</summary>
    public async Task<RunHeader?> ServedAsync(RunQuery query, CancellationToken cancel)
    {
        try
        {
            return await FindAsync(query, cancel);
        }
        catch (BellwetherException fault) when (fault.Fault == Fault.NotFound)
        {
            return null;
        }
    }

    private static BellwetherException NoRun(DatasetName dataset, string id) =>
        new(Fault.NotFound, $"'{dataset}' has no run '{id}'.", "run");

    private async Task<RunHeader> WithRetractionsAsync(RunHeader run, CancellationToken cancel) =>
        run.Warning(Taint.Warning("This forecast was made from", await Taint.OfAsync(archives, run, cancel)));

    // A large run's locations are too many to read for a slip, so only those whose codes lie nearby are named.
    private async Task<BellwetherException> UnknownAsync(RunHeader run, string location, CancellationToken cancel)
    {
        const int Nearby = 10;
        var isLarge = run.Locations > PreparedForecast.MostLocations;
        var rows = isLarge
            ? await archives.Runs.Forecasts.ListAsync(run, location[..^1], Nearby, cancel) is [_, ..] near
                ? near
                : await archives.Runs.Forecasts.ListAsync(run, "", Nearby, cancel)
            : await ForecastsAsync(run, null, cancel);
        return BellwetherException.Unknown(
            Fault.NotFound,
            "location",
            location,
            rows.Select(forecast => forecast.Location.Value),
            isLarge
                ? $"Those are a few of {Text.Readable(run.Locations!.Value)}; the route `locations` lists them all."
                : ""
        );
    }
}
