using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Core.Signals;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline.Alerting;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Queries;
using Bellwether.Pipeline.Scoring;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Reports;

/// <summary>All that a report says of one run.</summary>
/// <param name="Record">Null for a run of an earlier date, which must not show scores that came later.</param>
internal sealed record Bulletin(
    Snapshot Snapshot,
    RunHeader Run,
    IReadOnlyList<LocationForecast> Forecasts,
    Overview Overview,
    Shapes Shapes,
    TrackRecord? Record
)
{
    public Signal Signal => Snapshot.Catalog[Run.Target];

    /// <summary>Each location's standing beside its forecast, those that need attention first.</summary>
    public IEnumerable<(Standing Standing, LocationForecast Forecast)> Rows =>
        Overview.Locations.Join(
            Forecasts,
            standing => standing.Location,
            forecast => forecast.Location,
            (standing, forecast) => (standing, forecast)
        );

    /// <summary>The table as CSV. It begins with a byte-order mark, by which spreadsheets know UTF-8.</summary>
    public static void WriteTable(TextWriter output, IEnumerable<Bulletin> bulletins)
    {
        output.Write("\ufefftarget,location,name,newest_date,newest_value,level,trend,chance_of_growth,alert,");
        output.Write("forecast_date,median,lower_95,upper_95,likeliest_class,simulated\n");
        foreach (var bulletin in bulletins)
        {
            foreach (var (standing, forecast) in bulletin.Rows)
            {
                var last = forecast.Horizons is [.., var horizon] ? horizon : null;
                var interval = last?.Quantiles.Interval(95);
                string?[] cells =
                [
                    Csv.Cell(bulletin.Run.Target),
                    Csv.Cell(standing.Location),
                    Csv.Cell(standing.Name),
                    forecast.NewestDatum.Iso(),
                    Text.Exact(forecast.NewestValue),
                    standing.Level?.Name(),
                    standing.Trend?.Name(),
                    forecast.Outlook?.Trend.ChanceOfGrowth is { } chance ? Text.Exact(chance) : null,
                    standing.HasAlert ? "yes" : "no",
                    (last?.TargetEndDate ?? forecast.Class?.TargetEndDate)?.Iso(),
                    Number(last?.Median),
                    Number(interval?.Lower),
                    Number(interval?.Upper),
                    forecast.Class?.MostLikely.Replace("-", forecast.Classes is null ? " to " : "-"),
                    bulletin.Run.Simulated ? "yes" : "no",
                ];
                output.Write($"{string.Join(',', cells)}\n");
            }

            string? Number(double? value) =>
                value is { } known
                    ? Text.Exact(bulletin.Signal.IsAdditive ? Math.Round(known) : Text.Significant(known, 4))
                    : null;
        }
    }
}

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
