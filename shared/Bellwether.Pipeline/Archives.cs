using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Formats.Profiles;
using Bellwether.Storage;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Jobs;
using Bellwether.Storage.Releases;
using Bellwether.Storage.Upkeep;

namespace Bellwether.Pipeline;

/// <summary>Everything that is stored, and the clock: what every use case works on.</summary>
internal sealed class Archives(IStore store, TimeProvider clock) : IDisposable
{
    public DatasetArchive Datasets { get; } = new(store, BuiltInProfiles.For, clock);

    public ReadingArchive Readings { get; } = new(store);

    public FeedRegister Feeds { get; } = new(store);

    public ModelRegistry Models { get; } = new(store);

    public RunArchive Runs =>
        field ??= new(store, clock)
        {
            HoldsDraftsAsync = async (name, cancel) => (await Datasets.FindAsync(name, cancel))?.HoldsDrafts == true,
        };

    public ScoreArchive Scores { get; } = new(store);

    public FailureLog Failures { get; } = new(store);

    public AlertArchive Alerts { get; } = new(store);

    public FindingArchive Findings { get; } = new(store);

    public Journal Journal { get; } = new(store, clock);

    /// <summary>For upkeep, which works on rows and blobs of every kind.</summary>
    public IStore Store => store;

    public TimeProvider Clock => clock;

    /// <summary>Tomorrow is allowed, since it has begun already east of Greenwich.</summary>
    public void RefuseFuture(DateOnly? asOf)
    {
        if (asOf > clock.Today().AddDays(1))
        {
            throw BellwetherException.WrongCall(
                "asOf",
                $"The as-of date {asOf.Value.Iso()} is in the future: today is {clock.Today().Iso()}."
            );
        }
    }

    /// <summary>A dataset as of a date, or as of today.</summary>
    public async Task<Snapshot> SnapshotAsync(DatasetName dataset, DateOnly? asOf, CancellationToken cancel) =>
        await Datasets.SnapshotAsync(await Datasets.GetAsync(dataset, cancel), asOf ?? clock.Today(), cancel);

    /// <summary>
    /// The snapshot to forecast a target from. With no date given it is today's, unless the dataset is an archive: it
    /// has no feeds, and its data are too old to forecast from today. Then it is the snapshot of the target's newest
    /// release; or, if even that came too late, of the day after the data end.
    /// </summary>
    public async Task<Snapshot> SnapshotForAsync(
        DatasetName dataset,
        string target,
        DateOnly? asOf,
        CancellationToken cancel
    )
    {
        RefuseFuture(asOf);
        var snapshot = await SnapshotAsync(dataset, asOf, cancel);
        if (asOf is not null || snapshot.StepsOf(target) is not [var step, ..])
        {
            return snapshot;
        }

        var observed = snapshot.Observe(target, step).Values.ToList();
        if (
            observed.Max(values => values.Series.Newest) is not { } newest
            || CanStartOn(snapshot.AsOf)
            || (await Feeds.ListAsync(dataset, cancel)).Count > 0
        )
        {
            return snapshot;
        }

        var released = observed.Max(values => values.NewestRelease) ?? snapshot.AsOf;
        return CanStartOn(released)
            ? await SnapshotAsync(dataset, released, cancel)
            : snapshot.BackdatedTo(newest.AddDays(1));

        bool CanStartOn(DateOnly date) =>
            newest >= ForecastCalendar.Of(step, date, snapshot.Dataset.WeekEnd).OldestUsable;
    }

    /// <summary>The snapshot that a run was made from. That of an archive was backdated for it.</summary>
    public async Task<Snapshot> SnapshotOfAsync(RunHeader run, CancellationToken cancel)
    {
        var snapshot = await SnapshotAsync(run.Dataset, run.AsOf, cancel);
        return snapshot.StepsOf(run.Target).Count > 0
            ? snapshot
            : (await SnapshotAsync(run.Dataset, null, cancel)).BackdatedTo(run.AsOf);
    }

    public void Dispose() => store.Dispose();
}
