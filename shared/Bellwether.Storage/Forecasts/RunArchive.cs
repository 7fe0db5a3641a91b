using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Storage.Forecasts;

/// <summary>
/// Runs, with a row for each location's forecast and another for its explanation. A run can exceed one atomic batch,
/// so its rows go under its own id first, and readers only find that id in a header written afterwards.
/// </summary>
internal sealed class RunArchive(IStore store, TimeProvider clock)
{
    private readonly Documents<RunHeader> _headers = new(store, StoreTable.Runs);
    private readonly Documents<ForecastKey> _keys = new(store, StoreTable.Runs);
    private readonly Documents<string> _unasked = new(store, StoreTable.Runs);

    /// <summary>Whether a dataset's runs wait for an editor.</summary>
    public Func<DatasetName, CancellationToken, Task<bool>> HoldsDraftsAsync { get; init; } =
        (_, _) => Task.FromResult(false);

    public DraftArchive Drafts { get; } = new(store);

    public RunRows<LocationForecast> Forecasts { get; } =
        new(new(store, StoreTable.Forecasts), forecast => forecast.Location);

    public RunRows<Explanation> Explanations { get; } =
        new(new(store, StoreTable.Explanations), explanation => explanation.Location);

    /// <summary>Stores a run under its id, and leaves the published runs as they are.</summary>
    public Task SaveAsync(Run run, RunUse use, CancellationToken cancel) =>
        StoreAsync(run, use, _ => Task.CompletedTask, cancel);

    /// <summary>
    /// Stores a run and makes it the one served for its as-of date, unless it is empty and an earlier one is not.
    /// Where the dataset holds drafts, one that has no approval becomes a draft. Returns its header as stored, which
    /// says whether the same run has been withdrawn.
    /// </summary>
    /// <param name="releases">How many releases its snapshot held. A slow run on fewer never displaces one of the same
    /// day on more.</param>
    public async Task<RunHeader> PublishAsync(Run run, int releases, CancellationToken cancel) =>
        await StoreAsync(
            run,
            await UseOfAsync(run.Header, cancel),
            header => AnnounceAsync(header, releases, cancel),
            cancel
        );

    /// <summary>Ends a draft's wait. It can then be pruned, as a run that was made on demand can.</summary>
    public async Task DropDraftAsync(RunHeader draft, CancellationToken cancel)
    {
        await Drafts.RemoveAsync(draft, cancel);
        if (await StoredAsync(draft.Dataset, draft.Id, cancel) is { Use: RunUse.Draft } stored)
        {
            await WriteHeaderAsync(stored with { Use = RunUse.OnDemand }, cancel);
        }
    }

    /// <summary>
    /// Stores one of the parts of a run, which share its id. Whoever finds them all stored publishes the run, and gets
    /// its header.
    /// </summary>
    public async Task<RunHeader?> AddPartAsync(Run part, int index, int count, int releases, CancellationToken cancel)
    {
        var partition = new Key("parts", part.Header.Dataset, part.Header.Id);
        await WriteRowsAsync(part, cancel);
        await _headers.PutAsync(partition, new(Descending(count - index)), part.Header, cancel);
        var parts = await _headers.ListAsync(partition, cancel);
        if (parts.Count < count)
        {
            return null;
        }

        var whole = part.Header with
        {
            Withheld = [.. parts.SelectMany(each => each.Withheld)],
            Locations = parts.Sum(each => each.Locations),
        };
        var header = Stamped(
            whole,
            await UseOfAsync(whole, cancel),
            await StoredAsync(whole.Dataset, whole.Id, cancel)
        );
        await WriteHeaderAsync(header, cancel);
        await AnnounceAsync(header, releases, cancel);
        return header;
    }

    public static Key IdsOf(DatasetName dataset) => new("id", dataset);

    public async Task<RunHeader?> FindAsync(DatasetName dataset, string id, CancellationToken cancel) =>
        await StoredAsync(dataset, id, cancel) is { Use: not RunUse.Pruned } run ? run : null;

    /// <summary>Every stored run, published or not.</summary>
    public Task<IReadOnlyList<RunHeader>> AllAsync(DatasetName dataset, CancellationToken cancel) =>
        _headers.ListAsync(IdsOf(dataset), cancel);

    /// <summary>The run stays readable by its id. For its reference date the run before it is served.</summary>
    public async Task WithdrawAsync(RunHeader run, string? reason, CancellationToken cancel)
    {
        var withdrawal = run.Withdrawal ?? new(clock.Today(), reason);
        await WriteHeaderAsync(run with { Withdrawal = withdrawal }, cancel);
        await _headers.ChangeAsync(
            ForecastKey.Of(run).InStore(),
            pointer => pointer.Id == run.Id ? pointer with { Withdrawal = withdrawal } : null,
            cancel
        );
    }

    /// <summary>Deletes an on-demand run. If the same run is published meanwhile, it is put back.</summary>
    public async Task<bool> PruneAsync(DatasetName dataset, string id, CancellationToken cancel)
    {
        if (await StoredAsync(dataset, id, cancel) is not { Use: RunUse.OnDemand or RunUse.Pruned } header)
        {
            return false;
        }

        var run = new Run(
            header,
            await Forecasts.ListAsync(header, "", int.MaxValue, cancel),
            await Explanations.ListAsync(header, "", int.MaxValue, cancel)
        );
        await WriteHeaderAsync(header with { Use = RunUse.Pruned }, cancel);
        await Forecasts.DeleteAsync(header, run.Forecasts, cancel);
        await Explanations.DeleteAsync(header, run.Explanations, cancel);
        await _headers.DeleteAsync(IdsOf(dataset), [new(id)], cancel);
        var pointers = await _headers.ListAsync(ForecastKey.Of(header).InStore(), cancel);
        if (pointers.FirstOrDefault(pointer => pointer.Id == id) is not { } published)
        {
            return true;
        }

        await WriteRowsAsync(run, cancel);
        await WriteHeaderAsync(published, cancel);
        return false;
    }

    /// <summary>The models and targets for which publishing has been tried.</summary>
    public Task<IReadOnlyList<ForecastKey>> KeysAsync(DatasetName dataset, CancellationToken cancel) =>
        _keys.ListAsync(new("lines", dataset), cancel);

    /// <summary>The targets that are forecast only because the night covers every disease.</summary>
    public Task<IReadOnlyList<string>> UnaskedAsync(DatasetName dataset, CancellationToken cancel) =>
        _unasked.ListAsync(new("unasked", dataset), cancel);

    public Task MarkUnaskedAsync(DatasetName dataset, string target, CancellationToken cancel) =>
        _unasked.PutAsync(new("unasked", dataset), new(target), target, cancel);

    public async Task MarkAskedAsync(DatasetName dataset, string target, CancellationToken cancel)
    {
        if ((await UnaskedAsync(dataset, cancel)).Contains(target))
        {
            await _unasked.DeleteAsync(new("unasked", dataset), [new(target)], cancel);
        }
    }

    /// <summary>
    /// A model's published runs that stand: the newest reference date first, and within it the newest as-of date.
    /// </summary>
    public async Task<IReadOnlyList<RunHeader>> PublishedAsync(ForecastKey key, CancellationToken cancel)
    {
        var standing = (await _headers.ListAsync(key.InStore(), cancel)).Where(Stands).ToList();
        var good = await standing.ToAsyncEnumerable().Where(HasForecastsAsync).ToListAsync(cancel);

        // An empty run at least says why each location is withheld.
        return good.Count > 0 ? good : standing;
    }

    /// <summary>The first of those, of one reference date if it is given.</summary>
    public async Task<RunHeader?> NewestAsync(ForecastKey key, DateOnly? referenceDate, CancellationToken cancel)
    {
        var from = new Key(referenceDate is { } date ? Descending(date.DayNumber) : "");
        if (await _headers.ListAsync(key.InStore(), from, 1, cancel) is not [var first] || !IsWanted(first))
        {
            return null;
        }

        return Stands(first) && await HasForecastsAsync(first, cancel)
            ? first
            : (await PublishedAsync(key, cancel)).FirstOrDefault(IsWanted);

        bool IsWanted(RunHeader run) => (referenceDate ?? run.ReferenceDate) == run.ReferenceDate;
    }

    public async ValueTask<bool> HasForecastsAsync(RunHeader run, CancellationToken cancel) =>
        (run.Locations ?? (await Forecasts.ListAsync(run, "", 1, cancel)).Count) > 0;

    // Tables only read upward, so the largest number gets the smallest key.
    private static string Descending(int number) => (999_999_999 - number).ToString("D9", CultureInfo.InvariantCulture);

    // Format 1 accepted runs as of any date, and one far ahead would be the newest for ever.
    private bool Stands(RunHeader run) => run.Withdrawal is null && run.AsOf <= clock.Today().AddDays(1);

    private Task<RunHeader?> StoredAsync(DatasetName dataset, string id, CancellationToken cancel) =>
        _headers.GetAsync(IdsOf(dataset), new(id), cancel);

    // A run of format 1 may have been submitted or published, so it is never made prunable.
    private RunHeader Stamped(RunHeader header, RunUse use, RunHeader? stored) =>
        header with
        {
            Use = stored is null ? use : new[] { use, stored.Use ?? RunUse.Submitted }.Max(),
            StoredOn = clock.Today(),
            Withdrawal = stored?.Withdrawal,
        };

    private async Task<RunHeader> StoreAsync(
        Run run,
        RunUse use,
        Func<RunHeader, Task> announce,
        CancellationToken cancel
    )
    {
        var stored = await StoredAsync(run.Header.Dataset, run.Header.Id, cancel);
        var header = Stamped(run.Header, use, stored);
        if (stored is null or { Use: RunUse.Pruned })
        {
            await WriteRowsAsync(run, cancel);
        }

        if (
            stored is null
            || (stored.Use, stored.Edition, stored.StoredOn) != (header.Use, header.Edition, header.StoredOn)
        )
        {
            await WriteHeaderAsync(header, cancel);
        }

        await announce(header);

        // A pruning may have been deleting it while it was still prunable.
        if (stored?.Use <= RunUse.OnDemand && use > RunUse.OnDemand)
        {
            await WriteRowsAsync(run, cancel);
            await WriteHeaderAsync(header, cancel);
        }

        return header;
    }

    private async Task WriteRowsAsync(Run run, CancellationToken cancel)
    {
        await Forecasts.PutAsync(run.Header, run.Forecasts, cancel);
        await Explanations.PutAsync(run.Header, run.Explanations, cancel);
    }

    private Task WriteHeaderAsync(RunHeader header, CancellationToken cancel) =>
        _headers.PutAsync(IdsOf(header.Dataset), new(header.Id), header, cancel);

    private async Task<RunUse> UseOfAsync(RunHeader run, CancellationToken cancel) =>
        run.Approval is null && await HoldsDraftsAsync(run.Dataset, cancel) ? RunUse.Draft : RunUse.Published;

    private async Task AnnounceAsync(RunHeader header, int releases, CancellationToken cancel)
    {
        if (header.Use == RunUse.Published)
        {
            await PointToAsync(header, releases, cancel);
            return;
        }

        var served = await NewestAsync(ForecastKey.Of(header), header.ReferenceDate, cancel);
        var unneeded =
            served?.Approval?.Draft == header.Id
                ? header
                : (await Drafts.KeepNewerAsync(new(header, releases), cancel))?.Run;
        await (unneeded is null ? Task.CompletedTask : DropDraftAsync(unneeded, cancel));
    }

    private async Task PointToAsync(RunHeader header, int releases, CancellationToken cancel)
    {
        var key = ForecastKey.Of(header);
        if (
            header.Locations == 0
            && await NewestAsync(key, null, cancel) is { } served
            && await HasForecastsAsync(served, cancel)
        )
        {
            return;
        }

        await _keys.PutAsync(new("lines", key.Dataset), key.InStore(), key, cancel);
        await _headers.PutAsync(
            key.InStore(),
            new(Descending(header.ReferenceDate.DayNumber), Descending(header.AsOf.DayNumber), Descending(releases)),
            header,
            cancel
        );
    }
}
