using Bellwether.Pipeline.Alerting;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Queries;
using Bellwether.Pipeline.Scoring;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Reports;

/// <summary>Gathers overviews and bulletins from the store.</summary>
internal sealed class Bulletins(Archives archives, Atlas atlas)
{
    private readonly RunQueries _runs = new(archives);

    public async Task<Overview> OverviewAsync(RunQuery query, CancellationToken cancel)
    {
        var run = await _runs.FindAsync(query, cancel);
        var forecasts = await _runs.ForecastsAsync(run, null, cancel);
        var alerts = await new Alerter(archives).ViewAsync(run.Dataset, cancel);
        return Overview.Of(await archives.SnapshotOfAsync(run, cancel), run, forecasts, alerts.Open);
    }

    /// <summary>One for the run that is meant; if no target or run is named, one for each published target.</summary>
    public async Task<IReadOnlyList<Bulletin>> OfAsync(RunQuery query, CancellationToken cancel)
    {
        var today = await archives.SnapshotAsync(query.Dataset, null, cancel);
        var targets = (await archives.Runs.KeysAsync(query.Dataset, cancel))
            .Where(key => key.Model == (query.Model ?? key.Model))
            .Select(key => key.Target)
            .Distinct()
            .OrderBy(target => LikelyTargets.Rank(today, target))
            .ToList();
        List<RunQuery> queries =
            query is { Target: null, Run: null } && targets.Count > 0
                ? targets.ConvertAll(target => query with { Target = target })
                : [query];
        var alerts = await new Alerter(archives).ViewAsync(query.Dataset, cancel);
        List<Bulletin> bulletins = [];
        foreach (var each in queries)
        {
            var run = await _runs.FindAsync(each, cancel);
            var forecasts = await _runs.ForecastsAsync(run, null, cancel);
            var newest = await archives.Runs.NewestAsync(ForecastKey.Of(run), null, cancel);
            var record =
                newest?.ReferenceDate == run.ReferenceDate
                    ? await new ScoreKeeper(archives).RecordAsync(
                        new(run.Dataset, run.Target, Step: run.Step),
                        null,
                        cancel
                    )
                    : null;
            var snapshot = await archives.SnapshotOfAsync(run, cancel);
            var overview = Overview.Of(snapshot, run, forecasts, alerts.Open);
            bulletins.Add(new(snapshot, run, forecasts, overview, atlas.For(today), record));
        }

        return bulletins;
    }
}
