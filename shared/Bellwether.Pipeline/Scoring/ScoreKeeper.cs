using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Formats.Hubverse;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Pipeline.Queries;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Scoring;

/// <param name="Against">The model that the others are compared with.</param>
/// <param name="AsOf">The date of the values that are scored against; default today.</param>
internal sealed record ScoreRequest(
    DatasetName Dataset,
    TargetName? Target,
    Step? Step,
    LocationCode? Location,
    string Against,
    DateOnly? AsOf
);

/// <summary>
/// Scores published forecasts: for each model and reference date the last run, against today's values.
/// </summary>
internal sealed class ScoreKeeper(Archives archives)
{
    private const int MostDates = 52;

    // A year of daily runs for every county would not fit in a function's memory, so such a record covers fewer dates.
    private const int MostForecasts = 25_000;

    /// <summary>
    /// A target's track record. That of all locations is stored, and worked out again once a run or a release has been
    /// added.
    /// </summary>
    public async Task<TrackRecord> RecordAsync(RunQuery query, string? location, CancellationToken cancel)
    {
        var truth = await archives.SnapshotAsync(query.Dataset, null, cancel);
        var key = await KeyAsync(query, truth, cancel);
        var runs = await RunsAsync(truth, key.Target, key.Step, cancel);
        var newest = truth.Published(key.Target, key.Step).Values.Max(series => series.Newest);
        var basis = Text.Digest([
            $"{truth.ReleaseCount} {newest?.Iso()} {location}",
            truth.Described.Digest(),
            .. runs.Select(run => run.Id),
        ]);
        if (
            location is null
            && await archives.Scores.FindAsync(key.Dataset, key.Target, key.Step, cancel) is { } stored
            && stored.Basis == basis
        )
        {
            return stored;
        }

        var table = TableOf(truth, key.Target, key.Step, location);
        await AddAsync(table, runs, cancel);
        var record = table.ToRecord(BaselineModel.Id) with
        {
            Basis = basis,
            Season = await new SeasonScorer(archives).ScoreAsync(truth, runs, table.Location, cancel),
        };
        if (location is null)
        {
            await archives.Scores.SaveAsync(record, cancel);
        }

        return record;
    }

    /// <summary>Scores other teams' forecasts beside the published ones and the baseline. Nothing is stored.</summary>
    public async Task<TrackRecord> CompareAsync(
        ScoreRequest request,
        IReadOnlyList<TeamForecasts> teams,
        CancellationToken cancel
    )
    {
        var truth = await archives.SnapshotAsync(request.Dataset, request.AsOf, cancel);
        var key =
            teams.Count > 0
                ? null
                : await KeyAsync(new(request.Dataset, request.Target, null, request.Step), truth, cancel);
        var (target, step) = key is null ? SubjectOf(request, truth, teams) : (key.Target, key.Step);
        var (table, runs) = (
            TableOf(truth, target, step, request.Location),
            await RunsAsync(truth, target, step, cancel)
        );
        await AddAsync(table, runs, cancel);
        var rounds = teams
            .SelectMany(team => team.Forecasts)
            .Where(forecast => forecast.Target == target)
            .ToLookup(forecast => forecast.ReferenceDate, forecast => forecast.Forecast.Horizon);
        foreach (var date in rounds.Select(round => round.Key).Except(runs.Select(run => run.ReferenceDate)))
        {
            await AddBaselineAsync(table, ForecastCalendar.LastAsOf(step, date), rounds[date].Max(), cancel);
        }

        var known = truth.Published(target, step);
        foreach (
            var (model, (_, date, location, forecast)) in teams.SelectMany(
                team => team.Forecasts.Where(each => each.Target == target),
                (team, each) => (team.Model, each)
            )
        )
        {
            table
                .CardOf(model)
                .Add(
                    date,
                    truth.Profile.Places.Readings(location).FirstOrDefault(known.ContainsKey, location),
                    forecast
                );
        }

        var record = table.ToRecord(request.Against) with
        {
            Season = await new SeasonScorer(archives).ScoreAsync(truth, runs, table.Location, cancel),
        };
        return request.Against == BaselineModel.Id || record.Models.Any(scores => scores.Model == request.Against)
            ? record
            : throw BellwetherException.Unknown(
                Fault.NotFound,
                "against",
                request.Against,
                record.Models.Select(scores => scores.Model)
            );
    }

    private static (TargetName Target, Step Step) SubjectOf(
        ScoreRequest request,
        Snapshot truth,
        IReadOnlyList<TeamForecasts> teams
    )
    {
        var forecasts = teams.SelectMany(team => team.Forecasts).ToLookup(forecast => forecast.Target);
        List<string> targets = [.. forecasts.Select(each => each.Key).Order(StringComparer.Ordinal)];
        var target = request.Target
            ?? (
                targets is [var only]
                    ? only
                    : throw BellwetherException.WrongCall(
                        "target",
                        "Name a --target. The files have quantiles of: "
                            + $"{string.Join(", ", targets.DefaultIfEmpty("none"))}."
                    )
            );
        truth.Require(
            forecasts.Contains(target)
                ? target
                : throw BellwetherException.Unknown(Fault.NotFound, "target", target, targets),
            "target"
        );
        var isDaily = forecasts[target]
            .Any(each =>
                each.Forecast.Horizon > 0
                && each.Forecast.TargetEndDate.DaysSince(each.ReferenceDate) == each.Forecast.Horizon
            );
        var isMonthly =
            forecasts[target].Any(each => each.Forecast.Horizon > 0)
            && forecasts[target]
                .All(each =>
                    each.Forecast.TargetEndDate
                    == Step.Month.Add(each.ReferenceDate.EndOfMonth(), each.Forecast.Horizon)
                );
        return (
            target,
            request.Step
                ?? (
                    isDaily ? Step.Day
                    : isMonthly ? Step.Month
                    : Step.Week
                )
        );
    }

    private static ScoreTable TableOf(Snapshot truth, string target, Step step, string? location) =>
        new(
            truth,
            target,
            step,
            location is null ? null : truth.Profile.Places.Find(location, truth.LocationsOf(target, step))
        );

    // The best forecast at a step that has something to score; if none has, the best of all.
    private async Task<ForecastKey> KeyAsync(RunQuery query, Snapshot truth, CancellationToken cancel)
    {
        var keys = await new RunQueries(archives).KeysAsync(query, cancel);
        var steps = keys.DistinctBy(key => key.Step).ToList();
        return steps.Count == 1
            ? keys[0]
            : await steps
                .ToAsyncEnumerable()
                .FirstOrDefaultAsync(
                    async (key, token) =>
                        (await RunsAsync(truth, key.Target, key.Step, token)).Any(run => IsDue(run, truth)),
                    keys[0],
                    cancel
                );
    }

    private static bool IsDue(RunHeader run, Snapshot truth) =>
        truth
            .Published(run.Target, run.Step)
            .Values.Any(series => series.Newest >= run.Step.Add(run.ReferenceDate, run.Step == Step.Day ? 1 : 0));

    // The last run of each model for each of the newest reference dates.
    private async Task<IReadOnlyList<RunHeader>> RunsAsync(
        Snapshot truth,
        string target,
        Step step,
        CancellationToken cancel
    )
    {
        List<RunHeader> runs = [];
        foreach (
            var key in (await archives.Runs.KeysAsync(truth.Dataset.Name, cancel)).Where(key =>
                key.Target == target && key.Step == step
            )
        )
        {
            runs.AddRange((await archives.Runs.PublishedAsync(key, cancel)).DistinctBy(run => run.ReferenceDate));
        }

        var dates = Math.Clamp(MostForecasts / Math.Max(1, truth.LocationsOf(target, step).Count), 1, MostDates);
        var newest = truth.Published(target, step).Values.Max(series => series.Newest);

        // Daily runs are thinned to one a week where there are too many, so that the oldest kept has outlived its
        // horizons.
        var due = runs.Where(run => run.ReferenceDate <= newest)
            .GroupBy(run => run.ReferenceDate)
            .OrderByDescending(date => date.Key)
            .ToList();
        return
        [
            .. (due.Count > dates ? due.DistinctBy(date => date.Key.DayNumber / 7) : due)
                .Take(dates)
                .SelectMany(date => date),
        ];
    }

    // Scores stored runs, with the baseline beside each.
    private async Task AddAsync(ScoreTable table, IReadOnlyList<RunHeader> runs, CancellationToken cancel)
    {
        foreach (var date in runs.GroupBy(run => run.ReferenceDate))
        {
            Dictionary<string, int> lastHorizons = [];
            foreach (var header in date)
            {
                var forecasts = await new RunQueries(archives).ForecastsAsync(header, table.Location, cancel);
                var run = new Run(header, forecasts, []);
                if (forecasts is [{ Horizons: [.., var last] }, ..])
                {
                    lastHorizons[header.Model] = last.Horizon;
                }
                table.Add(
                    run,
                    forecasts.Any(forecast => forecast.Class is not null)
                        ? await archives.SnapshotAsync(header.Dataset, header.AsOf, cancel)
                        : null
                );
            }

            if (lastHorizons.Values.Any(last => last > lastHorizons.GetValueOrDefault(BaselineModel.Id, -1)))
            {
                var asOf = date.FirstOrDefault(run => run.Model == BaselineModel.Id)?.AsOf ?? date.Max(run => run.AsOf);
                await AddBaselineAsync(table, asOf, lastHorizons.Values.Max(), cancel);
            }
        }
    }

    // The forecast that the baseline would have made on a date, if the store had the data by then.
    private async Task AddBaselineAsync(ScoreTable table, DateOnly asOf, int lastHorizon, CancellationToken cancel)
    {
        var known = await archives.SnapshotAsync(table.Dataset, asOf, cancel);
        if (known.StepsOf(table.Target).Contains(table.Step))
        {
            var reach = Math.Clamp(lastHorizon, ForecastCalendar.UsualLastHorizon, table.Step.Rules().FurthestHorizon);
            var baseline = LoadedModel
                .Untrained(table.Dataset, BaselineModel.Id, table.Target, table.Step)
                .ToHorizon(reach);
            table.Add(
                baseline.RunPart(
                    known,
                    table.Location is { } only ? [only] : baseline.LocationsIn(known),
                    explain: false
                ),
                null
            );
        }
    }
}
