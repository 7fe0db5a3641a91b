using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Hubverse;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Outlooks;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Pipeline.Submitting;

/// <param name="RoundDate">Default: that of the round under way on the as-of date.</param>
/// <param name="AsOf">Default: today; for a round that is over a week past, the day before its date.</param>
internal sealed record SubmissionRequest(
    DatasetName Dataset,
    ModelName? Model = null,
    DateOnly? RoundDate = null,
    DateOnly? AsOf = null
);

/// <summary>
/// Forecasts what a hub's round asks for. Each run is stored under its id, so what was sent can be explained later.
/// </summary>
internal sealed class Submitter(Archives archives, HubConfig config, HubMapping mapping)
{
    private readonly Forecaster _forecaster = new(archives);

    public async Task<PreparedSubmission> PrepareAsync(SubmissionRequest request, CancellationToken cancel)
    {
        mapping.RequireTargetsIn(config);
        var today = archives.Clock.Today();
        var date = request.RoundDate ?? config.RoundAfter(request.AsOf ?? today);
        var round = config.RoundOn(date.Iso());

        // A holiday can move a deadline past the round's date. The data that have come by then may be used.
        request = request with { AsOf = request.AsOf ?? (today.DaysSince(date) < 7 ? today : date.AddDays(-1)) };

        List<string> warnings = [.. OutsideWindow(round, date, today)];
        List<(RoundTarget Target, PreparedForecast Prepared, Run Run)> made = [];
        foreach (var (name, source) in mapping.Targets)
        {
            if (RoundTarget.Find(round, date, mapping, name) is not { } target)
            {
                warnings.AddRange(source.IsOptional ? [] : [$"'{name}' is left out, as this round does not list it."]);
                continue;
            }

            try
            {
                var prepared = await ChooseModelAsync(request, source.Signal, target, cancel);
                made.Add((target, prepared, await RunAsync(prepared, target, cancel)));

                // One file is one model's.
                request = request with { Model = prepared.Model.Manifest.Model };
            }
            catch (BellwetherException fault) when (fault.Fault == Fault.NotFound && source.IsOptional)
            {
                warnings.Add($"{source.Signal} is left out. {fault.Message}");
            }
        }

        var submission = new Submission(mapping, location => made[0].Prepared.Snapshot.PlaceOf(location).Population);
        foreach (var (target, _, run) in made)
        {
            submission.AddQuantiles(run, target);
            submission.AddSamples(run, target);
            if (PeakWindowOf(target) is not null)
            {
                submission.AddPeaks(run, target);
            }

            if (
                target.Target.Name == RateChange.AdmissionsTarget
                && RoundTarget.Find(round, date, mapping, RateChange.Target) is { } change
            )
            {
                submission.AddRateChanges(run, change);
            }
        }

        warnings.AddRange(submission.Warnings);
        if (submission.Rows.Count == 0)
        {
            throw BellwetherException.BadData(
                $"Nothing that the round lists was forecast. {string.Join(' ', warnings)}"
            );
        }

        var inputs = made.SelectMany(each => each.Prepared.Model.Manifest.Inputs).Distinct();
        return new(date, submission.Rows, made.ConvertAll(each => each.Run), [.. inputs], warnings);
    }

    private static IEnumerable<string> OutsideWindow(HubRound round, DateOnly date, DateOnly today)
    {
        if (round.Window is var (start, end) && (today < date.AddDays(start) || today > date.AddDays(end)))
        {
            yield return $"The hub takes this round from {date.AddDays(start).Iso()} to {date.AddDays(end).Iso()}, "
                + "unless it has moved the deadline.";
        }
    }

    private async Task<PreparedForecast> ChooseModelAsync(
        SubmissionRequest request,
        string signal,
        RoundTarget target,
        CancellationToken cancel
    )
    {
        var dataset = await archives.Datasets.GetAsync(request.Dataset, cancel);
        var weekEnd = target.Step == Step.Week ? target.FirstEnd.DayOfWeek : dataset.WeekEnd;
        if (dataset.Simulated || dataset.WeekEnd != weekEnd)
        {
            throw BellwetherException.BadData(
                $"This hub takes forecasts from real data in weeks that end on {weekEnd}, "
                    + $"and '{dataset.Name}' is not that."
            );
        }

        var prepared = await _forecaster.PrepareAsync(
            new(dataset.Name, signal, request.Model, target.Step, request.AsOf),
            cancel
        );

        // A model that needs no training would otherwise be sent under the team's name without a word.
        return ModelCatalog.Of(prepared.Model.Manifest).NeedsTraining || request.Model is not null
            ? prepared
            : throw ModelLifeCycle.Untrained(
                new(dataset.Name, signal, EnsembleModel.Id, target.Step),
                prepared.Snapshot.AsOf
            );
    }

    private async Task<Run> RunAsync(PreparedForecast prepared, RoundTarget target, CancellationToken cancel)
    {
        var (model, snapshot, _) = prepared;

        // By day, horizons count from the as-of date, and the hub's are matched to them by date.
        DateOnly? reference = target.Step == Step.Day ? null : target.FirstEnd;
        if (snapshot.Published(model.Manifest.Target, target.Step).Values.Max(series => series.Newest) >= reference)
        {
            throw BellwetherException.BadData(
                $"By {snapshot.AsOf.Iso()} the week to {target.FirstEnd.Iso()} had been published, "
                    + "so it is no forecast. Pass an earlier --as-of."
            );
        }

        var run = model
            .WithOutlooks(PeakWindowOf(target))
            .RunPart(snapshot, model.LocationsIn(snapshot), referenceDate: reference);
        await archives.Runs.SaveAsync(run, RunUse.Submitted, cancel);
        return run;
    }

    private PeakWindow? PeakWindowOf(RoundTarget target) =>
        target.PeakWeeks(mapping.Targets[target.Target.Name].PeakWeek) is var (first, last) ? new(first, last) : null;
}
