using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Planning;
using Bellwether.Pipeline.Alerting;
using Bellwether.Pipeline.Detecting;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Planning;
using Bellwether.Pipeline.Queries;
using Bellwether.Pipeline.Scoring;
using Bellwether.Storage;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Reports;

/// <param name="Bulletins">Those that need attention first.</param>
internal sealed record Report(Briefing Briefing, IReadOnlyList<Bulletin> Bulletins)
{
    /// <summary>Where several diseases' admissions are forecast, the beds that they need together.</summary>
    public BedsView? Beds { get; init; }
}

/// <summary>Gathers overviews and bulletins from the store.</summary>
internal sealed class Bulletins(Archives archives, Atlas atlas)
{
    private const int CachedLocations = 50_000;

    private readonly RunQueries _runs = new(archives);

    // A run never changes, so its locations are read and ranked once for each state of the data and the alerts.
    private readonly BoundedCache<Overview> _overviews = new(CachedLocations, overview =>
        overview.Locations.Count + 50
    );

    /// <summary>
    /// If no target or run is named, it has the dataset's briefing, and is of the most pressing target.
    /// </summary>
    public async Task<Overview> OverviewAsync(RunQuery query, Telling telling, CancellationToken cancel)
    {
        var today = await archives.SnapshotAsync(query.Dataset, null, cancel);
        var runs = await RunsAsync(query, today, cancel);
        var open = (await new Alerter(archives).ViewAsync(query.Dataset, cancel, telling.Language)).Open;
        var isOfAll = query is { Target: null, Run: null };
        var asked = isOfAll ? await _runs.OnlyAskedTargetAsync(query.Dataset, cancel) : null;
        var key = Text.Digest([
            today.Identity,
            $"{isOfAll} {asked} {query.ReferenceDate} {telling.Language.Code} {telling.Horizon}",
            Json.Sha256(open),
            .. runs.Select(run => run.Id),
        ]);
        return await _overviews.GetAsync(key, async () =>
        {
            if (!isOfAll)
            {
                var forecasts = await _runs.ForecastsAsync(runs[0], null, cancel);
                return Overview.Of(await archives.SnapshotOfAsync(runs[0], cancel), runs[0], forecasts, open, telling);
            }

            var report = await GatherAsync(query, telling, cancel);
            var lead = report.Bulletins.FirstOrDefault(each => each.Run.Target == asked, report.Bulletins[0]);
            return lead.Overview with { Briefing = report.Briefing };
        });
    }

    /// <summary>Of the run that is meant; if no target or run is named, of each published target.</summary>
    public async Task<Report> OfAsync(RunQuery query, Telling telling, CancellationToken cancel)
    {
        var report = await GatherAsync(query, telling, cancel);
        List<PlannedRun> plans = [];
        var shapes = atlas.For(await archives.SnapshotAsync(query.Dataset, null, cancel));
        List<Bulletin> bulletins = [];
        foreach (var bulletin in report.Bulletins)
        {
            var run = bulletin.Run;
            var record = await IsNewestAsync(run, cancel)
                ? await new ScoreKeeper(archives).RecordAsync(
                    new(run.Dataset, run.Target, Step: run.Step),
                    null,
                    cancel
                )
                : null;
            var plan = PlanOf(bulletin, cancel);
            plans.AddRange(plan is null ? [] : [plan]);
            var (lead, saved) = (
                bulletin.Overview.Lead?.Value ?? "",
                await new SavedScenarios(archives).ListAsync(run.Dataset, run.Target, cancel)
            );
            bulletins.Add(
                bulletin with
                {
                    Shapes = shapes,
                    Record = record,
                    Season = plan?.SeasonsOf([lead], telling.Language).SingleOrDefault(),
                    Scenarios = plan is null
                        ? []
                        : saved.ConvertAll(scenario => NamedImpact.Of(scenario, plan, lead, telling.Language)),
                }
            );
        }

        var ofBeds = plans.FindAll(plan =>
            plan.Signal is { Role: Role.Admissions, Measure: Measure.Count, Disease: not null }
        );
        var canAdd =
            ofBeds.Count > 1
            && ofBeds.DistinctBy(plan => plan.Signal.Disease).Count() == ofBeds.Count
            && ofBeds.DistinctBy(plan => plan.Run.Header.ReferenceDate).Count() == 1;
        var leadOfBeds = canAdd
            ? bulletins.Find(each => each.Run.Target == ofBeds[0].Signal.Name)!.Overview.Lead
            : null;
        return report with
        {
            Bulletins = bulletins,
            Beds = leadOfBeds is null ? null : BedPlanner.Of(ofBeds, [leadOfBeds.Value], telling.Language, cancel),
        };
    }

    private static PlannedRun? PlanOf(Bulletin bulletin, CancellationToken cancel) =>
        new Run(bulletin.Run, bulletin.Forecasts, []) is var run && PlannedRun.CanPlan(bulletin.Snapshot, run)
            ? new(bulletin.Snapshot, run, null, null, cancel)
            : null;

    private async Task<Report> GatherAsync(RunQuery query, Telling telling, CancellationToken cancel)
    {
        var today = await archives.SnapshotAsync(query.Dataset, null, cancel);
        var open = (await new Alerter(archives).ViewAsync(query.Dataset, cancel, telling.Language)).Open;
        List<Bulletin> bulletins = [];
        foreach (var run in await RunsAsync(query, today, cancel))
        {
            var forecasts = await _runs.ForecastsAsync(run, null, cancel);
            var snapshot = await archives.SnapshotOfAsync(run, cancel);
            bulletins.Add(
                new(snapshot, run, forecasts, Overview.Of(snapshot, run, forecasts, open, telling))
                {
                    Telling = telling,
                }
            );
        }

        // What is unusual today does not wait for tonight's forecast. An earlier bulletin shows what was known then.
        var latest = bulletins.MaxBy(bulletin => bulletin.Run.AsOf)!;
        var isCurrent = query is { Run: null, ReferenceDate: null } || await IsNewestAsync(latest.Run, cancel);
        var briefing = await BriefingAsync(
            isCurrent ? today : latest.Snapshot,
            query is { Target: null, Run: null } ? null : latest.Run.Target,
            bulletins,
            isCurrent ? open : [.. bulletins.SelectMany(bulletin => bulletin.Overview.Alerts)],
            cancel
        );
        return new(
            briefing,
            [.. bulletins.OrderBy(each => briefing.Attention.TakeWhile(target => target != each.Run.Target).Count())]
        );
    }

    private async Task<IReadOnlyList<RunHeader>> RunsAsync(RunQuery query, Snapshot today, CancellationToken cancel)
    {
        var targets = (await archives.Runs.KeysAsync(query.Dataset, cancel))
            .Select(key => key.Target)
            .Distinct()
            .OrderBy(target => LikelyTargets.Rank(today, target));
        List<RunHeader> runs = [];
        foreach (var target in query is { Target: null, Run: null } ? targets.ToList() : [])
        {
            if (await _runs.ServedAsync(query with { Target = target }, cancel) is { } run)
            {
                runs.Add(run);
            }
        }

        return runs.Count > 0 ? runs : [await _runs.FindAsync(query, cancel)];
    }

    private async Task<Briefing> BriefingAsync(
        Snapshot snapshot,
        string? target,
        List<Bulletin> bulletins,
        IReadOnlyList<AlertEvent> open,
        CancellationToken cancel
    )
    {
        var signals = target is null ? Diseases.CurrentIn(snapshot) : [snapshot.Catalog.CountOf(target)];
        var ended = target is null ? Diseases.In(snapshot).Except(signals).ToList() : [];
        var language = bulletins[0].Language;
        var unusual = await new UnusualQueries(archives) { Language = language }.NewestAsync(
            snapshot,
            signals.Where(signal => snapshot.StepsOf(signal).Count > 0),
            cancel
        );
        return Briefing.Of(
            signals,
            unusual,
            [.. bulletins.Select(each => each.Overview).Where(overview => !ended.Contains(overview.Target))],
            [.. open.Where(alert => alert.Target == (target ?? alert.Target))],
            [
                .. from bulletin in bulletins
                where NewestOf(bulletin.Run.Target, bulletin.Run.Step) > bulletin.Run.NewestDatum
                select language.Say(
                    $"The level and trend of {bulletin.Run.Target:target} are from data to "
                        + $"{bulletin.Run.NewestDatum:date}, and newer have come since."
                ),
                .. from signal in ended
                let newest = NewestOf(signal, snapshot.StepsOf(signal)[0])
                select newest is { } date
                    ? language.Say($"{language.Title(signal):title} has no data after {date}.")
                    : language.Say($"{language.Title(signal):title} has no data."),
            ],
            signals.Max(signal => snapshot.StepsOf(signal) is [var step, ..] ? NewestOf(signal, step) : null),
            isOverdue: !snapshot.Dataset.IsFinished && signals.All(IsOverdue),
            language
        );

        bool IsOverdue(string signal) =>
            snapshot.StepsOf(signal) is [var step, ..]
            && NewestOf(signal, step)?.AddDays(snapshot.StaleAfterDays(signal, step)) <= snapshot.AsOf;

        DateOnly? NewestOf(string signal, Step step) =>
            snapshot.Published(signal, step).Values.Max(each => each.Newest);
    }

    private async Task<bool> IsNewestAsync(RunHeader run, CancellationToken cancel) =>
        (await archives.Runs.NewestAsync(ForecastKey.Of(run), null, cancel))?.ReferenceDate == run.ReferenceDate;
}
